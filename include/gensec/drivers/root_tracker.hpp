// Follows a root that moves with a parameter.
#pragma once

#include <gensec/solvers/path/continuation.hpp>

namespace gensec {

/// Solves a sequence of equations whose root depends smoothly on a parameter p, in two or
/// three calls of f each. It predicts each root from the earlier ones, and starts there as from a
/// guess within the bracket.
template <class T> class root_tracker {
public:
    /// f is never called outside the bracket. The options apply to each solve.
    constexpr explicit root_tracker(const bracket<T>& range, const options<T>& wanted = {})
        : path_(range, detail::options_to_keep(wanted, range.lower, range.upper)) {}

    /// Finds the root of f, which is the equation at parameter p, and verifies it as `find_root`
    /// does. The values of p need not be evenly spaced, and may repeat or turn back.
    template <class F = detail::overloaded_name>
    [[nodiscard]] constexpr result<T> solve(const T& p, F&& f) {
        if constexpr (detail::check_function<F, T>()) return path_.solve(p, f);
        else return {};
    }

private:
    detail::continuation<T> path_;
};

} // namespace gensec
