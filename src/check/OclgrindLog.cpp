#include "check/OclgrindLog.h"

#include "base/Strings.h"

#include <fmt/format.h>

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

/// A headline, and the indented lines below it.
struct Finding {
    std::string_view headline;
    std::set<std::int64_t> lines;
    std::string file;
};

std::vector<Finding> FindingsIn(std::string_view log) {
    std::vector<Finding> findings;
    for (const std::string_view line : Split(log, '\n')) {
        if (!line.empty() && line[0] != '\t' && line[0] != ' ')
            findings.push_back({line, {}, {}});
        // "At line 12 (column 5) of Kernel.cl:"
        const std::string_view text = Trim(line);
        if (findings.empty() || !text.starts_with("At line ") || text.find(" of ") == std::string_view::npos)
            continue;
        if (const std::int64_t number = ParseInteger(Split(text, ' ')[2]).value_or(0); number > 0)
            findings.back().lines.insert(number);
        findings.back().file =
            Path(text.substr(text.find(" of ") + 4, text.size() - text.find(" of ") - 5)).filename().string();
    }
    return findings;
}

std::string PlaceOf(const Finding& finding) {
    std::vector<std::string> numbers;
    for (const std::int64_t line : finding.lines)
        numbers.push_back(std::to_string(line));
    return numbers.empty() ? "" : fmt::format(" at line {} of {}", Join(numbers, " and line "), finding.file);
}

} // namespace

std::string CauseFromUninitialized(std::string_view log) {
    for (const Finding& finding : FindingsIn(log))
        if (Lower(finding.headline).find("uninitialized") != std::string::npos)
            return fmt::format("Oclgrind found that what is used{} comes from a place that nothing has written. Local "
                               "memory and private variables do not start at 0.",
                               PlaceOf(finding));
    return "";
}

Verdict JudgeOclgrindLog(std::string_view log, bool globalRacesAllowed) {
    std::vector<std::string> faults;
    std::string remark;
    std::set<std::string> causes;
    for (const Finding& finding : FindingsIn(log)) {
        const auto mentions = [&](std::string_view words) {
            return finding.headline.find(words) != std::string_view::npos;
        };
        const auto add = [&](const std::string& what, const std::string& cause) {
            if (!causes.contains(what + PlaceOf(finding)) && causes.insert(cause).second) {
                causes.insert(what + PlaceOf(finding));
                faults.push_back(fmt::format("{}{}. {}", what, PlaceOf(finding), cause));
            }
        };
        if (mentions("Read-write data race at global") && globalRacesAllowed)
            remark = fmt::format(
                "updating in place is a race{}: some neighbours are seen before their move and some after. The "
                "handout allows it; nextPositions and nextVelocities would make runs repeat exactly",
                PlaceOf(finding));
        else if (mentions("Write-write data race"))
            add(mentions("at local") ? "a data race in local memory" : "a data race in global memory",
                "Several work-items write to the same element, with nothing to say which comes last. Either an index "
                "is wrong, or it takes an atomic function.");
        else if (mentions("data race at local"))
            add("a data race in local memory",
                "A barrier is missing between one work-item's write and another's use of it.");
        else if (mentions("data race"))
            add("a data race in global memory",
                "One work-item reads what another writes. Within a group that takes a barrier with "
                "CLK_GLOBAL_MEM_FENCE, and between groups it cannot be made safe. A counter that they share takes an "
                "atomic function.");
        else if (mentions("divergence"))
            add(divergentBarrier,
                "Not every work-item of the group reaches it, because of an early return or an if around it.");
        else if (mentions("Invalid read") || mentions("Invalid write") || mentions("exceeds"))
            add(mentions("Invalid write") ? "a write out of bounds" : "an access out of bounds",
                "An index goes outside its buffer or array.");
    }
    if (!faults.empty())
        return {Verdict::Failed, "Oclgrind found " + Join(faults, " It also found ")};
    return remark.empty() ? Verdict{Verdict::Passed, "Oclgrind found no race, divergent barrier or bad access"}
                          : Verdict{Verdict::Remark, remark};
}

} // namespace gpgpu
