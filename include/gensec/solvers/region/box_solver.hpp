// Accounts for one box. It models f on the boundary, polishes the model's zeros and poles, divides
// them out, and models what is left, until the model has none in the box and holds inside it too.
#pragma once

#include <gensec/solvers/region/clusters.hpp>
#include <gensec/solvers/region/interior.hpp>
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
    /// `nesting` counts the boxes that have made this one, to look into a part of them.
    box_solver(region_search<T>& search, boundary_samples<T>& samples, const rectangle<T>& box,
               int nesting = 0)
        : search_(search), samples_(samples), box_(box), size_(detail::size_of_box(box)),
          accuracy_(search.accuracy_in(box)), model_(search, samples, box), nesting_(nesting) {}

    /// Gives nothing if every root in the box is now known, and otherwise what kept it from that.
    std::optional<finding> solve() {
        constexpr int most_rounds = 6;
        // Estimates are first grouped as for a fourfold root. If nothing comes of that, they are
        // grouped as for an eightfold one.
        constexpr int usual_order = 4;
        constexpr int highest_order = 8;
        for (int round = 0, order = usual_order; round < most_rounds && order <= highest_order;
             ++round) {
            if (const std::optional<finding> fault = model_.fit()) return fault;
            const std::size_t before = search_.roots().size();
            if (!settle_estimates(order)) {
                const std::optional<disagreement<T>> part =
                    detail::disagreement_inside(model_, box_);
                if (search_.is_spent()) break;
                if (!part) return std::nullopt;
                solve_small_box(part->centre, part->reach);
                if (search_.roots().size() == before) break;
            }
            if (search_.roots().size() == before) order *= 2;
        }
        return search_.is_spent() ? finding::out_of_calls : finding::no_evidence;
    }

    /// Gives the relative size of f's noise, if that is why the box has failed. Slight noise may
    /// be fitted all the same, and then what was `suspected` stands.
    [[nodiscard]] std::optional<real> noise(const std::optional<real>& suspected) const {
        return model_.fits() ? suspected : model_.noise();
    }

    /// Looks for simple roots in a box that has failed, as one does that holds a cut. It starts
    /// where f is least on the boundary, and where it is greatest.
    void salvage() {
        // The iteration may go 1024 such offsets, which takes it across the box.
        const real offset = size_ / real(256);
        for (const located_root<T>& start : model_.extremes())
            add_polished(start.place, start.order < 0, offset);
    }

