// Judges claimed roots of a formula with 50 digits of MPFR. It shares no code with the library.
#pragma once

#include "formula.hpp"

#include <boost/multiprecision/complex_adaptor.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

namespace oracle {

namespace mp = boost::multiprecision;
using real = mp::number<mp::mpfr_float_backend<50>, mp::et_off>;

/// NaN where even 50 digits give no value: a zero that came of saturation, or a huge angle.
inline real exact(const problems::formula& f, const real& x) {
    using operation = problems::formula::operation;
    bool saturated = false;
    bool is_lost = false;
    const real y = f(x, [&](operation kind, const real& a, const real& b, real& outcome) {
        const bool is_sum = kind == operation::add || kind == operation::subtract;
        const bool levels_off = kind == operation::tanh || kind == operation::erf;
        saturated =
            saturated ||
            (is_sum && a != 0 && b != 0 && (abs(outcome) == abs(a) || abs(outcome) == abs(b))) ||
            (levels_off && abs(outcome) == 1) ||
            (kind == operation::exp && (outcome == 0 || (outcome == 1 && a != 0))) ||
            (kind == operation::atan && abs(a) > 1e45);
        if (abs(outcome) > 1e300 && !isinf(outcome))
            outcome *= std::numeric_limits<real>::infinity();
        is_lost = is_lost || (kind >= operation::sin && kind <= operation::tan && abs(a) > 1e40);
    });
    return is_lost || (saturated && y == 0) ? std::numeric_limits<real>::quiet_NaN() : y;
}

enum class crossing { root, jump, neither };

/// Bisects a sign change, whose place it leaves in a.
inline crossing close_in(const problems::formula& f, real& a, real b) {
    const bool is_negative = exact(f, a) < 0;
    real rise_midway = 0;
    for (int step = 0; step < 90; ++step) {
        const real middle = a * b < 0 ? real((abs(a) > abs(b) ? a : b) / 16)
                            : a * b > 0 && abs(log(a / b)) > 3 ? real(a * sqrt(b / a))
                                                               : real((a + b) / 2);
        const real y = exact(f, middle);
        if (isnan(y)) return step > 20 || f(middle) == 0 ? crossing::jump : crossing::neither;
        ((y < 0) == is_negative && y != 0 ? a : b) = middle;
        if (step == 45) rise_midway = abs(exact(f, a) - exact(f, b));
    }
    const real rise = abs(exact(f, a) - exact(f, b));
    return rise < rise_midway / 4      ? crossing::root
           : rise < rise_midway * 1.01 ? crossing::jump
                                       : crossing::neither;
}

/// Whether |f| comes down to zero between a and b, with no sign change. A true minimum counts if it
/// is below a rounding of f's terms, or of x, since no solver could tell that from zero.
inline bool touches_zero(const problems::formula& f, real a, real middle, real b, double epsilon) {
    const auto size = [&](const real& x) {
        const real y = abs(exact(f, x));
        return isnan(y) ? std::numeric_limits<real>::infinity() : y;
    };
    real least = size(middle);
    real least_midway = 0;
    for (int step = 0; step < 150 && least > 0; ++step) { // golden section
        const bool left = middle - a > b - middle;
        const real x = middle + ((left ? a : b) - middle) * 0.382;
        if (const real y = size(x); y < least) {
            (left ? b : a) = middle;
            middle = x;
            least = y;
        } else {
            (left ? a : b) = x;
        }
        if (step == 60) least_midway = least;
    }
    if (least == 0 || least < least_midway / 16) return true;
    real last_term = 0;
    f(middle, [&](auto, const real& term, const real&, const real&) {
        last_term = std::max(last_term, real(abs(term)));
    });
    const auto beside = [&](const real& offset) {
        return std::min(size(middle - offset), size(middle + offset));
    };
    const real scale = std::max(real(abs(middle)), real(1));
    return (least < 2 * epsilon * std::min(last_term, real(8)) &&
            beside(scale / 32) > 1000 * std::max(least, real(epsilon))) ||
           least < beside(4 * epsilon * scale) / 2;
}

/// Whether f has a root or a finite jump across zero within `radius` of x.
inline bool has_root_near(const problems::formula& f, double x, double radius, double epsilon) {
    if (exact(f, x) == 0) return true;
    std::vector<std::pair<real, real>> samples{{x, exact(f, x)}};
    for (int k = 0; k < 32; ++k)
        for (const double side : {-1.0, 1.0}) {
            const real at =
                real(x) + side * (k < 8 ? radius * (8 - k) / 8 : std::ldexp(radius, 11 - 2 * k));
            samples.emplace_back(at, exact(f, at));
        }
    std::sort(samples.begin(), samples.end(),
              [](const auto& a, const auto& b) { return a.first < b.first; });
    std::optional<std::size_t> before;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (samples[i].second == 0) return true;
        if (isnan(samples[i].second)) continue;
        if (real a = samples[before.value_or(i)].first;
            samples[before.value_or(i)].second * samples[i].second < 0 &&
            close_in(f, a, samples[i].first) != crossing::neither)
            return true;
        before = i;
    }
    for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
        const real size = abs(samples[i].second);
        if (!isnan(size) && !(abs(samples[i - 1].second) <= size) &&
            !(abs(samples[i + 1].second) < size) &&
            touches_zero(f, samples[i - 1].first, samples[i].first, samples[i + 1].first, epsilon))
            return true;
    }
    return false;
}

