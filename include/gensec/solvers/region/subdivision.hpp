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
    subdivision(region_search<T>& search, const rectangle<T>& given)
        : search_(search), samples_(search), given_(given) {}

    /// Gives the whole list, except for its count of calls.
    complex_root_list<T> run() {
        std::vector<part> boxes{{search_.region}};
        for (int depth = 0; !boxes.empty(); ++depth) {
            const std::vector<part> failed = solve(boxes);
            const bool is_noisy = shows_noise(failed, boxes.size());
            boxes.clear();
            for (const part& whole : failed) {
                const std::array<rectangle<T>, 2> halves = halves_of(whole.box);
                if (!(is_noisy && whole.noise) &&
                    is_worth_splitting(whole.box, whole.fault, depth, failed.size()) &&
                    detail::has_area(halves[0]) && detail::has_area(halves[1]))
                    for (const rectangle<T>& half : halves) boxes.push_back({half, whole.noise});
                else give_up({whole.box, is_noisy ? whole.noise : std::nullopt, whole.fault});
            }
        }
        salvage();
        list_roots();
        list_.status = status_of(outcome_, false);
        return list_;
    }

private:
    struct part {
        rectangle<T> box;
        /// This is set if f has looked noisy here, or in the box that this is half of.
        std::optional<real> noise = std::nullopt;
        finding fault = finding::no_evidence;
    };

    /// Gives the parts that have failed.
    std::vector<part> solve(const std::vector<part>& boxes) {
        std::vector<part> failed;
        for (const part& next : boxes) {
            box_solver<T> solver(search_, samples_, next.box);
            const std::optional<finding> fault =
                search_.is_spent() ? finding::out_of_calls : solver.solve();
            if (fault) failed.push_back({next.box, solver.noise(next.noise), *fault});
        }
        return failed;
    }

    /// A faint cut or a faint pole looks like noise in one box. Noise fails most parts of it too.
    static bool shows_noise(const std::vector<part>& failed, std::size_t boxes) {
        constexpr std::size_t many = 4;
        std::size_t noisy = 0;
        for (const part& one : failed) noisy += one.noise ? 1U : 0U;
        return noisy >= many && noisy > boxes / 2;
    }

    /// Lists what roots it can in the parts that were given up. It allows for the noise that was
    /// measured in them.
    void salvage() {
        for (const part& left : abandoned_) {
            if (search_.is_spent()) return;
            // With more noise than this, a model tells nothing.
            const bool may_model = left.noise && *left.noise < fraction<real>(1, noise_clearance);
            if (left.noise) search_.allow_for(*left.noise);
            box_solver<T> solver(search_, samples_, left.box);
            if (!may_model || solver.solve()) solver.salvage();
        }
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

    /// Tests the Cauchy-Riemann equations on two small crosses at a point of the diagonal. An f
    /// that breaks them would fail in every part of the box.
    bool is_analytic_at(const rectangle<T>& box, const real& half_diagonals) {
        constexpr int widening = 16;
        const real accuracy = search_.accuracy_in(box);
        const T half = half_difference(box.upper, box.lower);
        const T z = box.lower + half * half_diagonals;
        const real arm = smaller(real(magnitude(half) * detail::nth_root(accuracy, 3)),
                                 real(smaller(real(half.real()), real(half.imag())) / real(2)));
        real size = real(0); // This is |f| on the cross.
        const auto f = [&](const T& at) -> T {
            const T value = search_(at);
            size = magnitude(value);
            return value;
        };
        const real narrow = detail::departure_from_analytic(f, box, z, real(arm / real(widening)));
        return !(narrow > size * accuracy && narrow * real(widening * widening) >
                                                 detail::departure_from_analytic(f, box, z, arm));
    }

    void give_up(const part& failed) {
        list_.unresolved.emplace_back(on_given_edge(failed.box.lower),
                                      on_given_edge(failed.box.upper));
        if (failed.fault == finding::no_evidence) abandoned_.push_back(failed);
        if (search_.is_spent()) outcome_ = finding::out_of_calls;
        else if (outcome_ != finding::undefined)
            outcome_ = failed.fault == finding::undefined ? failed.fault : finding::no_evidence;
    }

    /// Moves a point on an edge of the region back to that of the caller's rectangle.
    [[nodiscard]] T on_given_edge(const T& z) const {
        const auto moved = [&](const auto& part_of) -> real {
            if (part_of(z) == part_of(search_.region.lower)) return part_of(given_.lower);
            return part_of(part_of(z) == part_of(search_.region.upper) ? given_.upper : z);
        };
        return {moved([](const T& w) -> real { return w.real(); }),
                moved([](const T& w) -> real { return w.imag(); })};
    }

    /// Says how far f's noise may have moved a root. No sample shows that, since the error of an
    /// integration is smooth. It is a share of f's size at the distance on which f varies, and a
    /// root with one close neighbour is moved further by as much as f is flatter there.
    [[nodiscard]] real shift_by_noise(const located_root<T>& root) const {
        if (is_zero(search_.noise())) return real(0);
        const real length = larger(detail::size_of_box(given_), magnitude(root.place));
        real nearest = length;
        real second = length;
        for (const located_root<T>& other : search_.roots()) {
            if (&other == &root || (other.order > 0) != (root.order > 0)) continue;
            const real distance = gap(other.place, root.place);
            second = smaller(second, larger(nearest, distance));
            nearest = smaller(nearest, distance);
        }
        const real share = search_.noise() * real(radius_safety) * (second / nearest);
        return length * detail::nth_root(share, larger(root.order, -root.order));
    }

    /// A root that may lie on an edge counts, and is listed there.
    void list_roots() {
        const real rounding =
            search_.tol.epsilon() * detail::size_of_box(given_) * real(few_roundings);
        for (const located_root<T>& root : search_.roots()) {
            const real radius = larger(root.radius, shift_by_noise(root));
            const real outside = detail::distance_from(given_, root.place);
            if (outside > radius + rounding) continue;
            std::vector<complex_root<T>>& kind = root.order > 0 ? list_ : list_.poles;
            kind.push_back({detail::nearest_in(given_, root.place), larger(root.order, -root.order),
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
    rectangle<T> given_;
    std::vector<part> abandoned_; // These parts may hold roots that can still be found.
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
    complex_root_list<T> list = subdivision<T>(search, region).run();
    list.evaluations = f.calls();
    return list;
}

} // namespace gensec::detail
