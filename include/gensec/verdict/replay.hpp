// Runs a function that calls f, inside a solver that can only ask for values of f and be told them.
#pragma once

#include <gensec/interpolation/samples.hpp>
#include <gensec/vocabulary/starts.hpp>

#include <optional>

namespace gensec::detail {

/// Stands in for f. It gives the answers that it has, and the first point for which it has none
/// becomes its question. Its owner has that answered and runs the function again, until no question
/// is left. Only that last run counts. The others go on to their end with a made-up value, which is
/// not NaN since that would trap.
template <number T> class replay {
    // The longest rule takes about half as many samples.
    static constexpr std::size_t capacity = 64;

public:
    using samples = ordered_samples<sample<T>, capacity>;

    constexpr T operator()(const T& x) {
        if (const sample<T>* const known = answers_.find(x)) return known->fx;
        if (answers_.is_full() || !is_finite(x)) return not_a_number<T>();
        if (!question_) question_ = x;
        return T(1);
    }

    [[nodiscard]] constexpr const std::optional<T>& question() const { return question_; }
    [[nodiscard]] constexpr const samples& answers() const { return answers_; }

    /// Takes in a sample, asked for or not, before the next run.
    constexpr void take(const sample<T>& point) {
        if (answers_.find(point.x) == nullptr) answers_.insert(point);
        // Clang cannot copy an optional that was reset in a constant expression.
        question_ = std::optional<T>();
    }

private:
    samples answers_;
    std::optional<T> question_;
};

} // namespace gensec::detail
