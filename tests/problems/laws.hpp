// Checks the five laws of docs/method.md on the typed families, through every real call.
#pragma once

#include "family_census.hpp"

#include <array>
#include <cmath>
#include <initializer_list>
#include <string>
#include <vector>

namespace faults {

/// Holds all that a caller gives, in whatever units.
template <class T> struct posed_problem {
    problems::function<T(T)> f;
    problems::function<T(T)> neighbour;
    T lower;
    T upper;
    T guess;
    T second; ///< The plain iteration also starts here.
    gensec::options<T> wanted{};
    bool is_mirrored = false; ///< A scan then goes down.

    /// Gives the same problem with x and f multiplied by these.
    [[nodiscard]] posed_problem in_units(T x_scale, T f_scale) const {
        const auto converted = [=](const problems::function<T(T)>& g) {
            return [=](T x) { return g(x / x_scale) * f_scale; };
        };
        const gensec::bracket<T> ends(lower * x_scale, upper * x_scale);
        return {converted(f),    converted(neighbour), ends.lower, ends.upper,
                guess * x_scale, second * x_scale,     {},         x_scale < 0};
    }
};

/// Holds what one call gave. Only a list or a scan has other than one root.
template <class T> struct answer {
    std::string call;
    gensec::status status;
    std::vector<T> roots;

    [[nodiscard]] bool has_converged() const { return status == gensec::status::converged; }
    [[nodiscard]] bool keeps_to_interval() const {
        return call != "guess" && call != "plain iteration";
    }

    friend std::ostream& operator<<(std::ostream& out, const answer& given) {
        out << given.status;
        for (const T root : given.roots) out << ' ' << root;
        return out;
    }
};

template <class T> class law_census {
public:
    law_census(tally& counts, problems::random_source& random, const drawn_equation<T>& drawn)
        : counts_(counts), random_(random), name_(drawn.name), known_(drawn.equation),
          root_(static_cast<T>(known_.root())),
          room_(std::min(
              {std::abs(root_), root_ - known_.typed().lower, known_.typed().upper - root_})),
          posed_{known_.typed().f,
                 drawn.neighbour,
                 known_.typed().lower,
                 known_.typed().upper,
                 off_root(random.uniform(-0.9, 0.9)),
                 off_root(random.uniform(-0.9, 0.9))} {}

    /// A simple root that is given back as the guess, to any number of digits, is returned in full.
    void check_nearness() {
        if (!has_room()) return;
        posed_problem<T> posed = posed_;
        const double share =
            std::pow(0.1, random_.integer(2, std::numeric_limits<T>::digits10 + 2)) *
            (2 * random_.integer(0, 1) - 1);
        posed.guess = off_root(share);
        posed.second = off_root(share + 0.01);
        begin(posed, "");
        for (const answer<T>& given : from_guess(posed))
            count("nearness", given, given.has_converged() && holds_root(given));
    }

    /// What converges with no options converges with any tolerance, and a list gains no entries.
    void check_tolerance() {
        posed_problem<T> loose = posed_;
        const auto share = static_cast<T>(random_.log_uniform(1e-12, 1e-2));
        const int option = random_.integer(0, 2);
        if (option == 0) loose.wanted.abs_tol = share * room_;
        if (option == 1) loose.wanted.rel_tol = share;
        if (option == 2 && has_room())
            loose.wanted.f_tol = share * std::min(size_at(-0.5), size_at(0.5));
        begin(loose, "");
        compare("tolerance", loose, [&](const answer<T>& strict, const answer<T>& given) {
            // f_tol may add a dip of its own.
            return !strict.has_converged() ||
                   (given.has_converged() &&
                    (option == 2 || given.roots.size() <= strict.roots.size()));
        });
    }

    /// Scaling x or f by a power of two, or mirroring either, keeps the status and the roots.
    void check_units() {
        constexpr int most_bits = std::numeric_limits<T>::digits / 2;
        const auto draw = [&] {
            return std::ldexp(T(2 * random_.integer(0, 1) - 1),
                              random_.integer(-most_bits, most_bits));
        };
        const T x_scale = draw();
        const T f_scale = draw();
        if (!has_room()) return;
        // Ends such as 0 and infinity give no length, so nothing tells those calls the unit of x.
        const bool has_length =
            std::isfinite(posed_.upper) || (std::isfinite(posed_.lower) && posed_.lower != 0);
        begin(posed_, text_of(", x times ", x_scale, ", f times ", f_scale));
        compare("units", posed_.in_units(x_scale, f_scale),
                [&](const answer<T>& plain, answer<T> given) {
                    if (!has_length && given.call.find("guess") == std::string::npos &&
                        given.keeps_to_interval())
                        return true;
                    // The threshold of a mirrored f is met from the other end, where f may be zero.
                    if (given.call == "threshold" && x_scale < 0 &&
                        (posed_.f(posed_.upper) == 0 || posed_.f(posed_.lower) == 0))
                        return true;
                    for (T& root : given.roots) root /= x_scale;
                    std::sort(given.roots.begin(), given.roots.end());
                    const auto are_same = [&](T a, T b) {
                        return a == b || (known_.is_root(a, {}) && known_.is_root(b, {}));
                    };
                    return given.status == plain.status &&
                           (!given.has_converged() ||
                            std::equal(given.roots.begin(), given.roots.end(), plain.roots.begin(),
                                       plain.roots.end(), are_same));
                });
    }

    /// The root that a bracket proves is in the complete list of any interval around it.
    void check_agreement() {
        if (!has_room()) return;
        const auto reach = [&] {
            return static_cast<double>(std::abs(root_) / room_) * random_.log_uniform(0.01, 4);
        };
        posed_problem<T> around = posed_;
        around.lower = off_root(-reach());
        around.upper = off_root(reach());
        begin(around, "");
        const gensec::result<T> proof = calls(posed_).bracket();
        for (const answer<T>& list : listed(around))
            if (proof && list.has_converged()) count("agreement", list, holds_root(list));
    }

    /// A factor that takes f out of T's range away from the root makes no other root, and hides
    /// none from a list that claims to be complete.
    void check_range() {
        if (!has_room()) return;
        const T sign = T(2 * random_.integer(0, 1) - 1);
        const T width = room_ * static_cast<T>(random_.uniform(0.3, 1)) /
                        std::sqrt(std::log(std::numeric_limits<T>::max()));
        posed_problem<T> posed = posed_;
        posed.lower = off_root(-0.95);
        posed.upper = off_root(0.9);
        posed.f = [=, f = posed_.f, root = root_](T x) {
            return f(x) * std::exp(sign * problems::squared((x - root) / width));
        };
        begin(posed, text_of(", times exp(", sign, " (x - root)^2 / ", width, "^2)"));
        for (const answer<T>& given : every_call(posed)) {
            // A zero at the lower end is a threshold by definition.
            if (given.call == "threshold" && posed.f(posed.lower) == 0) continue;
            // A call with no interval cannot tell a zero from a zero function, unless it chances on
            // f's values.
            if (!given.keeps_to_interval() &&
                given.roots[0] == (given.call == "guess" ? posed.guess : posed.second) &&
                posed.f(given.roots[0]) == 0)
                continue;
            const auto is_root = [&](T x) {
                return known_.is_root(x, {}) || (!given.keeps_to_interval() && posed.f(x) != 0);
            };
            const bool is_right = !given.roots.empty() &&
                                  std::all_of(given.roots.begin(), given.roots.end(), is_root);
            count("range", given,
                  given.has_converged()
                      ? is_right
                      : given.status != gensec::status::pole || !given.keeps_to_interval());
        }
    }

private:
    /// Says whether the root is clear of 0 and of both ends, by more than its noise.
    [[nodiscard]] bool has_room() const { return room_ > 0 && !known_.is_root(off_root(0.01), {}); }
    [[nodiscard]] T off_root(double share) const { return root_ + room_ * static_cast<T>(share); }
    [[nodiscard]] T size_at(double share) const { return std::abs(posed_.f(off_root(share))); }

    [[nodiscard]] bool holds_root(const answer<T>& given) const {
        return std::any_of(given.roots.begin(), given.roots.end(), [&](T x) {
            return known_.is_root(x, {}) && std::abs(x - root_) < room_ / 2;
        });
    }

    void begin(const posed_problem<T>& posed, const std::string& change) {
        counts_.begin(text_of(name_, " with the root ", root_, " from ", posed.guess, " and ",
                              posed.second, " in [", posed.lower, ", ", posed.upper,
                              "], tolerances ", posed.wanted.abs_tol, ' ', posed.wanted.rel_tol,
                              ' ', posed.wanted.f_tol, change));
    }

    void count(const std::string& law, const answer<T>& given, bool holds) {
        counts_.count("law of " + law + ", " + given.call, !holds, given);
    }

    /// Asks `holds(before, after)` of each call, on the problem as drawn and as changed.
    template <class Holds>
    void compare(const std::string& law, const posed_problem<T>& changed, Holds holds) {
        const std::vector<answer<T>> before = every_call(posed_);
        const std::vector<answer<T>> after = every_call(changed);
        for (std::size_t i = 0; i < after.size(); ++i)
            count(law, after[i], holds(before[i], after[i]));
    }

    checked_calls<T> calls(const posed_problem<T>& posed) {
        return {counts_, posed.f, posed.lower, posed.upper, posed.wanted};
    }

    static answer<T> from(const char* call, const gensec::result<T>& r) {
        return {call, r.status, {r.root}};
    }

    static answer<T> from(const char* call, const gensec::root_list<T>& list) {
        answer<T> given{call, list.status, {}};
        for (const gensec::result<T>& r : list) given.roots.push_back(r.root);
        return given;
    }

    std::array<answer<T>, 2> listed(const posed_problem<T>& posed) {
        return {from("list", calls(posed).all_roots()),
                from("scan", calls(posed).in_order(posed.is_mirrored))};
    }

    std::vector<answer<T>> from_guess(const posed_problem<T>& posed) {
        checked_calls<T> unbounded(counts_, posed.f, -problems::infinity_in<T>,
                                   problems::infinity_in<T>, posed.wanted);
        return {from("guess in a bracket", calls(posed).guess_in_bracket(posed.guess)),
                from("guess within bounds", calls(posed).guess_within_bounds(posed.guess)),
                from("guess", unbounded.guess_within_bounds(posed.guess)),
                from("plain iteration", unbounded.plain_iteration(posed.second, posed.guess))};
    }

    std::vector<answer<T>> every_call(const posed_problem<T>& posed) {
        std::vector<answer<T>> all = from_guess(posed);
        checked_calls<T> within = calls(posed);
        all.push_back(from("bracket", within.bracket()));
        all.push_back(from("ask and tell", within.ask_and_tell()));
        if (std::isfinite(posed.upper - posed.lower))
            all.push_back(from("samples", within.samples()));
        all.push_back(from("threshold", within.threshold()));
        all.push_back(from("tracker", within.tracker(posed.neighbour)));
#ifdef GENSEC_TEST_BATCH
        all.push_back(from("batch", within.batch()));
#endif
        for (const answer<T>& list : listed(posed)) all.push_back(list);
        return all;
    }

    tally& counts_;
    problems::random_source& random_;
    std::string name_;
    const known_equation<T>& known_;
    T root_;
    T room_; // The root is this far from 0 or from the nearer end.
    posed_problem<T> posed_;
};

/// Checks one law on a new equation of each family.
template <class T>
void check_law(void (law_census<T>::*law)(), tally& counts, problems::random_source& random) {
    problems::for_each_typed_family(drawing<T>(random, [&](const drawn_equation<T>& drawn) {
        (law_census<T>(counts, random, drawn).*law)();
    }));
}

template <class T> void check_laws(tally& counts, problems::random_source& random) {
    using laws = law_census<T>;
    for (const auto law : {&laws::check_nearness, &laws::check_tolerance, &laws::check_units,
                           &laws::check_agreement, &laws::check_range})
        check_law<T>(law, counts, random);
}

} // namespace faults
