// Learns f' at a root from the last calls of a solve, at no further cost.
#pragma once

#include <gensec/numbers/precision.hpp>
#include <gensec/solvers/common/calling.hpp>
#include <gensec/vocabulary/result.hpp>
#include <gensec/vocabulary/sample.hpp>

#include <array>
#include <cstddef>
#include <optional>

namespace gensec::detail {

template <floating_number T> class slope_meter {
public:
    /// Calls f, and remembers the sample.
    template <class F> constexpr T measure(F& f, const T& x) {
        sample<T>& slot = latest_[count_++ % latest_.size()];
        slot = {x, detail::evaluate<T>(f, x)};
        return slot.fx;
    }

    /// The slope of the shortest chord from the root that rounding errors do not swamp, if any.
    [[nodiscard]] constexpr std::optional<T> slope_at(const result<T>& found) const {
        constexpr int least_spacings = 16;
        const T shortest =
            T(least_spacings) * precision<T>(found.root, found.root).spacing(found.root);
        std::optional<T> slope;
        T length = T(0);
        for (std::size_t i = 0; i < smaller(count_, latest_.size()); ++i) {
            const T run = latest_[i].x - found.root;
            if (magnitude(run) < shortest || (slope && magnitude(run) >= length)) continue;
            const T chord = (latest_[i].fx - found.residual) / run;
            if (is_zero(chord) || !is_finite(chord)) continue;
            slope = chord;
            length = magnitude(run);
        }
        return slope;
    }

private:
    std::array<sample<T>, 4> latest_{}; // a ring; at most three of them are in the noise
    std::size_t count_ = 0;
};

} // namespace gensec::detail
