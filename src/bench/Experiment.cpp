#include "bench/Experiment.h"

#include "harness/Harness.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gpgpu {

void Chart::Set(const std::string& row, const std::string& seriesName, double value) {
    const auto indexIn = [](std::vector<std::string>& names, const std::string& name) {
        const auto index = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
        if (index == names.size())
            names.push_back(name);
        return index;
    };
    const std::size_t down = indexIn(rows, row);
    const std::size_t across = indexIn(series, seriesName);
    values.resize(rows.size());
    values[down].resize(series.size());
    values[down][across] = value;
}

double MedianOfRuns(const BenchSettings& settings, const std::function<double()>& measure) {
    const double budget = settings.full ? 1000 : 100;
    std::vector<double> times;
    for (const Stopwatch total; times.size() < 101 && total.Milliseconds() < (times.size() < 3 ? 4 * budget : budget);)
        times.push_back(measure());
    return Median(times);
}

double MedianTime(const BenchSettings& settings, const std::function<void()>& work) {
    return MedianOfRuns(settings, [&] {
        const Stopwatch stopwatch;
        work();
        return stopwatch.Milliseconds();
    });
}

void VerifyClose(const std::string& what, const std::vector<float>& found, const std::vector<float>& expected,
                 double tolerance) {
    for (std::size_t i = 0; i < expected.size(); i++)
        if (!(std::abs(found.at(i) - expected[i]) <= tolerance))
            throw WrongResult(
                fmt::format("{}: value {} is {} and should be {}, so its time would mean nothing; try another --device",
                            what, i, found[i], expected[i]));
}

} // namespace gpgpu
