// What must hold of any result, whatever f and the options are.
#pragma once

#include "tally.hpp"

#include <gensec/gensec.hpp>
#ifdef GENSEC_TEST_BATCH
#include <gensec/batch.hpp>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

namespace faults {

/// Makes each call of the library on one f, and counts the promises that its result breaks.
template <class T> class checked_calls {
public:
    checked_calls(tally& counts, problems::function<T(T)> f, T lower, T upper,
                  const gensec::options<T>& wanted)
        : counts_(counts), f_(std::move(f)), range_(lower, upper), wanted_(wanted) {}

    gensec::result<T> bracket() { return bracketed(gensec::find_root(spy(), range_, wanted_)); }

    gensec::result<T> samples() {
        return bracketed(gensec::find_root(spy(), gensec::sample{range_.lower, f_(range_.lower)},
                                           gensec::sample{range_.upper, f_(range_.upper)},
                                           wanted_));
    }

    gensec::result<T> guess_in_bracket(T guess) {
        return bracketed(gensec::find_root(spy(), guess, range_, wanted_));
    }

    gensec::result<T> ask_and_tell() {
        const problems::function<T(T)> f = spy();
        gensec::bracketed_secant<T> solver(range_, wanted_);
        while (!solver.done()) solver.tell(f(solver.ask()));
        return bracketed(solver.result());
    }

    gensec::result<T> threshold() {
        return bracketed(gensec::find_threshold(spy(), range_, wanted_));
    }

    /// After the tracker has solved the equation `before`.
    gensec::result<T> tracker(const problems::function<T(T)>& before) {
        gensec::root_tracker<T> path(range_, wanted_);
        static_cast<void>(path.solve(0, before));
        return bracketed(path.solve(1, spy()));
    }

    gensec::result<T> guess_within_bounds(T guess) {
        const gensec::result<T> r = gensec::find_root(spy(), guess, limits(), wanted_);
        check(r);
        check_calls(r, r.evaluations, 5 * bracket_bound);
        const auto has_sign = [&](T sign) {
            return std::any_of(points_.begin(), points_.end(),
                               [&](T x) { return f_(x) * sign > 0; });
        };
        counts_.count("no_sign_change from a search that saw both signs",
                      r.status == gensec::status::no_sign_change && has_sign(1) && has_sign(-1), r);
        return r;
    }

    gensec::result<T> plain_iteration(T first, T second) {
        const auto r = gensec::generalized_secant<T, 3>(first, second, wanted_).solve(spy());
        check(r);
        check_count(r, r.evaluations, 5 * bracket_bound);
        return r;
    }

    gensec::root_list<T> all_roots() {
        gensec::root_list<T> list = gensec::find_all_roots(spy(), limits(), wanted_);
        for (const gensec::result<T>& r : list) check(r);
        check_calls(list.status, list.evaluations, 100'000);
        const auto is_not_below = [](const auto& a, const auto& b) { return a.root >= b.root; };
        counts_.count("a list that does not ascend",
                      std::adjacent_find(list.begin(), list.end(), is_not_below) != list.end(),
                      list.status);
        return list;
    }

    /// The roots in order from one end, as an ascending list. A scan with no end counts as complete
    /// once it has run out of T's range.
    gensec::root_list<T> in_order(bool downwards = false) {
        auto roots = gensec::roots_in_order(spy(),
                                            downwards ? gensec::scan{range_.upper, range_.lower}
                                                      : gensec::scan{range_.lower, range_.upper},
                                            wanted_);
        gensec::root_list<T> list;
        bool is_in_order = true;
        for (const gensec::result<T>& r : roots) {
            check(r);
            counts_.count("a root that cost more than its budget",
                          r.evaluations > wanted_.max_evaluations.value_or(100'000), r);
            is_in_order = is_in_order && (list.empty() || (downwards ? r.root < list.back().root
                                                                     : r.root > list.back().root));
            list.push_back(r);
            if (list.size() == most_roots_in_order) break;
        }
        if (downwards) std::reverse(list.begin(), list.end());
        list.status = roots.status();
        if (list.size() == most_roots_in_order) list.status = gensec::status::budget_exhausted;
        if (std::isinf(downwards ? range_.lower : range_.upper) &&
            (list.status == gensec::status::no_sign_change ||
             list.status == gensec::status::not_finite))
            list.status = gensec::status::converged;
        list.evaluations = static_cast<int>(roots.evaluations());
        counts_.count("a scan that is out of order, or miscounts its calls",
                      !is_in_order || points_.size() != static_cast<std::size_t>(list.evaluations),
                      list.status);
        check_inside(list.status);
        return list;
    }

#ifdef GENSEC_TEST_BATCH
    /// A batch of one. An idle lane repeats its last point, which does not count.
    gensec::result<T> batch() {
        const auto on_each_lane = [f = spy()]<class V>(const V& x) -> V {
            if constexpr (std::is_floating_point_v<V>) {
                return f(x);
            } else {
                std::array<T, V::size> lanes{};
                x.store_unaligned(lanes.data());
                return V(f(lanes[0]));
            }
        };
        const auto out = gensec::find_root_batch(on_each_lane, range_, gensec::columns(), wanted_);
        points_.erase(std::unique(points_.begin(), points_.end()), points_.end());
        return bracketed(
            {out.roots[0], f_(out.roots[0]), std::nullopt, out.evaluations[0], out.statuses[0]});
    }
#endif

private:
    static constexpr std::size_t most_roots_in_order = 1000;
    static constexpr int bracket_bound = std::is_same_v<T, float> ? 68 : 100;

    [[nodiscard]] gensec::bounds<T> limits() const { return {range_.lower, range_.upper}; }

    /// f, keeping its points from now on.
    problems::function<T(T)> spy() {
        points_.clear();
        return [this](T x) { return points_.push_back(x), f_(x); };
    }

    void check(const gensec::result<T>& r) {
        const T fx = f_(r.root);
        const bool is_right =
            fx == r.residual || (std::isnan(r.residual) && (std::isnan(fx) || r.evaluations == 0));
        counts_.count("a residual that is not f at the root", !is_right, r);
        const bool is_placed = r || r.status == gensec::status::pole;
        counts_.count("a root outside its enclosure",
                      is_placed && r.enclosure &&
                          !(r.enclosure->lower <= r.root && r.root <= r.enclosure->upper),
                      r);
    }

    template <class Outcome> void check_count(const Outcome& outcome, int evaluations, int bound) {
        const auto calls = static_cast<int>(points_.size());
        counts_.count("a count of calls that is false or over the budget",
                      evaluations != calls || calls > wanted_.max_evaluations.value_or(bound),
                      outcome);
    }

    template <class Outcome> void check_calls(const Outcome& outcome, int evaluations, int bound) {
        check_count(outcome, evaluations, bound);
        check_inside(outcome);
    }

    template <class Outcome> void check_inside(const Outcome& outcome) {
        const auto is_inside = [&](T x) { return range_.lower <= x && x <= range_.upper; };
        counts_.count("a call outside the interval",
                      !std::all_of(points_.begin(), points_.end(), is_inside), outcome);
    }

    gensec::result<T> bracketed(const gensec::result<T>& r) {
        check(r);
        check_calls(r, r.evaluations, bracket_bound);
        std::sort(points_.begin(), points_.end());
        counts_.count("a point asked for twice in a bracket",
                      std::adjacent_find(points_.begin(), points_.end()) != points_.end(), r);
        return r;
    }

    tally& counts_;
    problems::function<T(T)> f_;
    gensec::bracket<T> range_;
    gensec::options<T> wanted_;
    std::vector<T> points_;
};

} // namespace faults