/// The simple roots that a fine grid shows, ascending. At each, f is straight over a millionth of x
/// and is computed well in T.
template <class T>
std::vector<double> simple_roots(const problems::formula& f, double lower, double upper) {
    constexpr int cells = 4000;
    std::vector<double> roots;
    for (int i = 0; i < cells && roots.size() < 200; ++i) {
        double a = lower + (upper - lower) * i / cells;
        double b = lower + (upper - lower) * (i + 1) / cells;
        const double at_a = f(a);
        if (!(at_a * f(b) < 0)) continue;
        for (int step = 0; step < 60; ++step) (f((a + b) / 2) * at_a > 0 ? a : b) = (a + b) / 2;
        const double width = std::sqrt(static_cast<double>(std::numeric_limits<T>::epsilon())) *
                             std::max(std::abs(a), 1e-2);
        const real slope = exact(f, real(a) + width) / width;
        const auto is_on_line = [&](double offset) {
            const auto x = static_cast<T>(a + offset);
            const real expected = slope * (real(x) - a);
            return abs(exact(f, x) - expected) < abs(expected) / 8 &&
                   abs(real(f(x)) - expected) < abs(expected) / 4;
        };
        if (is_on_line(-width) && is_on_line(4 * width) && is_on_line(-4 * width))
            roots.push_back(a);
    }
    return roots;
}

/// For complex roots: whether Newton's method on f / f', from z, stays within `radius` and takes
/// |f| down by twenty digits.
inline bool has_root_near(const problems::formula& f, std::complex<double> start, double radius,
                          double /*epsilon*/) try {
    using complex = mp::number<mp::complex_adaptor<mp::mpfr_float_backend<100>>, mp::et_off>;
    using wide = complex::value_type;
    using operation = problems::formula::operation;
    bool is_lost = false;
    const auto value = [&](const complex& z) {
        return f(z, [&](operation kind, const complex&, const complex&, complex& outcome) {
            if (norm(outcome) < 1e200) return;
            is_lost = is_lost || kind != operation::divide;
            outcome = 1e50;
        });
    };
    const complex origin(start.real(), start.imag());
    const complex turn(0.6, 0.8);
    const wide around =
        std::max(abs(value(origin + turn * radius)), abs(value(origin - turn * radius)));
    // At a branch point or a removable singularity, |f| falls as a power of the distance.
    const auto size_at = [&](double distance) {
        return wide(abs(f(complex(origin + turn * distance))));
    };
    if (size_at(1e-30) < size_at(1e-20) / 100 && size_at(1e-20) < size_at(1e-10) / 100 &&
        size_at(1e-30) > 0)
        return true;
    complex z = origin;
    wide width = wide(std::max(std::abs(start), 1e-30)) * 1e-25;
    for (int step = 0; step < 40 && !is_lost && abs(z - origin) <= radius; ++step) {
        const complex y = value(z);
        if (abs(y) < around * 1e-12 && step > 0) return true;
        const complex up = value(z + width);
        const complex down = value(z - width);
        const complex slope = (up - down) / (2 * width);
        const complex curvature = (up + down - 2 * y) / (width * width);
        const complex move = y * slope / (slope * slope - y * curvature);
        z -= move;
        if (!(abs(move) > 0)) return y == complex(0) && around > 1e-60;
        width = std::min(width, wide(abs(move) * 1e-15));
    }
    return false;
} catch (const std::overflow_error&) { // Boost's complex functions throw at infinity
    return false;
}

} // namespace oracle
