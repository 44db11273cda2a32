// What `gpgpu trace` has learnt of a program, for a person and for a script.
#pragma once

#include "cli/Json.h"
#include "files/ScratchFolder.h"
#include "platform/Platform.h"
#include "trace/Findings.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {

struct TimeShare {
    std::string what;
    double milliseconds = 0;
    trace::Activity colour = trace::Activity::SetUp;
    bool own = false; ///< outside OpenCL
};

struct TraceReport {
    std::string command;
    platform::Ending ending;
    std::int64_t begin = 0; ///< in nanoseconds
    std::int64_t end = 0;

    std::vector<trace::Finding> findings; ///< of all its processes
    std::size_t processes = 0;            ///< that made OpenCL calls
    std::uint64_t lostFindings = 0;
    std::unique_ptr<trace::Record> record; ///< of the busiest one; null if there is none

    /// Reads what the program's processes have left in `folder`.
    void Read(const ScratchFolder& folder);

    std::size_t Count(trace::Severity severity) const;
    /// "1 error, 2 warnings".
    std::string Summary() const;
    /// The host's time, the largest share first.
    std::vector<TimeShare> Shares() const;
    /// Those of the record, checked: the program may have written over them.
    std::vector<trace::Record::Total> Totals() const;

    void Print() const;
    Json AsJson() const;
    std::string AsHtml() const;
};

const char* NameOf(trace::Severity severity);
const char* NameOf(trace::Activity activity);
/// "0.35 ms" or "1.2 s".
std::string DescribeTime(double milliseconds);

} // namespace gpgpu
