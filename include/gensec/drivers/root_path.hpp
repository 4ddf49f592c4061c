// Follows one branch of the roots of f(x, p), real or complex.
#pragma once

#include <gensec/solvers/common/type_checks.hpp>
#include <gensec/solvers/path/branch_follower.hpp>

#include <utility>

namespace gensec {

/// Follows the root of f(x, p) = 0 that a guess leads to at one p, as p moves. It needs no bracket,
/// and takes steps of its own in p so as never to hop to another branch. It keeps a copy of f.
template <class F, class T>
requires(detail::check_number<T, detail::needs::limited_precision>()) class root_path {
    using real = detail::real_t<T>;

public:
    /// f is first called by `at`. The options apply to each root, and `max_evaluations` is a budget
    /// for each `at`, by default 10,000 calls for double.
    constexpr root_path(F f, const T& guess, const real& p, const options<T>& wanted = {})
        : f_(std::move(f)), follower_(guess, p, detail::options_to_keep(wanted, guess, p)) {}

    /// Gives the root at p that is joined continuously to the one before. f is called only between
    /// `parameter()` and p. If the branch ends on the way, the status is `not_finite` at an edge of
    /// f's domain, and otherwise `stalled`. The result then holds the root at `parameter()`.
    [[nodiscard]] constexpr result<T> at(const real& p) {
        if constexpr (detail::check_function_of_parameter<F, T>()) {
            real now = p;
            auto at_now = [&](const T& x) {
                return detail::evaluate_at<T>(f_, x, std::as_const(now));
            };
            detail::function_ref_to<T, decltype(at_now)> counted(at_now);
            return follower_.at({counted, now}, p);
        } else {
            return {};
        }
    }

    /// Gives the p that the branch has been followed to.
    [[nodiscard]] constexpr real parameter() const { return follower_.parameter(); }

private:
    F f_;
    detail::branch_follower<T> follower_;
};

template <class F, class Guess, class P>
root_path(F, Guess, P) -> root_path<F, detail::deduced_t<Guess>>;
template <class F, class Guess, class P>
root_path(F, Guess, P, detail::options_for<detail::deduced_t<Guess>>)
    -> root_path<F, detail::deduced_t<Guess>>;

} // namespace gensec