private:
    // The model can have no more estimates than this.
    static constexpr int most_splits = 48;
    // A circle or a small box is so many times as wide as the group in it, and a circle is so many
    // times narrower than the way to the next estimate.
    static constexpr int room = 3;

    /// Says whether the model has any estimates in the box. It splits a root of this order by about
    /// that root of its accuracy.
    bool settle_estimates(int order) {
        // However inaccurate the model, each order spreads over no more than this share of the box.
        constexpr int spreads_in_box = 96;
        // Discs of this many spreads overlap around any ring that a multiple root splits into.
        const real overlap = fraction<real>(7, 4);
        const real spread =
            smaller(detail::nth_root(accuracy_, order), fraction<real>(order, spreads_in_box));
        group estimates = model_.estimates();
        for (located_root<T>& estimate : estimates) estimate.radius = size_ * spread * overlap;

        bool has_any = false;
        for (const group& members : detail::overlapping_groups(estimates)) {
            if (is_outside(members)) continue;
            has_any = true;
            settle(members, estimates);
        }
        return has_any;
    }

    /// An estimate that stands alone may yet be part of a triple root, and then is this far off.
    [[nodiscard]] real greatest_error() const { return size_ * detail::nth_root(accuracy_, 3); }

    /// A root that is placed no better than this leaves a trace in the model when it is divided
    /// out.
    [[nodiscard]] real resolution() const { return size_ * accuracy_ * real(prediction_margin); }

    /// Says whether the estimates lie outside the box by more than they could be wrong.
    [[nodiscard]] bool is_outside(const group& members) const {
        const real margin = greatest_error() + detail::summary_of(members).radius;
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
        // A circle about a lone estimate is one part in this of the way to the next, so that a few
        // samples model it well.
        constexpr int lone_parts = 100;
        const located_root<T> whole = detail::summary_of(members);
        const int count = static_cast<int>(members.size());
        const bool is_pole = whole.order < 0;
        real clearance = size_;
        for (const located_root<T>& other : neighbours)
            if (const real distance = gap(other.place, whole.place); distance > whole.radius)
                clearance = smaller(clearance, distance);

        const real width = whole.radius * real(room);
        if (count == 1) {
            if (add_simple(whole.place, is_pole, clearance) ||
                add_cluster(whole.place, is_pole, clearance / real(lone_parts), 1))
                return;
        } else if (count == whole.order || count == -whole.order) {
            // The model may have split a double root by the square root of its accuracy.
            const real wanted =
                larger(real(width + width), real(size_ * square_root(accuracy_) * real(room)));
            const real most = larger(real(clearance / real(room)), width);
            if (add_cluster(whole.place, is_pole, smaller(wanted, most), count)) return;
        }
        solve_small_box(whole.place, larger(width, greatest_error()));
    }

    bool add(located_root<T> root, bool is_pole) {
        if (is_pole) root.order = -root.order;
        return search_.add(root);
    }

    bool add_polished(const T& estimate, bool is_pole, const real& least_offset) {
        const real offset = larger(least_offset, real(search_.tol.noise_floor(magnitude(estimate)) *
                                                      real(spacings_clear_of_rounding)));
        const std::optional<located_root<T>> root =
            detail::polish_simple_zero(polished_function(is_pole, T(estimate + T(offset))), search_,
                                       estimate, offset, resolution());
        return root && add(*root, is_pole);
    }

    /// `clearance` is the distance to the next estimate. A first chord of the square root of the
    /// accuracy errs as much by noise as by curvature.
    bool add_simple(const T& estimate, bool is_pole, const real& clearance) {
        return add_polished(estimate, is_pole,
                            clearance * square_root(accuracy_) * real(radius_safety));
    }

    bool add_cluster(const T& centre, bool is_pole, const real& radius, int count) {
        const real region = detail::size_of_box(search_.region);
        const real scale =
            clamped(magnitude(centre), real(region * search_.tol.root_of_epsilon(2)), region);
        const real finest = larger(real(scale * search_.tol.root_of_epsilon(2)),
                                   smaller(search_.tol.at(magnitude(centre)), resolution()));
        const auto g = polished_function(is_pole, T(centre + T(radius)));
        const auto [root, estimates] =
            detail::resolve_cluster(g, search_, centre, radius, count, finest);
        // Seen from the boundary, a cluster must pass for the multiple root that is divided out.
        if (root)
            return root->radius < size_ * detail::nth_root(accuracy_, root->order) &&
                   add(*root, is_pole);
        if (estimates.size() == 1)
            return add_simple(estimates[0].place, is_pole, radius) ||
                   (is_zero_in_noise(g, estimates[0], radius) && add(estimates[0], is_pole));
        const std::size_t before = search_.roots().size();
        group parts = estimates;
        for (located_root<T>& part : parts) part.order = is_pole ? -1 : 1;
        // Each part is smaller than the cluster that was seen, but that may be larger than was
        // expected.
        if (++splits_ <= most_splits)
            for (const group& members : detail::overlapping_groups(parts)) settle(members, parts);
        return search_.roots().size() > before;
    }

    /// Says whether a circle's estimate will do for a zero that could not be polished. From the
    /// circle two zeros and a pole look like one zero, but then g is not small at its place.
    bool is_zero_in_noise(const auto& g, const located_root<T>& estimate,
                          const real& radius) const {
        const T aside = detail::step_inwards(search_.region, estimate.place, radius);
        const real error = estimate.radius + detail::distance_from(search_.region, estimate.place);
        return estimate.radius < resolution() * real(error_safety) &&
               magnitude(g(estimate.place)) * radius <=
                   magnitude(g(aside)) * error * real(radius_safety);
    }

    void solve_small_box(const T& centre, const real& reach) {
        // Each small box may make several more, so their cost multiplies.
        constexpr int deepest = 4;
        // Its sides are uneven, so that no symmetry of f is one of the box.
        const rectangle<T> wanted(centre - T(reach, reach * fraction<real>(21, 20)),
                                  centre + T(reach * fraction<real>(11, 10), reach));
        const rectangle<T> box(detail::nearest_in(search_.region, wanted.lower),
                               detail::nearest_in(search_.region, wanted.upper));
        if (nesting_ < deepest && reach < size_ / real(room) && detail::has_area(box))
            box_solver(search_, samples_, box, nesting_ + 1).solve();
    }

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
