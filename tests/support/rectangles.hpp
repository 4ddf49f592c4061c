// A search in a rectangle, with the checks that must hold of any result.
#pragma once

#include "problems/regions.hpp"
#include "support/checks.hpp"

#include <algorithm>
#include <utility>

namespace rectangles {

using problems::complex;
using function = problems::function<complex(complex)>;
using rectangle = gensec::rectangle<complex>;
using root_list = gensec::complex_root_list<complex>;

inline bool holds(const rectangle& box, complex z) {
    return box.lower.real() <= z.real() && z.real() <= box.upper.real() &&
           box.lower.imag() <= z.imag() && z.imag() <= box.upper.imag();
}

inline root_list search(const function& f, const rectangle& region,
                        const gensec::options<complex>& wanted = {}, double noise = 0) {
    int calls = 0;
    bool is_inside = true;
    const function watched = [&](complex z) {
        ++calls;
        is_inside = is_inside && holds(region, z);
        return f(z);
    };
    root_list found = gensec::find_all_roots(watched, region, wanted, {.noise = noise});
    const auto precedes = [](const auto& a, const auto& b) {
        return std::pair(a.root.real(), a.root.imag()) < std::pair(b.root.real(), b.root.imag());
    };
    REQUIRE((is_inside && calls == found.evaluations &&
             calls <= wanted.max_evaluations.value_or(100'000)));
    REQUIRE((std::is_sorted(found.begin(), found.end(), precedes) &&
             std::is_sorted(found.poles.begin(), found.poles.end(), precedes)));
    REQUIRE(found.unresolved.empty() ==
            (found || found.status == gensec::status::invalid_argument));
    return found;
}

inline bool lists(const root_list& found, complex zero, int multiplicity = 1,
                  double error = 1e-14) {
    return std::any_of(found.begin(), found.end(), [&](const auto& r) {
        return r.multiplicity == multiplicity && abs(r.root - zero) <= error;
    });
}

} // namespace rectangles
