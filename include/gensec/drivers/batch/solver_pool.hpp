// Finishes the problems that the SIMD lanes have handed over.
#pragma once

#include <gensec/drivers/batch/problems.hpp>
#include <gensec/drivers/batch/simd.hpp>
#include <gensec/solvers/bracketed/careful_solver.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <span>

namespace gensec::detail {

/// A careful solver for each lane. They share each call of f, and a lane whose solver is done is
/// given to the next problem, so a slow one holds up no other.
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

} // namespace gensec::detail
