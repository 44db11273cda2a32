// Timing two or more contenders fairly on a machine whose speed drifts: in turns, and by the median.
#pragma once

#include "base/Timing.h"

#include <algorithm>
#include <atomic>
#include <barrier>
#include <functional>
#include <thread>
#include <utility>
#include <vector>

namespace gpgpu {

using Contender = std::function<void()>;

/// Median milliseconds for each, over at least 9 rounds and 2 seconds, after a warm-up.
inline std::vector<double> Race(const std::vector<Contender>& contenders) {
    for (const Contender& contender : contenders)
        contender();
    std::vector<std::vector<double>> times(contenders.size());
    for (const Stopwatch total; times[0].size() < 9 || total.Milliseconds() < 2000;)
        for (std::size_t i = 0; i < contenders.size(); i++) {
            const Stopwatch stopwatch;
            contenders[i]();
            times[i].push_back(stopwatch.Milliseconds());
        }
    std::vector<double> medians(times.size());
    std::transform(times.begin(), times.end(), medians.begin(), Median);
    return medians;
}

/// Threads for the peers, which have none of their own. They sleep between jobs, as a driver's do; OpenMP's would spin
/// through the next contender's turn.
class Pool {
public:
    explicit Pool(unsigned threads) : gate(threads) {
        for (unsigned i = 1; i < threads; i++)
            helpers.emplace_back([this] {
                for (gate.arrive_and_wait(); job; gate.arrive_and_wait())
                    Work();
            });
    }

    ~Pool() {
        job = nullptr;
        gate.arrive_and_wait();
    }
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    void ForEach(int count, std::function<void(int)> part) {
        job = std::move(part);
        remaining = count;
        gate.arrive_and_wait();
        Work();
    }

private:
    void Work() {
        for (int part = --remaining; part >= 0; part = --remaining)
            job(part);
        gate.arrive_and_wait();
    }

    std::barrier<> gate;
    std::function<void(int)> job;
    std::atomic<int> remaining = 0;
    std::vector<std::jthread> helpers;
};

} // namespace gpgpu
