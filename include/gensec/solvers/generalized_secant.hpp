// Offers Sidi's generalized secant method, as the paper gives it.
#pragma once

#include <gensec/interpolation/local_model.hpp>
#include <gensec/numbers/precision.hpp>
#include <gensec/solvers/common/ask_tell.hpp>
#include <gensec/solvers/common/budget.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/verdict/close_slope.hpp>

#include <array>
#include <cstddef>
#include <initializer_list>

namespace gensec::detail {

template <class Range, class T>
concept range_of = requires(const Range& range) {
    static_cast<T>(*std::begin(range));
    std::end(range);
};

/// Holds the starting points. They are valid if there are 2 to K + 1 of them, finite and distinct.
template <number T, std::size_t K> struct start_list {
    std::array<T, K + 1> points{};
    std::size_t count = 0;
    bool valid = true;

    template <class Starts> constexpr explicit start_list(const Starts& starts) {
        for (const auto& start : starts) {
            const T x = static_cast<T>(start);
            valid = valid && count <= K && is_finite(x) && !detail::is_rounded_by_copy(start);
            for (std::size_t i = 0; i < count; ++i) valid = valid && !(points[i] == x);
            if (count > K) break;
            points[count++] = x;
        }
        valid = valid && count >= 2;
        for (std::size_t i = 1; i < count; ++i) points[0] = detail::widened(points[0], points[i]);
    }

    [[nodiscard]] constexpr precision<real_t<T>> format() const {
        return detail::precision_of(points[0], points[1]);
    }

    /// Gives the scale of x, as the first two points show it.
    [[nodiscard]] constexpr real_t<T> length() const {
        const raised_default<T> finer(points[0]);
        return larger(magnitude(points[0]), magnitude(points[1]));
    }
};

} // namespace gensec::detail

namespace gensec {

/// Runs the iteration x_{n+1} = x_n - f(x_n) / p'(x_n) of equation (8), where p is the polynomial
/// through the last K + 1 points. It has order s_K near a simple root. It has no safeguards, so
/// from far away it may fail, and then says so. It asks for other points only to decide how it has
/// ended.
template <class T, std::size_t K> class generalized_secant : public detail::ask_tell_state<T> {
public:
    /// Starts from two distinct finite points; the degree then grows from 1 to K.
    constexpr generalized_secant(const T& x0, const T& x1, const options<T>& wanted = {})
        : generalized_secant(std::array<T, 2>{x0, x1}, detail::options_to_keep(wanted, x0, x1)) {}

    /// Starts from a range of 2 to K + 1 distinct finite points, which are asked for in order.
    template <detail::range_of<T> Starts = std::initializer_list<T>>
    constexpr explicit generalized_secant(const Starts& starts, const options<T>& wanted = {})
        : generalized_secant(detail::start_list<T, K>(starts), wanted) {}

    /// Gives f(ask()).
    GENSEC_INLINE constexpr void tell(const T& fx) {
        if (this->done()) return;
        const detail::raised_default<T> finer(this->ask());
        const sample<T> point{this->ask(), this->tol().widen(fx)};
        const bool is_iterate = !judge_.wants_probe();
        this->count_call();
        this->consider(point);
        judge_.observe(point, this->tol(), polynomial_.pushes() < starts_.count);
        // This is equation (11).
        if (is_iterate && detail::is_finite(fx)) polynomial_.push(point);
        if (follows_verdict()) return;
        if (polynomial_.pushes() < starts_.count)
            return this->request(starts_.points[polynomial_.pushes()]);

        // These are equations (8) and (12).
        const T next = polynomial_.recent(0).x + polynomial_.sidi_step();
        if (!detail::is_finite(next))
            return this->finish(detail::finding::undefined, polynomial_.recent(0));
        if (!polynomial_.has_sample_at(next) && next != this->best().x) return this->request(next);
        judge_.conclude(this->tol());
        follows_verdict();
    }

    /// Runs the iteration to its end.
    template <class F = detail::overloaded_name> constexpr gensec::result<T> solve(F&& f) {
        return detail::run(*this, f);
    }

    /// Gives p' at the latest point, which estimates f' there. It is zero until two points are
    /// known.
    [[nodiscard]] constexpr T slope() const { return polynomial_.polynomial().slope(); }

private:
    constexpr generalized_secant(const detail::start_list<T, K>& starts, const options<T>& wanted)
        : detail::ask_tell_state<T>(starts.points[0], wanted, starts.format()), starts_(starts),
          judge_({starts.length(), wanted.abs_tol}) {
        if (!starts.valid) this->finish(detail::finding::bad_argument);
        if (!this->done()) this->request(starts.points[0]);
    }

    /// Ends or probes if the verdict says to, and says whether it did.
    constexpr bool follows_verdict() {
        if (judge_.has_ended()) {
            this->finish(judge_.outcome().found, judge_.outcome().place);
        } else if (judge_.wants_probe()) {
            this->request(judge_.probe());
            if (const auto root = judge_.presumed_root())
                this->presume(detail::finding::root, *root);
        } else {
            return false;
        }
        return true;
    }

    detail::start_list<T, K> starts_;
    detail::local_model<T, detail::checked_degree<K>()> polynomial_;
    detail::iteration_judge<T> judge_;
};

} // namespace gensec
