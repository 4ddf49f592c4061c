// Finds every zero and pole in a rectangle, by splitting it until each part is accounted for or is
// given up.
#pragma once

#include <gensec/solvers/region/box_solver.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace gensec::detail {

/// Works through the boxes one depth at a time, so that no branch cut can use up the budget before
/// the roots away from it are found.
template <complex_number T> class subdivision {
    using real = real_t<T>;

public:
    explicit subdivision(region_search<T>& search) : search_(search), samples_(search) {}

    /// Gives the whole list, except for its count of calls.
    complex_root_list<T> run() {
        std::vector<rectangle<T>> boxes{search_.region};
        for (int depth = 0; !boxes.empty(); ++depth) {
            std::vector<std::pair<rectangle<T>, finding>> failed;
            for (const rectangle<T>& box : boxes)
                if (const std::optional<finding> fault = solve(box))
                    failed.emplace_back(box, *fault);
            boxes.clear();
            for (const auto& [box, fault] : failed) {
                const std::array<rectangle<T>, 2> parts = halves_of(box);
                if (is_worth_splitting(box, fault, depth, failed.size()) &&
                    detail::has_area(parts[0]) && detail::has_area(parts[1]))
                    boxes.insert(boxes.end(), parts.begin(), parts.end());
                else give_up(box, fault);
            }
        }
        list_roots();
        list_.status = status_of(outcome_, false);
        return list_;
    }

private:
    std::optional<finding> solve(const rectangle<T>& box) {
        if (search_.is_spent()) return finding::out_of_calls;
        return box_solver<T>(search_, samples_, box).solve();
    }

    /// The cut is off centre, since roots often lie on a line of symmetry.
    static std::array<rectangle<T>, 2> halves_of(const rectangle<T>& box) {
        const T half = half_difference(box.upper, box.lower);
        const T cut = box.lower + half * fraction<real>(9562, 10'000);
        if (half.real() > half.imag())
            return {{{box.lower, T(cut.real(), box.upper.imag())},
                     {T(cut.real(), box.lower.imag()), box.upper}}};
        return {{{box.lower, T(box.upper.real(), cut.imag())},
                 {T(box.lower.real(), cut.imag()), box.upper}}};
    }

    /// Along a cut or in a stretch of overflow, each depth has more boxes that fail than the last.
    /// Trouble at a few points is cheap to follow much further.
    bool is_worth_splitting(const rectangle<T>& box, finding fault, int depth,
                            std::size_t failures) {
        constexpr int depth_without_digits = 8;
        constexpr int usual_depth = 12;
        constexpr int greatest_depth = 24;
        constexpr std::size_t few = 4;
        if (fault == finding::out_of_calls) return false;
        if (fault != finding::no_evidence) return depth < depth_without_digits;
        if (depth % 3 == 2 && !is_analytic_at(box, fraction<real>(5, 7)) &&
            !is_analytic_at(box, fraction<real>(13, 9)))
            return false;
        return depth < (failures <= few ? greatest_depth : usual_depth);
    }

    /// Tests the Cauchy-Riemann equations on a small cross at a point of the diagonal. An f that
    /// breaks them, or is noisier than it was said to be, would fail in every part of the box. One
    /// that only varies quickly misses them by the cube of the cross's size.
    bool is_analytic_at(const rectangle<T>& box, const real& half_diagonals) {
        constexpr int widening = 16;
        const real accuracy = search_.accuracy_in(box);
        const T half = half_difference(box.upper, box.lower);
        const T z = box.lower + half * half_diagonals;
        const real arm = smaller(real(magnitude(half) * detail::nth_root(accuracy, 3)),
                                 real(smaller(real(half.real()), real(half.imag())) / real(2)));
        real size = real(0); // This is |f| on the cross.
        const auto rise = [&](const T& way) -> T {
            const T ahead = search_(z + way);
            size = magnitude(ahead);
            return (ahead - search_(z - way)) * (T(magnitude(way)) / ((z + way) - (z - way)));
        };
        const auto miss = [&](const real& length) {
            const T along = rise(T(length));
            return gap(along, rise(T(real(0), length)));
        };
        const real narrow = miss(arm / real(widening));
        return !(narrow > size * accuracy && narrow * real(widening * widening) > miss(arm));
    }

    void give_up(const rectangle<T>& box, finding fault) {
        list_.unresolved.push_back(box);
        if (search_.is_spent()) outcome_ = finding::out_of_calls;
        else if (outcome_ != finding::undefined)
            outcome_ = fault == finding::undefined ? fault : finding::no_evidence;
    }

    /// A root that may lie on an edge counts, and is listed there.
    void list_roots() {
        const real rounding =
            search_.tol.epsilon() * detail::size_of_box(search_.region) * real(few_roundings);
        for (const auto& [place, order, radius] : search_.roots()) {
            const real outside = detail::distance_from(search_.region, place);
            if (outside > radius + rounding) continue;
            std::vector<complex_root<T>>& kind = order > 0 ? list_ : list_.poles;
            kind.push_back({detail::nearest_in(search_.region, place), larger(order, -order),
                            radius + outside});
        }
        const auto precedes = [](const complex_root<T>& a, const complex_root<T>& b) {
            return a.root.real() != b.root.real() ? a.root.real() < b.root.real()
                                                  : a.root.imag() < b.root.imag();
        };
        std::sort(list_.begin(), list_.end(), precedes);
        std::sort(list_.poles.begin(), list_.poles.end(), precedes);
    }

    region_search<T>& search_;
    boundary_samples<T> samples_;
    complex_root_list<T> list_;
    finding outcome_ = finding::root;
};

template <complex_number T>
complex_root_list<T> roots_in_rectangle(function_ref<T>& f, const rectangle<T>& given,
                                        const options<T>& wanted, double noise) {
    using real = real_t<T>;
    // Its members may have been assigned, so they are put in order again.
    const rectangle<T> region(given.lower, given.upper);
    const tolerance<real> tol(wanted, detail::precision_of(region.lower, region.upper));
    f.set_budget(wanted.max_evaluations.value_or(all_roots_budget));
    if (!is_finite(region.lower) || !is_finite(region.upper) || !detail::has_area(region) ||
        !tol.valid() || !f.is_valid() || !(0 <= noise && noise < 1))
        return {};
    region_search<T> search(f, region, tol, static_cast<real>(noise));
    complex_root_list<T> list = subdivision<T>(search).run();
    list.evaluations = f.calls();
    return list;
}

} // namespace gensec::detail
