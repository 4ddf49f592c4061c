// Spreads a batch over threads.
#pragma once

#include <gensec/numbers/arithmetic.hpp>

#include <atomic>
#include <cstddef>
#include <exception>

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

/// Calls work(begin, end) for each chunk. The first exception ends the work and is passed on.
template <class Work>
void for_each_chunk(std::size_t size, [[maybe_unused]] int thread_count, const Work& work) {
    const std::size_t chunks = (size + chunk_size - 1) / chunk_size;
    const auto work_on = [&](std::size_t chunk) {
        work(chunk * chunk_size, smaller(size, (chunk + 1) * chunk_size));
    };
#ifdef _OPENMP
    if (thread_count > 1 && chunks > 1) {
        first_exception failure;
        const int team = static_cast<int>(smaller(static_cast<std::size_t>(thread_count), chunks));
#pragma omp parallel for schedule(dynamic) num_threads(team)
        for (std::ptrdiff_t chunk = 0; chunk < static_cast<std::ptrdiff_t>(chunks); ++chunk)
            failure.guard([&] { work_on(static_cast<std::size_t>(chunk)); });
        return failure.rethrow();
    }
#endif
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) work_on(chunk);
}

} // namespace gensec::detail
