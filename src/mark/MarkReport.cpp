#include "mark/MarkReport.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/CheckReport.h"
#include "cli/Html.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace gpgpu {
namespace {

constexpr std::size_t mostFilesInCell = 8;

constexpr const char* feedbackStyle =
    "img{max-width:100%}h1,li,.checks td{overflow-wrap:anywhere}h2 span{float:right;font-weight:400}"
    ".checks{width:100%;margin:.6em 0}.checks td{text-align:left;vertical-align:top;padding:.3em .6em}"
    ".checks td:first-child{width:3em;font-weight:600}.checks td:nth-child(2){width:11em}"
    ".checks td:last-child{white-space:pre-wrap}.code td:last-child,pre{font:13px/1.4 ui-monospace,monospace}"
    ".ok td:first-child{color:#17692f}.FAIL{background:#fdf0ef}.FAIL td:first-child{color:#b3261e}"
    ".note td:first-child,.skip td:first-child{color:#8a5a00}"
    "pre{background:#f5f6f8;padding:.8em;overflow-x:auto;tab-size:4}summary{cursor:pointer;color:#456}";

std::string PointsOf(const Mark& mark) {
    return mark.points ? fmt::format("{:g}", *mark.points) : "";
}

/// The file's name among the student's, where the check had a simpler one.
std::string Heading(const Mark& mark) {
    return mark.exercise->name + (mark.answer ? ": " + mark.answer->path : "");
}

std::string Listing(const std::string& text) {
    std::string listing;
    std::size_t number = 0;
    for (const std::string_view line : Split(Trim(text).empty() ? "" : std::string_view(text), '\n'))
        listing += fmt::format("{:4}  {}\n", ++number, ReplaceAll(std::string(line), "\t", "    "));
    return EscapeHtml(listing);
}

/// What stands between backticks on one line is code.
std::string WithCode(const std::string& message) {
    std::vector<std::string> lines;
    for (const std::string_view line : Split(message, '\n')) {
        const std::vector<std::string_view> parts = Split(line, '`');
        std::string& html = lines.emplace_back();
        for (std::size_t i = 0; i < parts.size(); i++)
            html += i % 2 == 0             ? EscapeHtml(parts[i])
                    : i + 1 < parts.size() ? "<code>" + EscapeHtml(parts[i]) + "</code>"
                                           : '`' + EscapeHtml(parts[i]);
    }
    return Join(lines, "\n");
}

std::string Section(const Mark& mark) {
    std::string html = fmt::format("<h2>{}<span>{} of {:g}</span></h2>\n", EscapeHtml(mark.exercise->name),
                                   mark.points ? PointsOf(mark) : "not marked, out", mark.exercise->points);
    if (!mark.answer)
        return html + fmt::format("<p>No file was found for this exercise. Its starter is called {}.</p>\n",
                                  mark.exercise->FileName());
    html += fmt::format("<p>From {}.</p>\n", EscapeHtml(mark.answer->path));
    if (!mark.outcome.report)
        return html + fmt::format("<p>It could not be checked: {}</p>\n", EscapeHtml(mark.outcome.trouble));
    html += "<table class=\"checks\">\n";
    for (const CheckResult& check : mark.outcome.report->checks)
        html += fmt::format("<tr class=\"{0}{1}\"><td>{0}</td><td>{2}</td><td>{3}</td></tr>\n",
                            MarkOf(check.verdict.status),
                            check.verdict.message.find('\n') != std::string::npos ? " code" : "",
                            EscapeHtml(check.name), WithCode(MessageOf(check)));
    html += "</table>\n";
    if (const std::string& picture = mark.outcome.report->picture; !picture.empty())
        html +=
            fmt::format("<p><img alt=\"Expected, found and their difference\" src=\"data:image/png;base64,{}\"></p>\n",
                        ToBase64(picture));
    if (!mark.outcome.report->waiting.empty())
        html += fmt::format("<p>Not checked yet: {}.</p>\n", EscapeHtml(Join(mark.outcome.report->waiting)));
    return html +
           fmt::format("<details><summary>Your file</summary><pre>{}</pre></details>\n", Listing(mark.answer->text));
}

std::string PlainFeedback(const Mark& mark) {
    if (!mark.outcome.report)
        return mark.summary;
    std::string text;
    for (const CheckResult& check : mark.outcome.report->checks)
        text += fmt::format("{:4} {}: {}\n", MarkOf(check.verdict.status), check.name,
                            ReplaceAll(MessageOf(check), "\n", "\n     "));
    const std::vector<std::string>& waiting = mark.outcome.report->waiting;
    return waiting.empty() ? text : text + "Not checked yet: " + Join(waiting) + '\n';
}

} // namespace

