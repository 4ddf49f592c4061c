// Accounts for one box. It models f on the boundary, polishes the model's zeros and poles, divides
// them out, and models what is left, until the model has none in the box.
#pragma once

#include <gensec/solvers/region/boundary_model.hpp>
#include <gensec/solvers/region/polishing.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace gensec::detail {

template <complex_number T> class box_solver {
    using real = real_t<T>;
    using group = std::vector<located_root<T>>;

public:
    /// `nesting` counts the boxes that have made this one, to look into a group of their estimates.
    box_solver(region_search<T>& search, boundary_samples<T>& samples, const rectangle<T>& box,
               int nesting = 0)
        : search_(search), samples_(samples), box_(box), size_(detail::size_of_box(box)),
          accuracy_(search.accuracy_in(box)), model_(search, samples, box), nesting_(nesting) {}

    /// Gives nothing if every root in the box is now known, and otherwise what kept it from that.
    std::optional<finding> solve() {
        constexpr int most_rounds = 6;
        // The model splits a fourfold root by about the fourth root of its accuracy. If nothing
        // comes of that, higher orders are allowed for.
        int highest_order = 4;
        for (int round = 0; round < most_rounds && highest_order <= 8; ++round) {
            if (const std::optional<finding> fault = model_.fit()) return fault;
            group estimates = model_.estimates();
            const real spread = smaller(detail::nth_root(accuracy_, highest_order),
                                        fraction<real>(highest_order, 96));
            for (located_root<T>& estimate : estimates)
                estimate.radius = size_ * spread * fraction<real>(7, 4);

            const std::size_t before = search_.roots().size();
            bool is_clear = true;
            for (const group& members : detail::overlapping_groups(estimates)) {
                if (is_outside(members)) continue;
                is_clear = false;
                settle(members, estimates);
            }
            if (is_clear) return std::nullopt;
            if (search_.roots().size() == before) highest_order *= 2;
        }
        return search_.is_spent() ? finding::out_of_calls : finding::no_evidence;
    }

private:
    /// Says whether the estimates lie outside the box by more than they could be wrong.
    [[nodiscard]] bool is_outside(const group& members) const {
        const real margin =
            size_ * detail::nth_root(accuracy_, 3) + detail::summary_of(members).radius;
        return std::all_of(members.begin(), members.end(), [&](const located_root<T>& member) {
            return detail::distance_from(box_, member.place) > margin;
        });
    }

    /// Gives f or 1 / f with what is known divided out, scaled to keep its size at `reference`.
    [[nodiscard]] auto polished_function(bool is_pole, const T& reference) const {
        const deflation<T> known(search_.roots(), box_);
        const T log_there = known.log_at(reference) + model_.trend_at(reference);
        return [this, is_pole, known, log_there](const T& z) -> T {
            const T fz = search_(z);
            const T factor = exp(T(log_there - known.log_at(z) - model_.trend_at(z)));
            if (!is_pole) return fz * factor;
            return is_finite(fz) ? T(T(1) / (fz * factor)) : T(0);
        };
    }

    /// A lone estimate goes to the paper's iteration, and several of one kind are looked at on
    /// circles. A group that is mixed, or that neither settles, gets a small box of its own.
    /// `neighbours` includes the members.
    void settle(const group& members, const group& neighbours) {
        const located_root<T> whole = detail::summary_of(members);
        const int count = static_cast<int>(members.size());
        const bool is_pole = whole.order < 0;
        real clearance = size_;
        for (const located_root<T>& other : neighbours)
            if (const real distance = gap(other.place, whole.place); distance > whole.radius)
                clearance = smaller(clearance, distance);

        if (count == 1) {
            if (add_simple(whole.place, is_pole, clearance) ||
                add_cluster(whole.place, is_pole, clearance / real(100), 1))
                return;
        } else if (count == whole.order || count == -whole.order) {
            const real least = larger(real(whole.radius * real(6)),
                                      real(size_ * square_root(accuracy_) * real(3)));
            const real most = larger(real(clearance / real(3)), real(whole.radius * real(3)));
            if (add_cluster(whole.place, is_pole, smaller(least, most), count)) return;
        }
        solve_small_box(whole.place, larger(real(whole.radius * real(3)),
                                            real(size_ * detail::nth_root(accuracy_, 3))));
    }

    /// A root that is placed no better than this leaves a trace in the model when it is divided
    /// out.
    [[nodiscard]] real resolution() const { return size_ * accuracy_ * real(10); }

    bool add(located_root<T> root, bool is_pole) {
        if (is_pole) root.order = -root.order;
        return search_.add(root);
    }

    /// `clearance` is the distance to the next estimate.
    bool add_simple(const T& estimate, bool is_pole, const real& clearance) {
        const real offset = larger(real(clearance * square_root(accuracy_) * real(4)),
                                   real(search_.tol.noise_floor(magnitude(estimate)) * real(16)));
        const std::optional<located_root<T>> root =
            detail::polish_simple_zero(polished_function(is_pole, T(estimate + T(offset))), search_,
                                       estimate, offset, resolution());
        return root && add(*root, is_pole);
    }

    bool add_cluster(const T& centre, bool is_pole, const real& radius, int count) {
        const real region = detail::size_of_box(search_.region);
        const real scale =
            clamped(magnitude(centre), real(region * search_.tol.root_of_epsilon(2)), region);
        const real finest = larger(real(scale * search_.tol.root_of_epsilon(2)),
                                   smaller(search_.tol.at(magnitude(centre)), resolution()));
        const auto [root, estimates] =
            detail::resolve_cluster(polished_function(is_pole, T(centre + T(radius))), search_,
                                    centre, radius, count, finest);
        // Seen from the boundary, a cluster must pass for the multiple root that is divided out.
        if (root)
            return root->radius < size_ * detail::nth_root(accuracy_, root->order) &&
                   add(*root, is_pole);
        if (estimates.size() == 1)
            return add_simple(estimates[0].place, is_pole, radius) ||
                   (estimates[0].radius < resolution() * real(30) && add(estimates[0], is_pole));
        const std::size_t before = search_.roots().size();
        group parts = estimates;
        for (located_root<T>& part : parts) part.order = is_pole ? -1 : 1;
        // Each part is smaller than the cluster that was seen, but that may be larger than was
        // expected.
        if (++splits_ <= most_splits)
            for (const group& members : detail::overlapping_groups(parts)) settle(members, parts);
        return search_.roots().size() > before;
    }

    void solve_small_box(const T& centre, const real& reach) {
        constexpr int deepest = 3;
        // Its sides are uneven, so that no symmetry of f is one of the box.
        const rectangle<T> wanted(centre - T(reach, reach * fraction<real>(21, 20)),
                                  centre + T(reach * fraction<real>(11, 10), reach));
        const rectangle<T> box(detail::nearest_in(search_.region, wanted.lower),
                               detail::nearest_in(search_.region, wanted.upper));
        if (nesting_ < deepest && reach < size_ / real(3) && detail::has_area(box))
            box_solver(search_, samples_, box, nesting_ + 1).solve();
    }

    // The model can have no more estimates than this.
    static constexpr int most_splits = 48;

    region_search<T>& search_;
    boundary_samples<T>& samples_;
    rectangle<T> box_;
    real size_;
    real accuracy_;
    boundary_model<T> model_;
    int nesting_;
    int splits_ = 0; // This counts the clusters that were split.
};

} // namespace gensec::detail
