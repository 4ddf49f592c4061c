// Ten thousand digits of the number that is its own cosine.
#include <gensec/multiprecision.hpp>

#include <boost/multiprecision/mpfr.hpp>

#include <iostream>
#include <string>

using boost::multiprecision::mpfr_float;

int main() {
    const auto f = [](const mpfr_float& x) -> mpfr_float { return cos(x) - x; };
    const auto r = gensec::find_root_digits<mpfr_float>(f, gensec::bracket{0, 1}, 10'000);

    const std::string digits = r.value().str(10'000);
    std::cout << digits.substr(0, 42) << "..." << digits.substr(9'962, 30) << "...\n";
}