std::vector<std::string> NotMarked(const std::vector<HandedFile>& files) {
    std::vector<std::string> lines;
    for (const HandedFile& file : files)
        if (!file.reason.empty())
            lines.push_back(ReplaceAll(fmt::format("{}: {}", file.path, file.reason), "\n", " "));
    return lines;
}

std::string MarksAsCsv(const std::vector<Sheet>& sheets) {
    std::string csv = "student,total,out_of,";
    for (const Mark& mark : sheets.front().marks)
        csv += mark.exercise->name + ',';
    csv += "remarks\r\n";
    for (const Sheet& sheet : sheets) {
        std::vector<std::string> remarks = sheet.flags;
        csv += fmt::format("{},{},{},", CsvCell(sheet.student.name), sheet.Total(), sheet.OutOf());
        for (const Mark& mark : sheet.marks) {
            csv += PointsOf(mark) + ',';
            if (!mark.summary.empty())
                remarks.push_back(mark.exercise->name + ": " + mark.summary);
        }
        // What may have been meant as an answer comes before the pictures and the reports.
        std::vector<HandedFile> files = sheet.student.files;
        std::stable_sort(files.begin(), files.end(), [](const HandedFile& left, const HandedFile& right) {
            return left.reason.starts_with("neither") < right.reason.starts_with("neither");
        });
        const std::vector<std::string> skipped = NotMarked(files);
        for (std::size_t i = 0; i < std::min(skipped.size(), mostFilesInCell); i++)
            remarks.push_back("not marked: " + skipped[i]);
        if (skipped.size() > mostFilesInCell)
            remarks.push_back(fmt::format("{} more files are not marked, which the feedback page lists",
                                          skipped.size() - mostFilesInCell));
        csv += CsvCell(Join(remarks, " | ")) + "\r\n";
    }
    return ForSpreadsheets(csv);
}

std::string FeedbackPage(const Sheet& sheet) {
    std::vector<std::vector<std::string>> table = {{"Exercise", "Points", "Out of"}};
    std::string sections;
    for (const Mark& mark : sheet.marks) {
        table.push_back({mark.exercise->name, mark.points ? PointsOf(mark) : "not marked",
                         fmt::format("{:g}", mark.exercise->points)});
        sections += Section(mark);
    }
    table.push_back({"Total", fmt::format("{}", sheet.Total()), fmt::format("{}", sheet.OutOf())});
    std::string skipped;
    for (const std::string& line : NotMarked(sheet.student.files))
        skipped += "<li>" + EscapeHtml(line) + "</li>\n";
    return HtmlPage("Feedback for " + sheet.student.name,
                    HtmlTable(table) +
                        "<p>To see the same checks while you mend a file, run <code>gpgpu check</code> on it.</p>\n" +
                        sections +
                        (skipped.empty() ? "" : "<h2>Files that were not marked</h2><ul>\n" + skipped + "</ul>\n"),
                    feedbackStyle);
}

Json GradescopeResults(const Sheet& sheet) {
    Json::List tests;
    for (const Mark& mark : sheet.marks)
        tests.push_back(Json::Object({{"name", Escaped(Heading(mark))},
                                      {"score", mark.points.value_or(0)},
                                      {"max_score", mark.exercise->points},
                                      {"status", mark.points == mark.exercise->points ? "passed" : "failed"},
                                      {"output", Escaped(PlainFeedback(mark))},
                                      {"output_format", "text"},
                                      {"visibility", "visible"}}));
    const std::vector<std::string> skipped = NotMarked(sheet.student.files);
    return Json::Object(
        {{"score", sheet.Total()},
         {"output", skipped.empty() ? "" : Escaped("Files that were not marked:\n" + Join(skipped, "\n"))},
         {"output_format", "text"},
         {"extra_data", Json::Object({{"remarks", sheet.flags}})},
         {"tests", tests}});
}

} // namespace gpgpu
