#include "check/TraceReport.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <tuple>
#include <utility>

namespace gpgpu {
namespace {

using trace::Activity;
using trace::Severity;

double MillisecondsOf(std::int64_t nanoseconds) {
    return static_cast<double>(nanoseconds) / 1e6;
}

std::string ExplainCrash(const trace::Record& record, bool afterError) {
    const std::string call = record.running.Get();
    const std::string kernel = record.lastKernel.Get();
    const std::string facts = "the program crashed" + (call.empty() ? "" : " while it was in " + call) + '.';
    if (afterError)
        return facts + " That may follow from the errors above, so mend those first.";
    if (call.empty())
        return facts + " The cause is unknown.";
    const bool transfers = call.ends_with("ReadBuffer") || call.ends_with("WriteBuffer");
    return fmt::format(
        "{}{}{}", facts, transfers ? " The host's pointer may be wrong, or its memory too small." : "",
        kernel.empty()
            ? ""
            : fmt::format(" On a CPU, a kernel that goes outside a buffer can cause this{}; the latest was {}.",
                          transfers ? " too" : "", kernel));
}

} // namespace

const char* NameOf(Severity severity) {
    constexpr std::array names = {"error", "warning", "advice"};
    return names.at(static_cast<std::size_t>(severity));
}

const char* NameOf(Activity activity) {
    constexpr std::array names = {"set-up", "build",  "allocation", "upload",    "download",
                                  "copy",   "launch", "wait",       "inspection"};
    return names.at(static_cast<std::size_t>(activity));
}

std::string DescribeTime(double milliseconds) {
    return milliseconds >= 999.5 ? fmt::format("{:.{}f} s", milliseconds / 1000, milliseconds < 1e4 ? 2 : 1)
                                 : fmt::format("{:.{}f} ms", milliseconds,
                                               milliseconds < 0.1  ? 3
                                               : milliseconds < 10 ? 2
                                                                   : 0);
}

void TraceReport::Read(const ScratchFolder& folder) {
    std::vector<Path> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path))
        files.emplace_back(entry.path());
    std::sort(files.begin(), files.end());
    for (const Path& file : files) {
        const std::string bytes = ReadBytes(file, 2 * sizeof(trace::Record));
        if (bytes.size() != sizeof(trace::Record))
            continue;
        auto read = std::make_unique<trace::Record>();
        std::memcpy(read.get(), bytes.data(), bytes.size());
        processes++;
        lostFindings += read->lostFindings;
        for (const trace::Finding& finding :
             trace::ReadFindings(*read, ending.kind == platform::Ending::Kind::Exited)) {
            const auto same = std::find_if(findings.begin(), findings.end(), [&](const trace::Finding& other) {
                return other.message == finding.message;
            });
            if (same != findings.end())
                same->times += finding.times;
            else
                findings.push_back(finding);
        }
        if (!record || read->spanCount > record->spanCount)
            record = std::move(read);
    }
    // C++ aborts over an exception that nobody catches, and the error before it says all there is to say about that.
    constexpr int aborted = 128 + 6;
    const bool afterError = Count(Severity::Error) > 0;
    if (ending.kind == platform::Ending::Kind::Crashed && ending.status != aborted)
        findings.push_back({"crash", Severity::Error, record ? record->running.Get() : "",
                            record ? ExplainCrash(*record, afterError) : "the program crashed."});
    else if (ending.kind == platform::Ending::Kind::Crashed && !afterError)
        findings.push_back({"crash", Severity::Error, "",
                            "the program aborted, as it does over a failed assertion, an exception that nobody "
                            "catches, or damaged memory."});
    std::stable_sort(findings.begin(), findings.end(),
                     [](const auto& left, const auto& right) { return left.severity < right.severity; });
}

std::size_t TraceReport::Count(Severity severity) const {
    return std::count_if(findings.begin(), findings.end(),
                         [&](const trace::Finding& finding) { return finding.severity == severity; });
}

