// Time is taken on the host, because some drivers' profiling events return a constant.
#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace gpgpu {

class Stopwatch {
public:
    double Milliseconds() const { return std::chrono::duration<double, std::milli>(Clock::now() - start).count(); }

    /// The milliseconds so far, and starts again.
    double Lap() {
        const double elapsed = Milliseconds();
        start = Clock::now();
        return elapsed;
    }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start = Clock::now();
};

inline double Median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values.at((values.size() - 1) / 2) + values.at(values.size() / 2)) / 2;
}

} // namespace gpgpu
