// The least real x at which f has left its first sign.
#pragma once

#include <gensec/solvers/bracketed/careful_solver.hpp>
#include <gensec/solvers/common/calling.hpp>

#include <optional>

namespace gensec::detail {

/// f as a solver must see it: negative while it has the sign of `first` and is beyond f_tol, and
/// otherwise positive, however little. So no zero ends the solve.
template <floating_number T>
constexpr T past_threshold(const T& fx, const T& first, const tolerance<T>& tol) {
    const T excess = tol.residual() + (is_negative(first) ? fx : T(-fx));
    return is_zero(excess) ? T(tol.least_normal() * T(2)) : excess;
}

template <floating_number T, class F>
constexpr result<T> real_threshold(F& f, const bracket<T>& range, options<T> wanted) {
    const tolerance<T> tol(wanted, detail::precision_of(range.lower, range.upper));
    const T start = detail::made_finite(range.lower);
    if (!tol.valid()) return detail::refusal(start);
    const raised_default<T> finer(tol.epsilon());
    wanted.f_tol = T(0);
    wanted.accept_jump = true;
    careful_solver<T> solver(range, wanted);
    std::optional<T> first; // f's first value that is not NaN
    sample<T> best{start, not_a_number<T>()};
    typename replay<T>::samples past; // the threshold: as many as an end search may take
    sample<T> latest = best;
    while (!solver.done()) {
        const sample<T> point{solver.ask(), detail::evaluate<T>(f, solver.ask())};
        if (!first && magnitude(point.fx) <= tol.residual())
            return verdict<T>{finding::root, point}.as_result(solver.result().evaluations + 1,
                                                              true);
        if (!first && !is_nan(point.fx)) first = point.fx;
        const T seen = detail::past_threshold(point.fx, first.value_or(point.fx), tol);
        if (seen > T(0)) past.insert(latest = point);
        if (!is_nan(point.fx) && (is_nan(best.fx) || magnitude(point.fx) < magnitude(best.fx)))
            best = point;
        solver.tell(seen);
    }
    result<T> found = solver.result();
    if (found.status == status::not_finite || found.evaluations == 0) return found;
    if (found.enclosure) { // the answer is its end that is past the threshold
        best = latest;
        for (const T& end : {found.enclosure->lower, found.enclosure->upper})
            if (const sample<T>* const known = past.find(end)) best = *known;
    }
    found.root = best.x;
    found.residual = best.fx;
    return found;
}

/// A predicate as a signed f. Where it holds at the lower end that is the answer, as a zero is.
template <class T> constexpr T sign_of_predicate(bool holds, bool is_at_lower_end) {
    return T(holds ? (is_at_lower_end ? 0 : 1) : -1);
}

template <floating_number T, class Predicate>
constexpr result<T> predicate_threshold(Predicate& holds, const bracket<T>& range,
                                        options<T> wanted) {
    const T start = detail::made_finite(range.lower);
    const auto f = [&](const T& x) { return detail::sign_of_predicate<T>(holds(x), x == start); };
    wanted.f_tol = smaller(wanted.f_tol, T(0));
    result<T> found = detail::real_threshold(f, range, wanted);
    if (found.evaluations > 0) found.residual = T(is_negative(found.residual) ? 0 : 1);
    return found;
}

} // namespace gensec::detail
