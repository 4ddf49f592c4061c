// Solves a run of problems with an f that takes SIMD vectors.
#pragma once

#include <gensec/drivers/batch/lanes.hpp>
#include <gensec/drivers/batch/straggler_pool.hpp>

#include <array>
#include <cstddef>
#include <span>

namespace gensec::detail {

template <class F, class Problems> class vector_solver {
    using T = typename Problems::value_type;
    using vector = xsimd::batch<T>;
    static constexpr std::size_t width = vector::size;
    using row = std::array<T, width>;

public:
    vector_solver(const F& f, const Problems& problems)
        : f_(f), problems_(problems), pool_(f, problems) {}

    void solve(std::size_t begin, std::size_t end) {
        const int budget = problems_.wanted.max_evaluations.value_or(unlimited_calls);
        const int steps = smaller(budget - 2, lanes<T>::most_steps);
        for (std::size_t first = begin; first < end;) {
            std::size_t count = 0;
            while (count < interleaved && first < end) {
                const std::size_t size = smaller(width, end - first);
                if (steps > 0 && start(groups_[count], first, size)) ++count;
                else
                    for (std::size_t i = first; i < first + size; ++i) start_alone(i);
                first += size;
            }
            iterate(count, steps);
            for (std::size_t g = 0; g < count; ++g) finish(groups_[g]);
        }
        pool_.drain();
    }

private:
    /// A step is a long chain of dependent operations, so several vectors take theirs in turn.
    static constexpr std::size_t interleaved = 8;

    struct group {
        lanes<T> state;
        std::array<vector, Problems::parameter_count> parameters;
        std::size_t first = 0;
        std::size_t size = 0;
    };

    /// The ends that f is called at, and the first point between them.
    struct opening {
        T lower = 0;
        T upper = 0;
        T inside = 0;

        explicit opening(const bracket<T>& range)
            : lower(detail::made_finite(range.lower)), upper(detail::made_finite(range.upper)),
              inside(straddles_zero(lower, upper) ? T(0) : detail::first_split(lower, upper)) {}

        /// Not so for NaN, or for ends that are equal, neighbours or the wrong way round.
        [[nodiscard]] bool is_sound() const { return lower < inside && inside < upper; }
    };

    static row unpacked(const vector& values) {
        row each;
        values.store_unaligned(each.data());
        return each;
    }

    /// Lanes beyond the last problem copy it.
    template <class Element>
    GENSEC_INLINE static vector load(std::span<const Element> column, std::size_t first,
                                     std::size_t size) {
        if constexpr (std::same_as<Element, T>)
            if (size == width) return vector::load_unaligned(&column[first]);
        row values;
        for (std::size_t lane = 0; lane < width; ++lane)
            values[lane] = static_cast<T>(column[first + smaller(lane, size - 1)]);
        return vector::load_unaligned(values.data());
    }

    /// Calls f at the ends of some problems. Returns false, before any call, if a bracket is
    /// unsound.
    GENSEC_INLINE bool start(group& g, std::size_t first, std::size_t size) {
        std::array<vector, 3> points;
        if (problems_.ends.shared) {
            if (!shared_.is_sound()) return false;
            points = {vector(shared_.lower), vector(shared_.upper), vector(shared_.inside)};
        } else {
            std::array<row, 3> rows;
            for (std::size_t lane = 0; lane < width; ++lane) {
                const opening own(problems_.bracket_at(first + smaller(lane, size - 1)));
                if (!own.is_sound()) return false;
                rows[0][lane] = own.lower;
                rows[1][lane] = own.upper;
                rows[2][lane] = own.inside;
            }
            for (std::size_t i = 0; i < rows.size(); ++i)
                points[i] = vector::load_unaligned(rows[i].data());
        }
        g.first = first;
        g.size = size;
        g.parameters = std::apply(
            [&](const auto&... column) {
                return decltype(g.parameters){load(column, first, size)...};
            },
            problems_.parameters);
        const auto& [lower, upper, inside] = points;
        g.state.start({lower, detail::call_with(f_, lower, g.parameters)},
                      {upper, detail::call_with(f_, upper, g.parameters)}, inside,
                      problems_.wanted);
        return true;
    }

    void start_alone(std::size_t i) {
        pool_.add(i, resumed_secant<T>(problems_.bracket_at(i), problems_.wanted), 0);
    }

    /// One call of f for groups whose last few running lanes do not collide.
    vector shared_call(std::span<group* const> sharing) const {
        const auto merged = [&](auto part_of) {
            vector all = part_of(*sharing.front());
            for (const group* g : sharing.subspan(1))
                all = select(g->state.running(), part_of(*g), all);
            return all;
        };
        std::array<vector, Problems::parameter_count> parameters;
        for (std::size_t p = 0; p < parameters.size(); ++p)
            parameters[p] = merged([p](const group& g) { return g.parameters[p]; });
        return detail::call_with(f_, merged([](const group& g) { return g.state.ask(); }),
                                 parameters);
    }

    void iterate(std::size_t count, int steps) {
        const options<T> wanted = problems_.wanted;
        std::array<group*, interleaved> running{};
        for (std::size_t g = 0; g < count; ++g) running[g] = &groups_[g];
        for (int step = 1; count > 0; ++step) {
            std::array<vector, interleaved> values;
            for (std::size_t g = 0; g < count;) {
                std::size_t end = g + 1;
                for (auto busy = running[g]->state.running();
                     end < count && !any(busy & running[end]->state.running()); ++end)
                    busy = busy | running[end]->state.running();
                const vector fx = end == g + 1
                                      ? vector(detail::call_with(f_, running[g]->state.ask(),
                                                                 running[g]->parameters))
                                      : shared_call(std::span(running).subspan(g, end - g));
                for (; g < end; ++g) values[g] = fx;
            }
            for (std::size_t g = 0; g < count; ++g)
                running[g]->state.tell(values[g], wanted, step == steps);
            std::size_t left = 0;
            for (std::size_t g = 0; g < count; ++g) {
                running[left] = running[g];
                left += any(running[g]->state.running()) ? 1U : 0U;
            }
            count = left;
        }
    }

    GENSEC_INLINE void finish(const group& g) {
        vector roots;
        const auto converged = g.state.converged(problems_.wanted, roots);
        const row root = unpacked(roots);
        const row steps = unpacked(g.state.steps());
        const batch_spans<T> out = problems_.out;
        for (std::size_t lane = 0; lane < g.size; ++lane) {
            out.roots[g.first + lane] = root[lane];
            out.statuses[g.first + lane] = status::converged;
            out.evaluations[g.first + lane] = 2 + static_cast<int>(steps[lane]);
        }
        if (!all(converged)) hand_over(g, unpacked(select(converged, vector(T(0)), vector(T(1)))));
    }

    GENSEC_OUT_OF_LINE void hand_over(const group& g, const row& unfinished) {
        for (std::size_t lane = 0; lane < g.size; ++lane) {
            if (is_zero(unfinished[lane])) continue;
            const auto in_lane = [&](const sample<vector>& all) {
                return sample<T>{unpacked(all.x)[lane], unpacked(all.fx)[lane]};
            };
            const int steps = static_cast<int>(unpacked(g.state.steps())[lane]);
            sample<T> a = in_lane(g.state.opposite());
            sample<T> b = in_lane(g.state.newest());
            if (steps == 0) { // the solver must know which ends were infinite
                const bracket<T> range = problems_.bracket_at(g.first + lane);
                a.x = range.lower;
                b.x = range.upper;
            }
            resumed_secant<T> solver(a, b, detail::after_spending(problems_.wanted, 2 + steps));
            if (steps > 1) solver.vouch(steps - 1);
            if (steps > 0) solver.offer(in_lane(g.state.pending()));
            pool_.add(g.first + lane, solver, 2 + steps);
        }
    }

    const F& f_;
    const Problems& problems_;
    opening shared_{problems_.bracket_at(0)};
    std::array<group, interleaved> groups_;
    straggler_pool<F, Problems> pool_;
};

} // namespace gensec::detail
