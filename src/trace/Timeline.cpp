#include "trace/Timeline.h"

#include <algorithm>
#include <utility>

namespace gpgpu::trace {

std::uint32_t Timeline::TotalFor(Activity activity, std::string_view name) {
    auto& named = totals[static_cast<std::size_t>(activity)];
    if (const auto known = named.find(name); known != named.end())
        return known->second;
    // The last few rows are for whatever has found no room under its own name.
    if (constexpr std::string_view others = "others";
        record.totalCount + activityCount >= record.totals.size() && name != others)
        return TotalFor(activity, others);
    const auto index = static_cast<std::uint32_t>(record.totalCount);
    record.totals.at(index).activity = activity;
    record.totals.at(index).name.Set(name);
    record.totalCount++;
    return named[std::string(name)] = index;
}

Timeline::Entry Timeline::Add(Activity activity, std::string_view name, std::uint64_t bytes, std::int64_t begin,
                              std::int64_t end) {
    const Entry entry = {record.spanCount, TotalFor(activity, name), begin};
    Record::Total& total = record.totals[entry.total];
    total.count++;
    total.bytes += bytes;
    total.host += end - begin;
    record.spans[Record::SlotOf(entry.span)] = {entry.total, bytes, begin, end, 0, 0};
    record.spanCount++;
    return entry;
}

void Timeline::AddDeviceTimes(const Entry& entry, std::int64_t queued, std::int64_t start, std::int64_t end) {
    // A command is queued a little after its call begins. The least such lag is the best guess, until the clocks drift.
    constexpr std::int64_t drift = 1'000'000;
    const std::int64_t offset = entry.begin - queued;
    if (std::exchange(clockQueue, entry.queue) != entry.queue || offset > clockOffset || offset < clockOffset - drift)
        clockOffset = offset;
    const std::int64_t delay = start + clockOffset - entry.begin;
    const std::int64_t duration = end - start;
    record.totals[entry.total].device += duration;
    record.totals[entry.total].waiting += std::min(delay, entry.blocked);
    if (entry.span < Record::keptSpans || entry.span + Record::keptSpans >= record.spanCount) {
        Record::Span& span = record.spans[Record::SlotOf(entry.span)];
        span.deviceBegin = entry.begin + delay;
        span.deviceEnd = span.deviceBegin + duration;
    }
}

} // namespace gpgpu::trace
