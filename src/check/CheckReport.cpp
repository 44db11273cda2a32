#include "check/CheckReport.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <system_error>

namespace gpgpu {

/// A spreadsheet runs a cell that starts like a formula, even a quoted one, unless an apostrophe comes first.
std::string CsvCell(const std::string& text) {
    const std::string line = ReplaceAll(Printable(text), "\n", " ");
    const bool formula = Trim(line).find_first_of("=+-@") == 0;
    return (formula ? "\"'" : "\"") + ReplaceAll(line, "\"", "\"\"") + '"';
}

std::string ForSpreadsheets(const std::string& csv) {
    const bool ascii = std::all_of(csv.begin(), csv.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
    return ascii ? csv : "\xEF\xBB\xBF" + csv;
}

// Fields that a zero byte ends: the lab, the device, and a status, a name and a message for each check.
std::string EncodeReport(const FileReport& report) {
    std::vector<std::string> fields = {report.lab, report.device};
    for (const auto& [name, verdict] : report.checks)
        fields.insert(fields.end(), {std::to_string(verdict.status), name, Escaped(verdict.message)});
    for (const std::string& name : report.waiting)
        fields.insert(fields.end(), {"waits", name, ""});
    if (!report.picture.empty())
        fields.insert(fields.end(), {"picture", "", ToBase64(report.picture)});
    fields.emplace_back("end");
    return Join(fields, {"\0", 1});
}

std::optional<FileReport> DecodeReport(std::string_view bytes) {
    const std::vector<std::string_view> fields = Split(bytes, '\0');
    if (fields.size() % 3 != 0 || fields.size() < 6 || fields.back() != "end")
        return std::nullopt;
    FileReport report{"", std::string(fields[0]), std::string(fields[1])};
    for (std::size_t i = 2; i + 1 < fields.size(); i += 3) {
        const std::int64_t status = ParseInteger(fields[i]).value_or(-1);
        if (status >= Verdict::Passed && status <= Verdict::Unchecked)
            report.checks.push_back(
                {std::string(fields[i + 1]), {static_cast<Verdict::Status>(status), std::string(fields[i + 2])}});
        else if (fields[i] == "picture")
            report.picture = FromBase64(fields[i + 2]);
        else
            report.waiting.emplace_back(fields[i + 1]);
    }
    return report;
}

const char* MarkOf(Verdict::Status status) {
    constexpr std::array marks = {"ok", "FAIL", "note", "skip"};
    return marks[status];
}

std::string MessageOf(const CheckResult& check) {
    const bool hasCause = check.verdict.status == Verdict::Failed && check.name != buildStage;
    return hasCause ? ReplaceAll(check.verdict.message, ". ", ".\n") : check.verdict.message;
}

void PrintReport(const FileReport& report, bool brief) {
    const bool passed = report.Passed();
    Say(report.file + (report.lab.empty() ? ": " : " (" + report.lab + "): "),
        passed                ? "passed"
        : report.WasChecked() ? "failed"
                              : "not checked",
        passed ? Tint::Green : Tint::Red, "");
    constexpr std::array tints = {Tint::Green, Tint::Red, Tint::Yellow, Tint::Yellow};
    for (const auto& [name, verdict] : report.checks) {
        if (!brief || verdict.status != Verdict::Passed)
            Say("  ", fmt::format("{:4}", MarkOf(verdict.status)), tints[verdict.status],
                fmt::format(" {}: {}", name, ReplaceAll(Printable(MessageOf({name, verdict})), "\n", "\n       ")));
    }
    if (!brief && !report.waiting.empty())
        Say("  Not checked yet: " + Join(report.waiting));
}

void ShowReport(FileReport& report, bool brief) {
    PrintReport(report, brief);
    const auto isItsLab = [&](const Lab& lab) { return report.lab == lab.name; };
    if (report.lab.empty() || std::any_of(Labs().begin(), Labs().end(), isItsLab)) // only an exercise has pictures
        return;
    const Path path = ResolveInputPath(report.file).replace_extension().concat("-difference.png");
    std::error_code ignored;
    if (report.picture.empty()) {
        std::filesystem::remove(path, ignored); // it would show a mistake that is gone
        return;
    }
    try {
        WriteFile(path, report.picture);
        report.pictureFile = path.string();
        Say("  " + report.pictureFile + " shows expected, found and their difference");
    } catch (const WriteError& error) {
        Note(error.what());
    }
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
                                      {"waiting", report.waiting},
                                      {"picture", report.pictureFile.empty() ? Json() : report.pictureFile}}));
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
    return ForSpreadsheets(csv);
}

} // namespace gpgpu