std::string TraceReport::Summary() const {
    std::vector<std::string> parts;
    for (const auto& [severity, one, many] : {std::tuple{Severity::Error, "error", "errors"},
                                              {Severity::Warning, "warning", "warnings"},
                                              {Severity::Advice, "piece of advice", "pieces of advice"}})
        if (const std::size_t count = Count(severity); count > 0)
            parts.push_back(fmt::format("{} {}", count, count == 1 ? one : many));
    std::string summary = !parts.empty() ? Join(parts) : record ? "no mistake found" : "no OpenCL call was seen";
    if (lostFindings > 0)
        summary += ", and more than there is room for";
    if (ending.kind == platform::Ending::Kind::Interrupted)
        return summary + "; the program was stopped";
    return ending.kind == platform::Ending::Kind::Exited && ending.status != 0
               ? fmt::format("{}; the program's exit status was {}", summary, ending.status)
               : summary;
}

std::vector<trace::Record::Total> TraceReport::Totals() const {
    if (!record)
        return {};
    std::vector<trace::Record::Total> totals(record->totals.begin(),
                                             record->totals.begin() +
                                                 std::min<std::size_t>(record->totalCount, record->totals.size()));
    for (trace::Record::Total& total : totals)
        total.activity = std::min(total.activity, Activity::Inspect);
    return totals;
}

std::vector<TimeShare> TraceReport::Shares() const {
    std::vector<TimeShare> shares = {{"setting up and allocating", 0, Activity::SetUp},
                                     {"building kernels", 0, Activity::Build},
                                     {"uploading", 0, Activity::Upload},
                                     {"downloading", 0, Activity::Download},
                                     {"queueing work", 0, Activity::Launch},
                                     {"waiting for the device", 0, Activity::Wait},
                                     {"first launches, which the trace waits for and inspects", 0, Activity::Inspect}};
    const auto add = [&](Activity activity, std::int64_t nanoseconds) {
        const Activity row = activity == Activity::Allocate ? Activity::SetUp
                             : activity == Activity::Copy   ? Activity::Launch
                                                            : activity;
        for (TimeShare& share : shares)
            share.milliseconds += share.colour == row ? MillisecondsOf(nanoseconds) : 0;
    };
    std::int64_t inCalls = 0;
    for (const trace::Record::Total& total : Totals()) {
        add(total.activity, total.host - total.waiting);
        add(Activity::Wait, total.waiting);
        inCalls += total.host;
    }
    shares.push_back({processes > 1 ? "its own code, loading the drivers, and the other processes"
                                    : "the program's own code, and loading the drivers",
                      MillisecondsOf(end - begin - inCalls), Activity::SetUp, true});
    std::erase_if(shares, [](const TimeShare& share) { return share.milliseconds <= 0; });
    std::stable_sort(shares.begin(), shares.end(), [](const TimeShare& left, const TimeShare& right) {
        return left.milliseconds > right.milliseconds;
    });
    return shares;
}

void TraceReport::Print() const {
    Say("gpgpu trace: " + Summary());
    for (const trace::Finding& finding : findings) {
        Say(fmt::format("{} [{}]{}{}", NameOf(finding.severity), finding.kind,
                        finding.call.empty() ? "" : " in " + finding.call,
                        finding.times > 1 ? fmt::format(", seen {} times", finding.times) : ""));
        Say("    " + ReplaceAll(ReplaceAll(finding.message, ". ", ".\n"), "\n", "\n    "));
    }
    if (const std::vector<TimeShare> shares = Shares(); record && !shares.empty())
        Say(fmt::format("It ran for {}. The largest part, {}, went to {}.", DescribeTime(MillisecondsOf(end - begin)),
                        DescribeTime(shares[0].milliseconds), shares[0].what));
}

Json TraceReport::AsJson() const {
    Json::List listed;
    for (const trace::Finding& finding : findings)
        listed.push_back(Json::Object({{"kind", finding.kind},
                                       {"severity", NameOf(finding.severity)},
                                       {"call", finding.call},
                                       {"message", finding.message},
                                       {"times", finding.times}}));
    Json::List totals;
    for (const trace::Record::Total& total : Totals())
        totals.push_back(Json::Object({{"activity", NameOf(total.activity)},
                                       {"name", total.name.Get()},
                                       {"calls", total.count},
                                       {"bytes", total.bytes},
                                       {"host_ms", MillisecondsOf(total.host)},
                                       {"device_ms", MillisecondsOf(total.device)}}));
    return Json::Object({{"command", command},
                         {"exit_status", ending.status},
                         {"traced", record != nullptr},
                         {"findings", listed},
                         {"run_ms", MillisecondsOf(end - begin)},
                         {"totals", totals}});
}

} // namespace gpgpu
