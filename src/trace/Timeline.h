// Where the time goes: totals over the whole run, and the first and the latest calls one by one.
#pragma once

#include "trace/Record.h"

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace gpgpu::trace {

class Timeline {
public:
    /// What Add() has stored, for the device's times to be added to later.
    struct Entry {
        std::uint64_t span = 0;
        std::uint32_t total = 0;
        std::int64_t begin = 0;
        const void* queue = nullptr;
        std::int64_t blocked = 0; ///< how long the call lasted, if it was a blocking transfer
    };

    explicit Timeline(Record& record) : record(record) {}

    Entry Add(Activity activity, std::string_view name, std::uint64_t bytes, std::int64_t begin, std::int64_t end);
    /// By the device's own clock.
    void AddDeviceTimes(const Entry& entry, std::int64_t queued, std::int64_t start, std::int64_t end);

private:
    std::uint32_t TotalFor(Activity activity, std::string_view name);

    Record& record;
    const void* clockQueue = nullptr;
    std::int64_t clockOffset = 0; ///< from the clock of that queue's device to the host's
    std::array<std::map<std::string, std::uint32_t, std::less<>>, activityCount> totals;
};

} // namespace gpgpu::trace
