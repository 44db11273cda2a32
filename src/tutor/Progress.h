// How far a student has come. What passes and which hints were given is kept in a small file in their folder. Losing it
// costs only the time to check again.
#pragma once

#include "check/Checker.h"
#include "course/Syllabus.h"

#include <functional>
#include <map>
#include <optional>
#include <string>

namespace gpgpu {

inline constexpr const char* progressFile = ".gpgpu-progress";

class Progress {
public:
    enum Status { Missing, NotStarted, Failing, Passed };

    /// The course is that of `options`, or else the folder's own.
    Progress(Path folder, CheckOptions options);

    /// Whether it has the file of any exercise.
    bool IsStudents() const;
    /// Checks the files that have changed since they were last checked.
    void Update();
    /// After Update().
    Status StatusOf(const course::Exercise& exercise) const;
    /// The first that is here and does not pass; null if there is none.
    course::ExercisePointer Next() const;

    /// Checks its file, and keeps the outcome.
    FileReport Check(const course::Exercise& exercise);
    /// Prints the hints so far, and one more.
    void GiveHint(const course::Exercise& exercise);
    std::size_t HintsGiven(const course::Exercise& exercise) const;

    Path FileOf(const course::Exercise& exercise) const;
    /// Empty if it is not here.
    std::string LessonOf(const course::Exercise& exercise) const;

    const Path folder;
    const course::Syllabus syllabus;

private:
    struct Entry {
        std::string stamp = "-"; ///< of all that the check depended on
        bool passed = false;
        std::size_t hints = 0;
    };

    std::string StampOf(const course::Exercise& exercise) const;
    Entry EntryOf(const course::Exercise& exercise) const;
    void Change(const course::Exercise& exercise, const std::function<void(Entry&)>& change);

    CheckOptions options;
    std::map<std::string, Entry> kept; ///< of this run, in case the folder cannot be written to
};

/// CheckAnyFile(), which also keeps the outcome if the file is an exercise's in a student's folder.
FileReport CheckAndKeep(const std::string& file, const CheckOptions& options);

} // namespace gpgpu
