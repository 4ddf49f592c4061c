// A type that offers what docs/number-types.md lists, and nothing else.
#include "types/suite.hpp"

#include <concepts>
#include <limits>

namespace {

class minimal {
public:
    minimal() = default;
    template <std::same_as<int> Int> explicit minimal(Int n) : value_(n) {}

    friend minimal operator+(minimal a, minimal b) { return holding(a.value_ + b.value_); }
    friend minimal operator-(minimal a, minimal b) { return holding(a.value_ - b.value_); }
    friend minimal operator*(minimal a, minimal b) { return holding(a.value_ * b.value_); }
    friend minimal operator/(minimal a, minimal b) { return holding(a.value_ / b.value_); }
    friend minimal operator-(minimal a) { return holding(-a.value_); }
    friend auto operator<=>(minimal a, minimal b) = default;

private:
    friend struct gensec::number_traits<minimal>;

    static minimal holding(double value) {
        minimal number;
        number.value_ = value;
        return number;
    }

    double value_ = 0;
};

// A user's functions may share their names with gensec's helpers, and must not be called for them.
bool is_zero(const minimal&) = delete;
bool is_negative(const minimal&) = delete;
minimal magnitude(const minimal&) = delete;
template <class... Arguments> void scaled(Arguments&&...) = delete;
template <class... Arguments> void adjacent(Arguments&&...) = delete;
template <class... Arguments> void is_close(Arguments&&...) = delete;

} // namespace

template <> struct gensec::number_traits<minimal> {
    using limits = std::numeric_limits<double>;
    static minimal epsilon(const minimal& /*x*/) { return minimal::holding(limits::epsilon()); }
    static minimal smallest() { return minimal::holding(limits::denorm_min()); }
    static minimal largest() { return minimal::holding(limits::max()); }
};

TEST_CASE("a user's own minimal type") {
    const minimal epsilon = gensec::number_traits<minimal>::epsilon(minimal(1));
    types::check_real_type(epsilon);
    types::check_range(epsilon * epsilon * epsilon, epsilon);
}
