// Presents a batch as the solvers see it, with its starts, parameters and outputs by index.
#pragma once

#include <gensec/numbers/exponents.hpp>
#include <gensec/vocabulary/batch_outputs.hpp>
#include <gensec/vocabulary/options.hpp>
#include <gensec/vocabulary/result.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>

namespace gensec::detail {

/// Holds one bracket for all problems, or one for each.
template <class Bound> struct bracket_column {
    std::span<const bracket<Bound>> brackets;
    bool shared = false;
};

/// Stands in for the span of guesses in a batch that has none.
struct no_guesses {
    [[nodiscard]] static constexpr no_guesses span() { return {}; }
    [[nodiscard]] static constexpr std::size_t size() { return 0; }
};

template <ieee_binary T, class Guesses, class Bound, class... Elements> struct batch_problems {
    using value_type = T;
    static constexpr bool has_guesses = !std::same_as<Guesses, no_guesses>;
    static constexpr std::size_t parameter_count = sizeof...(Elements);

    Guesses guesses;
    bracket_column<Bound> ends;
    std::tuple<std::span<const Elements>...> parameters;
    batch_spans<T> out;
    options<T> wanted;

    [[nodiscard]] bracket<T> bracket_at(std::size_t i) const {
        return ends.brackets[ends.shared ? 0 : i];
    }

    /// Calls use(guess, bracket, options) or use(bracket, options), as `find_root` takes them.
    template <class Use> auto with_start(std::size_t i, const Use& use) const {
        if constexpr (has_guesses) return use(static_cast<T>(guesses[i]), bracket_at(i), wanted);
        else return use(bracket_at(i), wanted);
    }

    [[nodiscard]] std::array<T, parameter_count>
    parameters_at([[maybe_unused]] std::size_t i) const {
        return std::apply(
            [&](const auto&... column) {
                return std::array<T, parameter_count>{static_cast<T>(column[i])...};
            },
            parameters);
    }

    void report(std::size_t i, const result<T>& found) const {
        out.roots[i] = found.root;
        out.statuses[i] = found.status;
        out.evaluations[i] = found.evaluations;
    }

    [[nodiscard]] bool lengths_agree() const {
        const std::size_t size = out.roots.size();
        if constexpr (has_guesses)
            if (guesses.size() != size) return false;
        return (ends.shared || ends.brackets.size() == size) && out.statuses.size() == size &&
               out.evaluations.size() == size &&
               std::apply([&](const auto&... column) { return ((column.size() == size) && ...); },
                          parameters);
    }
};

/// Calls f(x, parameters...).
template <class V, class F, std::size_t N>
GENSEC_INLINE inline V call_with(const F& f, const V& x, const std::array<V, N>& parameters) {
    return std::apply([&](const auto&... each) { return V(f(x, each...)); }, parameters);
}

} // namespace gensec::detail
