// Chooses the points of a search among integers.
#pragma once

#include <gensec/solvers/bracketed/kernel_domain.hpp>
#include <gensec/solvers/bracketed/stepper.hpp>

#include <concepts>
#include <optional>

namespace gensec::detail {

/// Closes an enclosure of offsets from the lower end, where f is negative below the threshold. The
/// stepper suggests each point, in double. That is then held to where bisection could still finish
/// in time, as in the ITP method of Oliveira and Takahashi.
template <std::unsigned_integral Offset> class integer_enclosure {
public:
    /// No more calls are made than bisection's, and these.
    static constexpr int spare_calls = 4;

    constexpr integer_enclosure(double lower_fx, Offset upper, double upper_fx)
        : upper_(upper), lower_fx_(lower_fx), upper_fx_(upper_fx),
          calls_left_(bisections(upper) + spare_calls) {}

    [[nodiscard]] constexpr Offset lower() const { return lower_; }
    [[nodiscard]] constexpr Offset upper() const { return upper_; }
    [[nodiscard]] constexpr bool is_closed() const { return upper_ - lower_ <= 1; }

    [[nodiscard]] constexpr Offset next() {
        const Offset width = upper_ - lower_;
        // Either part must be at most this wide, for the calls that are left after this one.
        const Offset widest = calls_left_ > bisections(width)
                                  ? Offset(width - 1)
                                  : Offset(Offset{1} << (calls_left_ - 1));
        return lower_ + clamped(suggestion(width), Offset(width - widest), widest);
    }

    constexpr void absorb(Offset x, double fx) {
        const bool is_new = stepper_ && stepper_->holds(place(x));
        (fx < 0 ? lower_ : upper_) = x;
        (fx < 0 ? lower_fx_ : upper_fx_) = fx;
        --calls_left_;
        if (is_new && detail::is_moderate(fx, tol_) && is_resolved())
            stepper_->absorb({place(x), fx});
        else stepper_.reset();
    }

private:
    static constexpr int bisections(Offset width) {
        int count = 0;
        for (Offset rest = width - 1; rest > 0; rest /= 2) ++count;
        return count;
    }

    [[nodiscard]] constexpr double place(Offset x) const {
        return static_cast<double>(x - origin_) + 1;
    }

    /// Beyond 2^53 a double runs out of digits, and the stepper must start anew from a nearer
    /// origin.
    [[nodiscard]] constexpr bool is_resolved() const {
        return place(upper_) < 0x1p52 ||
               static_cast<double>(upper_ - lower_) > place(upper_) * 0x1p-32;
    }

    /// An offset from the lower end of the enclosure.
    constexpr Offset suggestion(Offset width) {
        double x = 0;
        if (stepper_) {
            stepper_->next(tol_, x);
            const triple<double>& points = stepper_->points();
            if (points.newest.fx == points.dropped.fx) return width / 2; // a plateau gives no hint
        } else {
            if (!detail::is_moderate(lower_fx_, tol_) || !detail::is_moderate(upper_fx_, tol_))
                return width / 2;
            origin_ = lower_;
            x = stepper_.emplace(sample{place(lower_), lower_fx_}, sample{place(upper_), upper_fx_})
                    .first_point(tol_);
        }
        const double offset = x - place(lower_);
        if (!(offset > 0 && offset < static_cast<double>(width))) return offset > 0 ? width : 0;
        // Rounded away from the nearer end, to land on the other side of the threshold.
        const auto whole = static_cast<Offset>(offset);
        return whole < width / 2 ? Offset(whole + 1) : whole;
    }

    tolerance<double> tol_{options<double>{}, {1.0, 1.0}};
    std::optional<stepper<double>> stepper_;
    Offset origin_ = 0;
    Offset lower_ = 0;
    Offset upper_;
    double lower_fx_;
    double upper_fx_;
    int calls_left_;
};

} // namespace gensec::detail
