// Complex functions with a rectangle to search: named ones, and random ones with known roots.
#pragma once

#include "problem.hpp"

#include <gensec/gensec.hpp>

#include <algorithm>
#include <complex>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

namespace problems {

using complex = std::complex<double>;

template <class Z> Z power(const Z& z, int n) {
    Z product(1);
    for (int i = 0; i < std::abs(n); ++i) product *= z;
    return n < 0 ? Z(Z(1) / product) : product;
}

/// Gives a point at this distance from 0, in a random direction.
template <class T = double> std::complex<T> at_distance(random_source& random, double distance) {
    return std::complex<T>(std::polar(distance, random.uniform(0, 2 * std::numbers::pi)));
}

/// Calls visit(name, f, rectangle, zeros, poles), where f takes any complex type and the counts
/// include multiplicity. The kvb problems are from Kravanja and Van Barel, "Computing the Zeros of
/// Analytic Functions" (2000).
template <class Visit> void for_each_region(Visit visit) {
    const auto box = [](double left, double right, double bottom, double top) {
        return gensec::rectangle{complex(left, bottom), complex(right, top)};
    };
    visit(
        "kvb1", []<class Z>(Z z) { return exp(Z(3) * z) + Z(2) * z * cos(z) - Z(1); },
        box(-2, 2, -2, 3), 4, 0);
    visit(
        "kvb2",
        []<class Z>(Z z) {
            return z * z * (z - Z(1)) * (z - Z(2)) * (z - Z(3)) * (z - Z(4)) + z * sin(z);
        },
        box(-0.5, 5.5, -0.5, 1.5), 6, 0);
    visit(
        "Wilkinson's, expanded",
        []<class Z>(Z z) {
            Z sum(0);
            for (const double coefficient : {1, -55, 1320, -18150, 157773, -902055, 3416930,
                                             -8409500, 12753576, -10628640, 3628800})
                sum = sum * z + Z(complex(coefficient));
            return sum;
        },
        box(-1, 11, -1, 1), 10, 0);
    visit(
        "two clusters",
        []<class Z>(Z z) {
            return (z - Z(3)) * (z - Z(complex(3.00001))) * (z - Z(complex(3.00002))) * (z - Z(8)) *
                   (z - Z(complex(8.00002))) * (z - Z(complex(8, 1e-5)));
        },
        box(2, 9, -1, 1), 6, 0);
    visit(
        "delay", []<class Z>(Z z) { return z + Z(1) + Z(2) * exp(-z); }, box(-6, 2, -50, 50), 16,
        0);
    visit(
        "424 zeros",
        []<class Z>(Z z) {
            return power(z, 50) + power(z, 12) - Z(5) * sin(Z(20) * z) * cos(Z(12) * z) - Z(1);
        },
        box(-20.3, 20.7, -5, 5.1), 424, 0);
    visit(
        "a fast phase",
        []<class Z>(Z z) {
            return (z - Z(complex(0.3))) * exp(Z(complex(0, 16 * std::numbers::pi)) * z);
        },
        box(-2, 2, -1, 1), 1, 0);
    visit(
        "rational",
        []<class Z>(Z z) {
            return (z - Z(1)) * power(z - Z(0, 1), 2) * power(z + Z(1), 3) / (z + Z(0, 1));
        },
        box(-2, 2, -2, 2), 6, 1);
    visit(
        "tan z - z", []<class Z>(Z z) { return tan(z) - z; }, box(-10, 10, -1, 1), 7, 6);
    visit(
        "a zero beside a pole",
        []<class Z>(Z z) { return exp(z) * (z - Z(complex(0.3))) / (z - Z(complex(0.30001))); },
        box(-1, 1, -1, 1), 1, 1);
    visit(
        "zeros on edges",
        []<class Z>(Z z) {
            return sin(Z(complex(std::numbers::pi)) * z) * (z - Z(complex(1.5, 0.5)));
        },
        box(0, 3.5, 0, 1), 5, 0);
}

struct known_root {
    complex place;
    int order; ///< negative for a pole
};

/// A product of powers, perhaps with a sine and an exponential. Its roots are multiple up to four
/// times, clustered down to 1e-5, beside poles, and on edges and corners.
class random_region {
public:
    explicit random_region(random_source& random) {
        const complex lower(random.uniform(-3, 1), random.uniform(-3, 1));
        region = {lower, lower + complex(random.log_uniform(0.5, 6), random.log_uniform(0.5, 6))};
        for (int count = random.integer(0, 5); count > 0; --count) add_factors(random);
        roots = factors_;
        if (random.integer(0, 2) == 0) {
            frequency_ = std::polar(random.uniform(0.5, 3), random.uniform(0, 7));
            shift_ = point(random, 0);
            for (int k = -20; k <= 20; ++k)
                roots.push_back({shift_ + k * std::numbers::pi / frequency_, 1});
        }
        if (random.integer(0, 2) == 0)
            rate_ = std::polar(random.uniform(0, 4), random.uniform(0, 7));
        std::erase_if(roots, [&](const known_root& root) { return !holds(root.place); });
    }

