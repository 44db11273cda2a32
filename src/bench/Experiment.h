// What `gpgpu bench` measures. Every experiment checks its results before it times them, and throws WrongResult.
#pragma once

#include "base/Timing.h"
#include "compute/Devices.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

/// A table of measurements, which the report also draws.
struct Chart {
    enum Kind { Bars, Lines, LogLines };

    std::string title;
    std::string lesson; ///< what to look for
    Kind kind = Bars;
    std::string rowLabel;
    std::string unit;
    std::vector<std::string> rows = {};
    std::vector<std::string> series = {};
    std::vector<std::vector<std::optional<double>>> values = {}; ///< by row, then by series

    /// Adds the row and the series if they are new.
    void Set(const std::string& row, const std::string& seriesName, double value);
    std::optional<double> At(std::size_t row, std::size_t column) const {
        return column < values[row].size() ? values[row][column] : std::nullopt;
    }
};

struct BenchSettings {
    Device device;
    bool full = false;
};

struct Experiment {
    std::string name;
    std::vector<Chart> (*run)(const BenchSettings&);
};

/// The median of what `measure` returns, in milliseconds, over as many calls as a short time allows. Warm up first.
double MedianOfRuns(const BenchSettings& settings, const std::function<double()>& measure);
double MedianTime(const BenchSettings& settings, const std::function<void()>& work);

/// Throws WrongResult unless the two agree within `tolerance` everywhere.
void VerifyClose(const std::string& what, const std::vector<float>& found, const std::vector<float>& expected,
                 double tolerance);

// LabExperiments.cpp
std::vector<Chart> PlainAgainstTuned(const BenchSettings& settings);
std::vector<Chart> ParticlesAgainstCount(const BenchSettings& settings);
std::vector<Chart> WorkGroupSizes(const BenchSettings& settings);
// Ladders.cpp
std::vector<Chart> Ladders(const BenchSettings& settings);
// NoiseExperiments.cpp
std::vector<Chart> Schedulers(const BenchSettings& settings);
std::vector<Chart> CostAgainstDimension(const BenchSettings& settings);
std::vector<Chart> StoreLimit(const BenchSettings& settings);

} // namespace gpgpu
