// Seeded random formulas, which can be evaluated in any number type.
#pragma once

#include "problem.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

namespace problems {

class formula {
public:
    // The operations after `tanh` are for real numbers only.
    enum class operation {
        x,
        constant,
        add,
        subtract,
        multiply,
        divide,
        power,
        exp,
        log,
        sqrt,
        sin,
        cos,
        tan,
        tanh,
        atan,
        erf,
        abs
    };

    formula(random_source& random, bool is_real) {
        do {
            nodes_.clear();
            grow(random, random.integer(2, 4), is_real);
            if (random.integer(0, 1) == 0) {
                const std::size_t body = nodes_.size() - 1;
                nodes_.push_back({operation::subtract, 0, body, add_constant(random)});
            }
        } while (text().find('x') == std::string::npos || !has_variable());
    }

    /// `watch(operation, a, b, outcome)` sees each step of the evaluation.
    template <class T, class Watch> T operator()(const T& x, const Watch& watch) const {
        return value(nodes_.size() - 1, x, watch);
    }

    template <class T> T operator()(const T& x) const {
        return (*this)(x, [](auto&&...) {});
    }

    [[nodiscard]] std::string text() const { return text(nodes_.size() - 1); }

private:
    struct node {
        operation kind;
        double number = 0; // a constant, which a float holds exactly, or an exponent
        std::size_t a = 0;
        std::size_t b = 0;
    };

    static constexpr std::array names{"x",   "",     "+",    "-",    "*",   "/",
                                      "^",   "exp",  "log",  "sqrt", "sin", "cos",
                                      "tan", "tanh", "atan", "erf",  "abs"};

    [[nodiscard]] bool has_variable() const {
        for (const node& each : nodes_)
            if (each.kind == operation::x) return true;
        return false;
    }

    std::size_t add_constant(random_source& random) {
        const double number =
            random.integer(0, 1) == 0 ? random.integer(1, 3) : random.integer(-320, 320) / 64.0;
        nodes_.push_back({operation::constant, number});
        return nodes_.size() - 1;
    }

    std::size_t grow(random_source& random, int depth, bool is_real) {
        if (depth == 0 || random.integer(0, 9) == 0) {
            if (random.integer(0, 2) == 0) return add_constant(random);
            nodes_.push_back({operation::x});
            return nodes_.size() - 1;
        }
        const bool is_binary = random.integer(0, 1) == 0;
        const auto pick = [&](operation first, operation last) {
            return static_cast<operation>(
                random.integer(static_cast<int>(first), static_cast<int>(last)));
        };
        node made{is_binary ? pick(operation::add, operation::divide)
                            : pick(operation::power, is_real ? operation::abs : operation::tanh)};
        made.number = random.integer(2, 5);
        made.a = grow(random, depth - 1, is_real);
        if (is_binary) made.b = grow(random, depth - 1, is_real);
        nodes_.push_back(made);
        return nodes_.size() - 1;
    }

    template <class T, class Watch> T value(std::size_t i, const T& x, const Watch& watch) const {
        const node& n = nodes_[i];
        if (n.kind == operation::x) return x;
        if (n.kind == operation::constant)
            return static_cast<T>(
                static_cast<std::conditional_t<std::is_same_v<T, float>, float, double>>(
                    static_cast<float>(n.number)));
        const T a = value(n.a, x, watch);
        const T b = n.kind <= operation::divide ? value(n.b, x, watch) : a;
        T outcome = apply(n, a, b);
        watch(n.kind, a, b, outcome);
        return outcome;
    }

    template <class T> static T apply(const node& n, const T& a, const T& b) {
        using std::abs, std::atan, std::cos, std::erf, std::exp, std::log, std::sin, std::sqrt,
            std::tan, std::tanh;
        switch (n.kind) {
        case operation::add: return a + b;
        case operation::subtract: return a - b;
        case operation::multiply: return a * b;
        case operation::divide: return a / b;
        case operation::exp: return exp(a);
        case operation::log: return log(a);
        case operation::sqrt: return sqrt(a);
        case operation::sin: return sin(a);
        case operation::cos: return cos(a);
        case operation::tan: return tan(a);
        case operation::tanh: return tanh(a);
        default: break;
        }
        if constexpr (requires { a < b; }) {
            if (n.kind == operation::atan) return atan(a);
            if (n.kind == operation::erf) return erf(a);
            if (n.kind == operation::abs) return abs(a);
        }
        T product = a;
        for (int factors = 1; factors < n.number; ++factors) product = product * a;
        return product;
    }

    [[nodiscard]] std::string text(std::size_t i) const {
        const node& n = nodes_[i];
        const char* const name = names[static_cast<std::size_t>(n.kind)];
        std::ostringstream out;
        if (n.kind == operation::x) out << name;
        else if (n.kind == operation::constant) out << n.number;
        else if (n.kind <= operation::divide) out << '(' << text(n.a) << name << text(n.b) << ')';
        else if (n.kind == operation::power) out << text(n.a) << name << n.number;
        else out << name << '(' << text(n.a) << ')';
        return out.str();
    }

    std::vector<node> nodes_; // the last is the whole
};

} // namespace problems
