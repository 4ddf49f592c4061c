// Solves a run of problems with an f that takes SIMD vectors.
#pragma once

#include <gensec/solvers/batch/lockstep.hpp>
#include <gensec/solvers/batch/problems.hpp>
#include <gensec/solvers/batch/simd.hpp>
#include <gensec/solvers/bracketed/careful_solver.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <tuple>
#include <utility>

namespace gensec::detail {

/// Keeps a careful solver for each lane. They share each call of f, and a lane whose solver is done
/// is given to the next problem, so a slow one holds up no other.
template <class F, class Problems> class solver_pool {
    using T = typename Problems::value_type;
    using vector = xsimd::batch<T>;
    static constexpr std::size_t width = vector::size;

public:
    solver_pool(const F& f, const Problems& problems) : f_(f), problems_(problems) {}

    /// Takes on problem `index`, with the calls that it has had. Its guess is read only if there
    /// are none, so the roots may be written over the guesses.
    void add(std::size_t index, std::span<const sample<T>> calls) {
        while (busy_ == width) step();
        std::size_t lane = 0;
        while (solvers_[lane]) ++lane;
        problems_.with_start(index,
                             [&](const auto&... start) { solvers_[lane].emplace(start...); });
        for (const sample<T>& call : calls) solvers_[lane]->take_call(call);
        indices_[lane] = index;
        ++busy_;
        release_if_done(lane);
    }

    void drain() {
        while (busy_ > 0) step();
    }

private:
    void release_if_done(std::size_t lane) {
        if (!solvers_[lane]->done()) return;
        problems_.report(indices_[lane], solvers_[lane]->result());
        solvers_[lane].reset();
        --busy_;
    }

    void step() {
        std::size_t first_busy = 0;
        while (!solvers_[first_busy]) ++first_busy;
        std::array<T, width> points{};
        std::array<std::array<T, width>, Problems::parameter_count> columns{};
        for (std::size_t lane = 0; lane < width; ++lane) {
            const std::size_t owner = solvers_[lane] ? lane : first_busy;
            points[lane] = solvers_[owner]->ask();
            const auto parameters = problems_.parameters_at(indices_[owner]);
            for (std::size_t p = 0; p < parameters.size(); ++p) columns[p][lane] = parameters[p];
        }
        std::array<vector, Problems::parameter_count> parameters{};
        for (std::size_t p = 0; p < parameters.size(); ++p)
            parameters[p] = vector::load_unaligned(columns[p].data());
        const auto values = detail::unpacked(
            detail::call_with(f_, vector::load_unaligned(points.data()), parameters));
        for (std::size_t lane = 0; lane < width; ++lane) {
            if (!solvers_[lane]) continue;
            solvers_[lane]->tell(values[lane]);
            release_if_done(lane);
        }
    }

    const F& f_;
    const Problems& problems_;
    std::array<std::optional<careful_solver<T>>, width> solvers_;
    std::array<std::size_t, width> indices_{};
    std::size_t busy_ = 0;
};

template <class F, class Problems> class vector_solver {
    using T = typename Problems::value_type;
    using vector = xsimd::batch<T>;
    static constexpr std::size_t width = vector::size;

public:
    vector_solver(const F& f, const Problems& problems)
        : f_(f), problems_(problems), most_calls_(detail::kernel_budget(problems.wanted)),
          pool_(f, problems) {}

    void solve(std::size_t begin, std::size_t end) {
        const tolerance<T> tol(problems_.wanted, {T(1), T(1)});
        for (std::size_t first = begin; first < end;) {
            std::size_t count = 0;
            for (; count < interleaved && first < end; first += width) {
                group& g = groups_[count];
                g.first = first;
                g.size = smaller(width, end - first);
                if (most_calls_ > 2 && load(g, tol)) ++count;
                else
                    for (std::size_t lane = 0; lane < g.size; ++lane) pool_.add(first + lane, {});
            }
            solve(std::span(groups_).first(count), tol);
        }
        pool_.drain();
    }

private:
    /// So many vectors take each step in turn, so that the processor can overlap them.
    static constexpr std::size_t interleaved = 16;

    /// Most lanes have ended after so many calls. Any other must show progress over its last few
    /// steps.
    static constexpr int usual_calls = 14;

    struct group {
        lockstep<vector> lanes;
        std::array<vector, Problems::parameter_count> parameters;
        vector least; // These are the limits on x, if there are guesses.
        vector most;
        // Only a lane that is handed over needs more than its ends. Without |f| on the way to them,
        // the careful solver could not tell a pole or a jump from a root.
        call_log<vector> log;
        std::size_t first = 0;
        std::size_t size = 0;
    };

    /// Lanes beyond the last problem copy it.
    template <class Get> static vector gather(const group& g, const Get& get) {
        std::array<T, width> values;
        for (std::size_t lane = 0; lane < width; ++lane)
            values[lane] = static_cast<T>(get(g.first + smaller(lane, g.size - 1)));
        return vector::load_unaligned(values.data());
    }

    template <class Element>
    static vector load_column(const group& g, std::span<const Element> column) {
        if constexpr (std::same_as<Element, T>)
            if (g.size == width) return vector::load_unaligned(&column[g.first]);
        return gather(g, [&](std::size_t i) { return column[i]; });
    }

    vector load_end(const group& g, T bracket<T>::*end) const {
        if (problems_.ends.shared) return vector(problems_.bracket_at(0).*end);
        return gather(g, [&](std::size_t i) { return problems_.bracket_at(i).*end; });
    }

    GENSEC_INLINE vector call(const group& g, const vector& x) const {
        return detail::call_with(f_, x, g.parameters);
    }

    /// Loads the parameters and the starts of a group, and says whether all the starts are
    /// moderate.
    GENSEC_INLINE bool load(group& g, [[maybe_unused]] const tolerance<T>& tol) {
        std::apply(
            [&](const auto&... column) {
                [[maybe_unused]] std::size_t p = 0;
                ((g.parameters[p++] = load_column(g, column)), ...);
            },
            problems_.parameters);
        const vector lower = load_end(g, &bracket<T>::lower);
        const vector upper = load_end(g, &bracket<T>::upper);
        if constexpr (Problems::has_guesses) {
            const vector given = load_column(g, problems_.guesses);
            // NOLINTNEXTLINE(misc-redundant-expression): a test for NaN
            if (!all(given == given && lower <= upper)) return false;
            const vector least = larger(lower, vector(-far_end<T>()));
            const vector most = smaller(upper, vector(far_end<T>()));
            const vector guess = clamped(given, least, most);
            const vector second_point = detail::second_point_for(guess, least, most, tol);
            g.log.xs[0] = guess;
            g.log.xs[1] = second_point;
            g.least = least;
            g.most = most;
            return all(detail::is_moderate_interval(smaller(guess, second_point),
                                                    larger(guess, second_point)));
        } else {
            g.log.xs[0] = lower;
            g.log.xs[1] = upper;
            return all(detail::is_moderate_interval(lower, upper));
        }
    }

    /// The tolerance is a copy, which no store to a lane can be thought to change.
    void solve(std::span<group> groups, const tolerance<T> tol) {
        std::array<group*, interleaved> running;
        std::size_t count = 0;
        const auto keep_if_running = [&](group& g) {
            running[count] = &g;
            count += std::size_t{g.lanes.is_running()};
        };
        for (group& g : groups)
            for (std::size_t row = 0; row < 2; ++row) g.log.values[row] = call(g, g.log.xs[row]);
        for (group& g : groups) {
            if constexpr (Problems::has_guesses)
                g.lanes.start_downhill(g.log[0], g.log[1], g.least, g.most, tol);
            else g.lanes.start_between(g.log[0], g.log[1], tol);
            keep_if_running(g);
        }
        for (int calls = 2; count > 0 && calls < most_calls_; ++calls) {
            const std::size_t asked = std::exchange(count, 0);
            for (group* const g : std::span(running).first(asked))
                g->log.record(calls, {g->lanes.question(), call(*g, g->lanes.question())});
            for (std::size_t i = 0; i < asked; ++i) {
                group& g = *running[i];
                g.lanes.tell(g.log[calls].fx, tol);
                if (calls >= usual_calls) [[unlikely]]
                    g.lanes.stop_creeping(g.log[0], g.log[1], g.log[calls - 2].fx);
                keep_if_running(g);
            }
            for (std::size_t i = 0; i < count; ++i) running[i]->lanes.step();
        }
        for (const group& g : groups) report(g, tol);
    }

    GENSEC_INLINE void report(const group& g, const tolerance<T>& tol) {
        const auto converged = g.lanes.converged(g.log[0], g.log[1], !Problems::has_guesses, tol);
        const auto roots = detail::unpacked(g.lanes.roots());
        const auto calls = detail::unpacked(g.lanes.calls());
        const batch_spans<T> out = problems_.out;
        const std::size_t first = g.first;
        const auto write = [&](std::size_t count) {
            for (std::size_t lane = 0; lane < count; ++lane) out.roots[first + lane] = roots[lane];
            for (std::size_t lane = 0; lane < count; ++lane)
                out.evaluations[first + lane] = static_cast<int>(calls[lane]);
            for (std::size_t lane = 0; lane < count; ++lane)
                out.statuses[first + lane] = status_of(finding::root, true);
        };
        g.size == width ? write(width) : write(g.size);
        if (!all(converged)) hand_over(g, choose(converged, vector(0), vector(1)));
    }

    GENSEC_OUT_OF_LINE void hand_over(const group& g, const vector& unfinished) {
        const auto is_unfinished = [&](std::size_t lane) {
            return !is_zero(detail::unpacked(unfinished)[lane]);
        };
        // This comes first, since the pool calls f, which may throw.
        for (std::size_t lane = 0; lane < g.size; ++lane)
            if (is_unfinished(lane))
                problems_.out.statuses[g.first + lane] = status_of(finding::out_of_calls, true);
        for (std::size_t lane = 0; lane < g.size; ++lane) {
            if (!is_unfinished(lane)) continue;
            std::array<sample<T>, most_kernel_calls> storage;
            const auto calls = std::span(storage).first(
                static_cast<std::size_t>(detail::unpacked(g.lanes.calls())[lane]));
            for (std::size_t row = 0; row < calls.size(); ++row)
                calls[row] = {detail::unpacked(g.log.xs[row])[lane],
                              detail::unpacked(g.log.values[row])[lane]};
            pool_.add(g.first + lane, calls);
        }
    }

    const F& f_;
    const Problems& problems_;
    int most_calls_;
    std::array<group, interleaved> groups_;
    solver_pool<F, Problems> pool_;
};

} // namespace gensec::detail
