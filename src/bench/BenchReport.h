// The measurements as text, JSON, CSV and a page with charts.
#pragma once

#include "bench/Experiment.h"
#include "cli/Json.h"

#include <string>
#include <utility>
#include <vector>

namespace gpgpu {

/// Three significant digits, and no exponent.
std::string Rounded(double value);
std::string AsText(const Chart& chart);

struct BenchReport {
    std::vector<std::string> machine; ///< a line for each device, and one for the host
    bool full = false;
    std::vector<std::pair<std::string, Chart>> charts; ///< each with its experiment's name

    Json AsJson() const;
    /// One measurement in each row.
    std::string AsCsv() const;
    /// Self-contained: no script, font or picture from elsewhere.
    std::string AsHtml() const;
};

} // namespace gpgpu
