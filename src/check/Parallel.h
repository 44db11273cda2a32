// Checks run in child processes, so several can wait side by side.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <future>
#include <thread>
#include <vector>

namespace gpgpu {

/// Calls `work` for each index below `count`, on `jobs` threads, or one for each core if that is 0. After an exception
/// no more is begun, and it is thrown on.
inline void InParallel(std::size_t count, std::size_t jobs, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::vector<std::future<void>> workers(
        std::min<std::size_t>(jobs != 0 ? jobs : std::max(std::thread::hardware_concurrency(), 1U), count));
    for (std::future<void>& worker : workers)
        worker = std::async(std::launch::async, [&] {
            try {
                for (std::size_t i = next++; i < count; i = next++)
                    work(i);
            } catch (...) {
                next = count;
                throw;
            }
        });
    for (std::future<void>& worker : workers)
        worker.get();
}

} // namespace gpgpu
