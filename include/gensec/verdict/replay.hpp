// Runs a judge that calls f, inside a solver that can only ask for values of f and be told them.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/verdict/finding.hpp>

#include <optional>

namespace gensec::detail {

/// Holds the answers that such a solver has had. The longest judge takes about two thirds as many.
template <number T> using sample_log = ordered_samples<sample<T>, 64>;

/// Holds either a point at which f is wanted, or a verdict.
template <number T> struct reply {
    std::optional<T> question = std::nullopt;
    verdict<T> found{};
};

/// Stands in for f, with the answers in a log. The first point that is missing there becomes its
/// question. The judge must still run to its end, so it is given some value that cannot trap.
template <number T> struct logged_function {
    const sample_log<T>& log;
    std::optional<T> question = std::nullopt;

    constexpr T operator()(const T& x) {
        if (const sample<T>* const known = log.find(x)) return known->fx;
        if (!is_finite(x)) return not_a_number<T>();
        if (!question) question = x;
        return T(1);
    }
};

/// Gives the verdict of `judge(f)` if the log holds all that it calls for. Otherwise it gives the
/// first point that is lacking, and the judge is to be replayed once that is logged. A judge that
/// wants more than the log can hold has found no evidence.
template <number T, class Judge> constexpr reply<T> replay(const sample_log<T>& log, Judge judge) {
    logged_function<T> f{log};
    const verdict<T> found = judge(f);
    if (!f.question) return {std::nullopt, found};
    return log.is_full() ? reply<T>{std::nullopt, {finding::no_evidence, found.place}}
                         : reply<T>{f.question};
}

} // namespace gensec::detail
