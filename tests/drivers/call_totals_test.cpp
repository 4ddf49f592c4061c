// The targets for calls of f. Chandrupatla's method is the best peer on each of these sets.
#include "problems/awkward.hpp"
#include "problems/chandrupatla_method.hpp"
#include "problems/practice.hpp"
#include "problems/published.hpp"
#include "support/checks.hpp"

namespace call_totals_test {

int our_calls(const problems::problem_set& set) {
    int total = 0;
    for (const auto& p : set) {
        const auto r = gensec::find_root(p.f, gensec::bracket{p.lower, p.upper}, checks::tight);
        CAPTURE(p.family, r);
        REQUIRE(checks::is_verified(r, p.f, checks::tight));
        total += r.evaluations;
    }
    return total;
}

double share_of_peer(const problems::problem_set& set) {
    int total = 0;
    for (const auto& p : set) {
        auto f = checks::record(p.f);
        peers::chandrupatla(std::ref(f), p.lower, p.upper);
        total += f.calls();
    }
    return our_calls(set) / static_cast<double>(total);
}

TEST_CASE("calls on the published sets") {
    REQUIRE(problems::aps().size() == 154);
    REQUIRE(problems::chandrupatla().size() == 45);
    CHECK(our_calls(problems::aps()) <= 1600);
    CHECK(our_calls(problems::chandrupatla()) <= 500);
}

TEST_CASE("calls on the published sets, with x shifted") {
    for (const double shift : problems::odd_shifts) {
        CAPTURE(shift);
        auto both = problems::aps();
        for (const auto& p : problems::chandrupatla()) both.push_back(p);
        CHECK(share_of_peer(problems::shifted(both, shift)) <= 0.70);
    }
}

TEST_CASE("calls on equations from practice, and on awkward shapes") {
    CHECK(share_of_peer(problems::practice(100, 99)) <= 0.85); // not the benchmark's seed
    CHECK(share_of_peer(problems::awkward()) <= 0.70);
}

} // namespace call_totals_test