    complex operator()(complex z) const {
        complex product = exp(rate_ * z);
        if (frequency_ != 0.0) product *= sin(frequency_ * (z - shift_));
        for (const known_root& factor : factors_) product *= power(z - factor.place, factor.order);
        return product;
    }

    [[nodiscard]] bool holds(complex z) const {
        return region.lower.real() <= z.real() && z.real() <= region.upper.real() &&
               region.lower.imag() <= z.imag() && z.imag() <= region.upper.imag();
    }

    /// Whether each root is listed with its multiplicity and within its radius, and nothing else
    /// is.
    [[nodiscard]] bool is_solved_by(const gensec::complex_root_list<complex>& found) const {
        const auto is_listed = [&](const known_root& root) {
            const std::vector<gensec::complex_root<complex>>& kind =
                root.order > 0 ? found : found.poles;
            return std::any_of(kind.begin(), kind.end(), [&](const auto& r) {
                return r.multiplicity == std::abs(root.order) &&
                       abs(r.root - root.place) <= r.radius + 1e-14 &&
                       abs(r.root - root.place) < (r.multiplicity == 1 ? 1e-13 : 1e-7);
            });
        };
        return found.size() + found.poles.size() == roots.size() &&
               std::all_of(roots.begin(), roots.end(), is_listed);
    }

    gensec::rectangle<complex> region;
    std::vector<known_root> roots; ///< in the region

private:
    [[nodiscard]] complex point(random_source& random, double beyond) const {
        const complex span = region.upper - region.lower;
        const double x = span.real() * random.uniform(-beyond, 1 + beyond);
        return region.lower + complex(x, span.imag() * random.uniform(-beyond, 1 + beyond));
    }

    void add_factors(random_source& random) {
        complex place = point(random, 0.1);
        const bool is_on_edge = random.integer(0, 5) == 0;
        const int side = random.integer(0, 4); // the last is a corner
        if (is_on_edge && side < 2) place.real((side == 0 ? region.lower : region.upper).real());
        else if (is_on_edge && side < 4)
            place.imag((side == 2 ? region.lower : region.upper).imag());
        else if (is_on_edge && factors_.empty()) place = region.upper;
        const int sign = random.integer(0, 3) == 0 ? -1 : 1;
        const int kind = random.integer(0, 9);
        factors_.push_back({place, sign * (kind < 2 ? random.integer(2, 4) : 1)});
        if (kind != 2 && kind != 3) return;
        const double distance = random.log_uniform(1e-5, 1e-1);
        for (int more = kind == 2 ? random.integer(1, 2) : 1; more > 0; --more) {
            const double angle = random.uniform(0, 2) + 3 * more;
            factors_.push_back({place + std::polar(distance, angle), kind == 2 ? sign : -sign});
        }
    }

    std::vector<known_root> factors_;
    complex frequency_ = 0;
    complex shift_ = 0;
    complex rate_ = 0;
};

} // namespace problems
