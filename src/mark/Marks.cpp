#include "mark/Marks.h"

#include "base/Strings.h"
#include "compute/CodeText.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <iterator>
#include <map>
#include <set>
#include <utility>

namespace gpgpu {
namespace {

bool HasRun(const FileReport& report) {
    return !report.NeverRan() && report.checks.back().name != ownWorkStage;
}

bool IsStarter(const Answer& answer) {
    return Fingerprint(answer.text) == Fingerprint(answer.exercise->Starter());
}

bool NeedsStarter(const Outcome& outcome) {
    return outcome.report && HasRun(*outcome.report) && !outcome.report->Passed();
}

/// Whether a host class was stopped at its one failure, although it has the calls for all the steps after that.
bool WasCutShort(const Answer& answer, const FileReport& report) {
    const std::string code = CodeOnly(answer.text);
    const auto has = [&](std::initializer_list<const char*> calls) {
        return std::any_of(calls.begin(), calls.end(),
                           [&](const char* call) { return code.find(call) != std::string::npos; });
    };
    return answer.exercise->isHost && report.FirstFailure() == &report.checks.back() &&
           has({"NDRangeKernel", "EnqueueArgs"}) && has({"ReadBuffer", "MapBuffer", "cl::copy"}) &&
           has({"WritePng", "glBufferSubData", "glBufferData", "glMapBuffer"});
}

Mark MarkOne(const Answer& answer, const Outcome& outcome, const Outcome& starter) {
    Mark mark = {answer.exercise, answer, outcome};
    const std::optional<FileReport>& report = outcome.report;
    if (!report || !report->WasChecked() || report->UncountedBudget() != nullptr ||
        (NeedsStarter(outcome) && !starter.report)) {
        mark.points.reset();
        mark.summary =
            "NOT MARKED: " + (!report                                ? outcome.trouble
                              : report->UncountedBudget() != nullptr ? report->UncountedBudget()->verdict.message
                              : report->WasChecked()                 ? starter.trouble
                                                                     : report->Obstacle()->verdict.message);
        return mark;
    }
    std::vector<std::string> failed;
    for (const auto& [name, verdict] : report->checks)
        if (verdict.status == Verdict::Failed)
            failed.push_back(verdict.message.starts_with("it timed out") ? name + " (by a time-out)" : name);
    const double share = report->Passed() ? 1
                         : HasRun(*report) && !IsStarter(answer)
                             ? ShareOf(*report, *starter.report, WasCutShort(answer, *report))
                             : 0;
    mark.points = share == 1 ? answer.exercise->points : std::round(100 * share * answer.exercise->points) / 100;
    mark.summary = failed.empty()                     ? ""
                   : IsStarter(answer)                ? "the untouched starter"
                   : Fingerprint(answer.text).empty() ? "the file has no code"
                   : failed[0] == buildStage          ? "does not compile"
                   : failed[0] == ownWorkStage        ? "includes our solution"
                                                      : "fails " + Join(failed);
    if (share < 1 && share > 0 && WasCutShort(answer, *report) && !report->waiting.empty())
        mark.summary +=
            fmt::format(", which kept {} checks from running; they count as two thirds passed", report->waiting.size());
    return mark;
}

/// Where a student has several files for an exercise, the best counts.
void KeepBetter(Sheet& sheet, Mark mark) {
    Mark& kept = *std::find_if(sheet.marks.begin(), sheet.marks.end(),
                               [&](const Mark& other) { return other.exercise == mark.exercise; });
    const auto worth = [](const Mark& of) {
        return of.points.value_or(1e-9);
    }; // one that may be right beats none at all
    if (!kept.answer || worth(mark) > worth(kept))
        std::swap(kept, mark);
    const auto isRead = [&](const HandedFile& file) {
        return std::any_of(sheet.marks.begin(), sheet.marks.end(),
                           [&](const Mark& other) { return other.answer && other.answer->path == file.path; });
    };
    for (HandedFile& file : sheet.student.files)
        if (mark.answer && file.path == mark.answer->path && !isRead(file))
            file.reason = fmt::format("another file for {} does at least as well", kept.exercise->name);
}

void FlagTwins(std::vector<Sheet>& sheets, std::size_t exercise) {
    std::map<std::string, std::vector<Sheet*>> twins;
    for (Sheet& sheet : sheets) {
        const Mark& mark = sheet.marks[exercise];
        if (!mark.answer || IsStarter(*mark.answer) || Fingerprint(mark.answer->text).empty())
            continue;
        // A kernel's headers are part of it. Those of a class are mostly the starter's.
        std::string all = Fingerprint(mark.answer->text);
        for (const auto& [path, text] : mark.answer->files)
            all += mark.exercise->isHost || path == mark.answer->file ? "" : '\n' + Fingerprint(text);
        twins[all].push_back(&sheet);
        if (all == Fingerprint(mark.exercise->Solution()))
            sheet.flags.push_back(mark.exercise->name + ": identical to our solution");
    }
    for (const auto& [text, group] : twins)
        for (Sheet* sheet : group.size() > 1 ? group : std::vector<Sheet*>()) {
            std::vector<std::string> others;
            for (const Sheet* other : group)
                if (other != sheet && others.size() < 5)
                    others.push_back(other->student.name);
            sheet->flags.push_back(fmt::format("{}: identical to that of {}{}", sheet->marks[exercise].exercise->name,
                                               Join(others),
                                               group.size() > 6 ? fmt::format(" and {} more", group.size() - 6) : ""));
        }
}

} // namespace

double Sheet::Total() const {
    double total = 0;
    for (const Mark& mark : marks)
        total += mark.points.value_or(0);
    return std::round(total * 1e6) / 1e6;
}

double Sheet::OutOf() const {
    double total = 0;
    for (const Mark& mark : marks)
        total += mark.exercise->points;
    return std::round(total * 1e6) / 1e6;
}

double ShareOf(const FileReport& report, const FileReport& starter, bool wasCutShort) {
    std::set<std::string> open(starter.waiting.begin(), starter.waiting.end());
    for (const auto& [name, verdict] : starter.checks)
        if (verdict.status == Verdict::Failed)
            open.insert(name);
    double passed = 0;
    double failed = 0;
    for (const auto& [name, verdict] : report.checks) {
        const bool earns = open.erase(name) > 0;
        passed += earns && (verdict.status == Verdict::Passed || verdict.status == Verdict::Remark) ? 1 : 0;
        // What Oclgrind finds in a kernel that has failed already is most often the same mistake.
        failed += verdict.status == Verdict::Failed && (name != memoryStage || failed == 0) ? 1 : 0;
    }
    const auto waiting = static_cast<double>(open.size());
    // The right result, got the wrong way, has missed the point.
    if (const CheckResult* first = report.FirstFailure();
        first != nullptr && (first->name == budgetStage || first->name == sharingStage))
        return 0.5;
    if (wasCutShort)
        return (passed + waiting * 2 / 3) / (passed + failed + waiting);
    return passed == 0 ? 0 : passed / (passed + failed + waiting / 2);
}

std::vector<Sheet> MarkAll(const std::vector<Student>& students, const std::vector<std::vector<Answer>>& answers,
                           const std::vector<Exercise>& exercises, Runner& runner) {
    std::vector<const Answer*> all;
    for (const std::vector<Answer>& ofStudent : answers)
        for (const Answer& answer : ofStudent)
            all.push_back(&answer);
    const std::vector<Outcome> outcomes = runner.CheckAll(all, "Marking");

    std::map<const Exercise*, Answer> starters;
    for (std::size_t i = 0; i < all.size(); i++)
        if (NeedsStarter(outcomes[i]))
            starters.emplace(all[i]->exercise, Answer::Of(*all[i]->exercise, all[i]->exercise->Starter()));
    std::vector<const Answer*> due(starters.size());
    std::transform(starters.begin(), starters.end(), due.begin(), [](const auto& entry) { return &entry.second; });
    const std::vector<Outcome> checked = runner.CheckAll(due);
    std::map<const Exercise*, Outcome> ofStarter;
    for (std::size_t i = 0; i < due.size(); i++)
        ofStarter[due[i]->exercise] = checked[i];

    std::vector<Sheet> sheets;
    auto outcome = outcomes.begin();
    for (std::size_t i = 0; i < students.size(); i++) {
        Sheet& sheet = sheets.emplace_back(Sheet{students[i]});
        const std::vector<HandedFile>& files = students[i].files;
        const bool anyUnread = std::any_of(files.begin(), files.end(), [](const HandedFile& file) {
            return !file.reason.empty() && !file.reason.starts_with("neither") && file.text.empty();
        });
        for (const Exercise& exercise : exercises)
            sheet.marks.push_back(
                {.exercise = &exercise,
                 .summary = anyUnread ? "not found, and may be in what could not be read" : "not handed in"});
        for (const Answer& answer : answers[i])
            KeepBetter(sheet, MarkOne(answer, *outcome++, ofStarter[answer.exercise]));
    }
    for (std::size_t i = 0; i < exercises.size(); i++)
        FlagTwins(sheets, i);
    return sheets;
}

} // namespace gpgpu
