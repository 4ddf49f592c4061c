// Spreads a batch over threads.
#pragma once

#include <gensec/numbers/arithmetic.hpp>

#include <atomic>
#include <cfenv>
#include <cstddef>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace gensec::detail {

/// A SIMD function's rounding may depend on its neighbouring lanes. So a batch is always cut into
/// the same chunks, and no result depends on the number of threads.
inline constexpr std::size_t chunk_size = 4096;

/// Carries an exception out of a parallel loop, which none may leave by itself.
class first_exception {
public:
    /// Does the work, unless some has thrown already.
    template <class Work> void guard(const Work& work) {
        if (thrown_) return;
#ifdef __cpp_exceptions
        try {
            work();
        } catch (...) {
            if (!thrown_.exchange(true)) exception_ = std::current_exception();
        }
#else
        work();
#endif
    }

    void rethrow() const {
        if (exception_) std::rethrow_exception(exception_);
    }

private:
    std::atomic<bool> thrown_ = false;
    std::exception_ptr exception_;
};

/// Gives a worker the caller's rounding, flush and trap modes for a while.
class borrowed_environment {
public:
    explicit borrowed_environment(const std::fenv_t& callers) {
        std::fegetenv(&own_);
        std::fesetenv(&callers);
    }
    borrowed_environment(const borrowed_environment&) = delete;
    borrowed_environment& operator=(const borrowed_environment&) = delete;
    ~borrowed_environment() { std::fesetenv(&own_); }

private:
    std::fenv_t own_{};
};

/// Calls work(begin, end) for each chunk. The first exception ends the work and is passed on,
/// and so are the floating-point flags.
template <class Work>
void for_each_chunk(std::size_t size, [[maybe_unused]] int thread_count, const Work& work) {
    const std::size_t chunks = (size + chunk_size - 1) / chunk_size;
    const auto work_on = [&](std::size_t chunk) {
        work(chunk * chunk_size, smaller(size, (chunk + 1) * chunk_size));
    };
#ifdef _OPENMP
    if (thread_count > 1 && chunks > 1) {
        const auto useful = static_cast<std::size_t>(smaller(thread_count, omp_get_num_procs()));
        const int team = static_cast<int>(smaller(useful, chunks));
        first_exception failure;
        std::fenv_t callers;
        std::fegetenv(&callers);
        int raised = 0; // This gathers the floating-point flags.
#pragma omp parallel num_threads(team) reduction(| : raised)
        {
            const borrowed_environment modes(callers);
#pragma omp for schedule(dynamic)
            for (std::ptrdiff_t chunk = 0; chunk < static_cast<std::ptrdiff_t>(chunks); ++chunk)
                failure.guard([&] { work_on(static_cast<std::size_t>(chunk)); });
            raised = std::fetestexcept(FE_ALL_EXCEPT);
        }
        // Raising one that the caller had already could set off a trap enabled since.
        std::feraiseexcept(raised & ~std::fetestexcept(FE_ALL_EXCEPT));
        return failure.rethrow();
    }
#endif
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) work_on(chunk);
}

} // namespace gensec::detail
