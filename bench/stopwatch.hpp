// Times jobs with Google Benchmark, and keeps the best time of each so that ratios can be printed.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

namespace bench {

/// The machine is noisy, so the repetitions of all jobs are shuffled together and the least is
/// kept.
class stopwatch : public benchmark::BenchmarkReporter {
public:
    explicit stopwatch(int repetitions) : repetitions_(repetitions) {}

    /// `job` does `items` pieces of work.
    template <class Job> void add(const std::string& name, std::size_t items, Job job) {
        constexpr double seconds_a_repetition = 0.02;
        items_[name] = static_cast<double>(items);
        benchmark::RegisterBenchmark(name.c_str(),
                                     [job](benchmark::State& state) mutable {
                                         for ([[maybe_unused]] const auto iteration : state) {
                                             job();
                                             benchmark::ClobberMemory();
                                         }
                                     })
            ->MinTime(seconds_a_repetition)
            ->Repetitions(repetitions_)
            ->UseRealTime();
    }

    void run() {
        std::fflush(stdout); // keeps the tables and the progress in order
        std::string program = "bench";
        std::string shuffle = "--benchmark_enable_random_interleaving=true";
        std::array<char*, 2> arguments{program.data(), shuffle.data()};
        int count = 2;
        benchmark::Initialize(&count, arguments.data());
        benchmark::RunSpecifiedBenchmarks(this);
        benchmark::ClearRegisteredBenchmarks();
        std::fputs("\n", stderr);
    }

    /// Nanoseconds for one piece of work.
    [[nodiscard]] double operator[](const std::string& name) const { return best_.at(name); }

    bool ReportContext(const Context& /*context*/) override {
        std::fprintf(stderr, "timing %zu jobs, %d times each ", items_.size(), repetitions_);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& each : runs) {
            if (each.run_type != Run::RT_Iteration) continue;
            const std::string& name = each.run_name.function_name;
            const double time = each.real_accumulated_time * 1e9 /
                                static_cast<double>(each.iterations) / items_.at(name);
            const auto place = best_.emplace(name, time).first;
            place->second = std::min(place->second, time);
        }
        if (runs.front().run_type == Run::RT_Iteration) std::fputs(".", stderr);
    }

private:
    int repetitions_;
    std::map<std::string, double> items_;
    std::map<std::string, double> best_;
};

} // namespace bench
