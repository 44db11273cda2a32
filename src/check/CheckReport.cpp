#include "check/CheckReport.h"

#include "base/Strings.h"
#include "cli/Console.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace gpgpu {
namespace {

/// A spreadsheet runs a cell that starts like a formula, even a quoted one, unless an apostrophe comes first.
std::string CsvCell(const std::string& text) {
    const std::string line = ReplaceAll(Printable(text), "\n", " ");
    const bool formula = Trim(line).find_first_of("=+-@") == 0;
    return (formula ? "\"'" : "\"") + ReplaceAll(line, "\"", "\"\"") + '"';
}

} // namespace

void PrintReport(const FileReport& report, bool brief) {
    const bool passed = report.Passed();
    Say(report.file + (report.lab.empty() ? ": " : " (" + report.lab + "): "),
        passed                ? "passed"
        : report.WasChecked() ? "failed"
                              : "not checked",
        passed ? Tint::Green : Tint::Red, "");
    constexpr std::array marks = {"ok  ", "FAIL", "note", "skip"};
    constexpr std::array tints = {Tint::Green, Tint::Red, Tint::Yellow, Tint::Yellow};
    for (const auto& [name, verdict] : report.checks) {
        // A failure's cause goes on a line of its own.
        const std::string message = verdict.status == Verdict::Failed && name != buildStage && name != bindStage
                                        ? ReplaceAll(verdict.message, ". ", ".\n")
                                        : verdict.message;
        if (!brief || verdict.status != Verdict::Passed)
            Say("  ", marks[verdict.status], tints[verdict.status],
                fmt::format(" {}: {}", name, ReplaceAll(Printable(message), "\n", "\n       ")));
    }
    if (!brief && !report.waiting.empty())
        Say("  Not checked yet: " + Join(report.waiting));
}

Json ReportsAsJson(const std::vector<FileReport>& reports) {
    constexpr std::array statuses = {"passed", "failed", "note", "skipped"};
    Json::List files;
    for (const FileReport& report : reports) {
        Json::List checks;
        for (const auto& [name, verdict] : report.checks)
            checks.push_back(Json::Object({{"name", name},
                                           {"passed", verdict.status != Verdict::Failed},
                                           {"status", statuses[verdict.status]},
                                           {"message", verdict.message}}));
        files.push_back(Json::Object({{"file", report.file},
                                      {"lab", report.lab.empty() ? Json() : report.lab},
                                      {"device", report.device.empty() ? Json() : report.device},
                                      {"passed", report.Passed()},
                                      {"checks", checks},
                                      {"waiting", report.waiting}}));
    }
    return files;
}

std::string ReportsAsCsv(const std::vector<FileReport>& reports) {
    std::string csv = "file,lab,passed,checks_passed,checks_failed,checks_waiting,first_failure,message\r\n";
    for (const FileReport& report : reports) {
        const auto count = [&](Verdict::Status status) {
            return std::count_if(report.checks.begin(), report.checks.end(),
                                 [&](const CheckResult& check) { return check.verdict.status == status; });
        };
        const CheckResult* failure = report.FirstFailure();
        csv += fmt::format("{},{},{},{},{},{},{},{}\r\n", CsvCell(report.file), report.lab, report.Passed(),
                           count(Verdict::Passed) + count(Verdict::Remark), count(Verdict::Failed),
                           report.waiting.size(), failure != nullptr ? failure->name : "",
                           CsvCell(failure != nullptr    ? failure->verdict.message
                                   : report.WasChecked() ? ""
                                                         : report.Obstacle()->verdict.message));
    }
    // Excel takes a file for UTF-8 only if it starts with this mark.
    const bool ascii = std::all_of(csv.begin(), csv.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
    return ascii ? csv : "\xEF\xBB\xBF" + csv;
}

} // namespace gpgpu
