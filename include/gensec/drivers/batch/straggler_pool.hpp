// Finishes the problems that the SIMD lanes have handed over.
#pragma once

#include <gensec/drivers/batch/problems.hpp>
#include <gensec/drivers/batch/simd.hpp>
#include <gensec/solvers/resumed_secant.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

/// A scalar solver for each lane. They share each call of f, and a lane whose solver is done is
/// given to the next problem, so a slow one holds up no other.
template <class F, class Problems> class straggler_pool {
    using T = typename Problems::value_type;
    using vector = xsimd::batch<T>;
    static constexpr std::size_t width = vector::size;

public:
    straggler_pool(const F& f, const Problems& problems) : f_(f), problems_(problems) {}

    /// Takes on problem `index`, on which `spent` calls have been made already.
    void add(std::size_t index, const resumed_secant<T>& solver, int spent) {
        if (solver.done()) return problems_.report(index, solver.result(), spent);
        while (busy_ == width) step();
        jobs_[busy_++].emplace(job{solver, index, spent});
    }

    void drain() {
        while (busy_ > 0) step();
    }

private:
    struct job {
        resumed_secant<T> solver;
        std::size_t index;
        int spent;
    };

    void step() {
        std::array<T, width> points{};
        std::array<std::array<T, width>, Problems::parameter_count> columns{};
        for (std::size_t lane = 0; lane < width; ++lane) {
            const job& owner = *jobs_[lane < busy_ ? lane : 0]; // idle lanes copy the first
            points[lane] = owner.solver.ask();
            const auto parameters = problems_.parameters_at(owner.index);
            for (std::size_t p = 0; p < parameters.size(); ++p) columns[p][lane] = parameters[p];
        }
        std::array<vector, Problems::parameter_count> parameters{};
        for (std::size_t p = 0; p < parameters.size(); ++p)
            parameters[p] = vector::load_unaligned(columns[p].data());
        std::array<T, width> values{};
        vector(detail::call_with(f_, vector::load_unaligned(points.data()), parameters))
            .store_unaligned(values.data());

        for (std::size_t lane = busy_; lane-- > 0;) {
            job& owner = *jobs_[lane];
            owner.solver.tell(values[lane]);
            if (!owner.solver.done()) continue;
            problems_.report(owner.index, owner.solver.result(), owner.spent);
            owner = *jobs_[--busy_];
        }
    }

    const F& f_;
    const Problems& problems_;
    std::array<std::optional<job>, width> jobs_{}; // the first `busy_` are in use
    std::size_t busy_ = 0;
};

} // namespace gensec::detail
