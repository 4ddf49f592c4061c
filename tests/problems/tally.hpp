// Counts faults by kind.
#pragma once

#include "function.hpp"

#include <algorithm>
#include <map>
#include <sstream>
#include <string>
#include <utility>

namespace faults {

struct rate {
    int faults = 0;
    int cases = 0;
    long long calls = 0; ///< of f, over all the cases

    [[nodiscard]] double percent() const { return 100.0 * faults / std::max(cases, 1); }
    [[nodiscard]] double mean_calls() const {
        return static_cast<double>(calls) / std::max(cases, 1);
    }
};

/// The parts as a stream prints them, with all the digits of a double.
template <class... Parts> std::string text_of(const Parts&... parts) {
    std::ostringstream out;
    out.precision(17);
    (out << ... << parts);
    return out.str();
}

class tally {
public:
    /// `report` is given a line about each fault: its kind, the problem and the outcome, between
    /// tabs.
    explicit tally(problems::function<void(const std::string&)> report)
        : report_(std::move(report)) {}

    [[nodiscard]] const std::map<std::string, rate>& rates() const { return rates_; }

    /// Names the problem that the next counts concern.
    void begin(std::string problem) { problem_ = std::move(problem); }

    template <class Outcome>
    void count(const std::string& kind, bool is_fault, const Outcome& outcome, int calls = 0) {
        rate& own = rates_[kind];
        ++own.cases;
        own.calls += calls;
        if (!is_fault) return;
        ++own.faults;
        report_(text_of(kind, '\t', problem_, '\t', outcome));
    }

private:
    problems::function<void(const std::string&)> report_;
    std::map<std::string, rate> rates_;
    std::string problem_;
};

} // namespace faults
