#include "support/catch.hpp"

#include <gensec/format.hpp>

#include <complex>
#include <string>

#ifdef GENSEC_HAS_FORMAT

// A user's own formatter, written before gensec had any.
template <> struct std::formatter<gensec::result<float>> : std::formatter<float> {
    auto format(const gensec::result<float>& r, auto& context) const {
        return std::formatter<float>::format(r.root, context);
    }
};

namespace format_test {

using gensec::result, gensec::status;

TEST_CASE("a status formats as its name, with the formats of a string") {
    CHECK(std::format("{}", status::no_sign_change) == "no_sign_change");
    CHECK(std::format("[{:>6}]", status::pole) == "[  pole]");
}

TEST_CASE("a result formats as one line, and its numbers take the format") {
    const result<double> r{1.5, -0.25, std::nullopt, 7, status::converged};
    CHECK(std::format("{}", r) == "converged: f(1.5) = -0.25 after 7 calls");
    CHECK(std::format("{:.3f}!", r) == "converged: f(1.500) = -0.250 after 7 calls!");
    CHECK(std::format("{:.{}e}", r, 1) == "converged: f(1.5e+00) = -2.5e-01 after 7 calls");
    CHECK(std::format("{:.1f}", gensec::ordered_root<double>{r}) ==
          "converged: f(1.5) = -0.2 after 7 calls");
    CHECK(std::format("{:.1f}", result<double>{2, 9, std::nullopt, 1, status::pole}) ==
          "pole: f changes sign by growing without bound; f(2.0) = 9.0 after 1 call");
    CHECK(std::format("{}", result<float>{.root = 2.5F}) == "2.5");
}

TEST_CASE("complex and integer results format too") {
    using complex = std::complex<double>;
    CHECK(std::format("{:.1f}", result<complex>{{1, -2}, 0, std::nullopt, 2, status::converged}) ==
          "converged: f((1.0,-2.0)) = (0.0,0.0) after 2 calls");
    CHECK(std::format("{:.2f}", result<int, double>{12, 0.5, std::nullopt, 2, status::converged}) ==
          "converged: f(12) = 0.50 after 2 calls");
    CHECK(std::format("{:03}", result<int, bool>{12, true, std::nullopt, 2, status::converged}) ==
          "converged: f(012) = true after 2 calls");
}

} // namespace format_test

#else

TEST_CASE("without std::format, the header still gives all of gensec") {
    CHECK(gensec::find_root([](double x) { return x - 2; }, gensec::bracket{0, 4}).value() == 2);
}

#endif
