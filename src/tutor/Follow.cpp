#include "tutor/Follow.h"

#include "base/Text.h"
#include "check/CheckReport.h"
#include "cli/Console.h"
#include "cli/FileWatcher.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <iterator>
#include <string>
#include <thread>
#include <vector>

namespace gpgpu {

void SayNext(const Progress& progress) {
    const std::vector<course::ExercisePointer>& all = progress.syllabus.exercises;
    const auto count = [&](Progress::Status status) {
        return std::count_if(all.begin(), all.end(),
                             [&](const auto& one) { return progress.StatusOf(*one) == status; });
    };
    Say(fmt::format("Passed: {} of {}.", count(Progress::Passed), std::ssize(all) - count(Progress::Missing)));
    if (const course::ExercisePointer next = progress.Next()) {
        const std::string lesson = progress.LessonOf(*next);
        Say("", "Next:", Tint::Yellow,
            fmt::format(" {}. {} {}", next->title, lesson.empty() ? "Edit" : "Read " + lesson + ", and edit",
                        progress.FileOf(*next).string()));
    } else {
        Say("", "All done.", Tint::Green,
            count(Progress::Missing) > 0 ? " `gpgpu new . --all` in this folder brings the rest of the course." : "");
    }
}

void FollowStudent(Progress& progress) {
    static std::atomic<bool> wantsHint = false;
    platform::FailBackgroundReads();
    std::thread([] {
        for (int letter = std::getchar(); letter != EOF; letter = std::getchar())
            wantsHint = wantsHint || letter == '\n';
    }).detach();

    const std::vector<course::ExercisePointer>& all = progress.syllabus.exercises;
    std::vector<FileWatcher> watchers;
    watchers.reserve(all.size());
    for (const course::ExercisePointer& exercise : all)
        watchers.emplace_back(FilesOfKernel(progress.FileOf(*exercise).string()));
    const auto waitOn = [&](const course::ExercisePointer& exercise) {
        Say(exercise ? fmt::format("Save {} to check it. Enter gives a hint, and Ctrl-C stops.", exercise->file)
                     : "Watching for saves; Ctrl-C stops.");
    };
    progress.Update();
    SayNext(progress);
    course::ExercisePointer current = progress.Next();
    if (current && progress.StatusOf(*current) == Progress::Failing) {
        FileReport report = progress.Check(*current);
        ShowReport(report, false);
    }
    waitOn(current);

    for (;; std::this_thread::sleep_for(std::chrono::milliseconds(60))) {
        if (wantsHint.exchange(false) && current)
            progress.GiveHint(*current);
        for (std::size_t i = 0; i < all.size(); i++) {
            if (!watchers[i].Changed() || !IsFile(progress.FileOf(*all[i])))
                continue;
            watchers[i].Follow(FilesOfKernel(progress.FileOf(*all[i]).string()));
            Say("");
            FileReport report = progress.Check(*all[i]);
            ShowReport(report, false);
            current = report.Passed() ? progress.Next() : all[i];
            if (report.Passed())
                SayNext(progress);
            waitOn(current);
        }
    }
}

} // namespace gpgpu
