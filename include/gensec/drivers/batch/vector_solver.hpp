// Solves a run of problems with an f that takes SIMD vectors.
#pragma once

#include <gensec/drivers/batch/lockstep.hpp>
#include <gensec/drivers/batch/solver_pool.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>

namespace gensec::detail {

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
    /// So many vectors take each stage in turn.
    static constexpr std::size_t interleaved = 16;

    struct group {
        lockstep<vector, Problems::has_guesses> lanes;
        std::array<vector, Problems::parameter_count> parameters;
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

    /// Returns false if some start is not moderate.
    bool load(group& g, [[maybe_unused]] const tolerance<T>& tol) {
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
            const vector companion = detail::companion_of(guess, least, most, tol);
            g.lanes.ask_first(guess, companion, least, most);
            return all(
                detail::is_moderate_interval(smaller(guess, companion), larger(guess, companion)));
        } else {
            g.lanes.ask_first(lower, upper, lower, upper);
            return all(detail::is_moderate_interval(lower, upper));
        }
    }

    void call_f(std::span<group* const> groups) const {
        for (group* g : groups)
            g->lanes.tell(detail::call_with(f_, g->lanes.question(), g->parameters));
    }

    /// Keeps the groups that have something to ask.
    std::span<group*> still_running(std::span<group*> groups) const {
        std::size_t count = 0;
        for (group* g : groups) {
            groups[count] = g;
            count += g->lanes.rows() < most_calls_ ? std::size_t{g->lanes.is_running()} : 0;
        }
        return groups.first(count);
    }

    /// The tolerance is a copy, which no store to a lane can be thought to change.
    void solve(std::span<group> groups, const tolerance<T> tol) {
        std::array<group*, interleaved> pointers{};
        const auto everyone = [&] {
            for (std::size_t i = 0; i < groups.size(); ++i) pointers[i] = &groups[i];
            return std::span(pointers).first(groups.size());
        };
        std::span<group*> running = everyone();
        call_f(running);
        for (group& g : groups) g.lanes.ask_second(tol);
        call_f(running);
        for (group& g : groups) g.lanes.start_kernel(tol);
        while (!(running = still_running(running)).empty()) {
            call_f(running);
            for (group* g : running) g->lanes.step(tol);
            for (group* g : running) g->lanes.ask_next(tol);
        }
        for (group& g : groups) g.lanes.ask_estimate(tol);
        for (running = everyone(); !(running = still_running(running)).empty();) {
            call_f(running);
            for (group* g : running) g->lanes.ask_closer(tol);
        }
        for (const group& g : groups) report(g, tol);
    }

    void report(const group& g, const tolerance<T>& tol) {
        const auto converged = g.lanes.converged(tol);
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

    void hand_over(const group& g, const vector& unfinished) {
        for (std::size_t lane = 0; lane < g.size; ++lane) {
            if (is_zero(detail::unpacked(unfinished)[lane])) continue;
            std::array<sample<T>, most_kernel_calls> calls;
            std::size_t count = 0;
            for (int row = 0; row < g.lanes.rows(); ++row) {
                const sample<vector> all = g.lanes.log()[row];
                calls[count] = {detail::unpacked(all.x)[lane], detail::unpacked(all.fx)[lane]};
                if (count == 0 || calls[count].x != calls[count - 1].x) ++count;
            }
            pool_.add(g.first + lane, std::span(calls).first(count));
        }
    }

    const F& f_;
    const Problems& problems_;
    int most_calls_;
    std::array<group, interleaved> groups_;
    solver_pool<F, Problems> pool_;
};

} // namespace gensec::detail
