// Whose files are whose, and which of them answer which exercise.
#pragma once

#include "mark/Exercises.h"
#include "mark/Gather.h"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct Student {
    std::string name;
    std::vector<HandedFile> files;
};

/// Each folder, archive or kernel directly in the class's folder is a student. Other files there go to `strays`.
std::vector<Student> SortByStudent(const std::vector<HandedFile>& files, std::vector<HandedFile>& strays);

/// All that one check reads.
struct Answer {
    const Exercise* exercise = nullptr;
    std::string path; ///< among the student's files
    std::string text;
    std::string file;                         ///< what the check calls it
    std::map<std::string, std::string> files; ///< by their paths from there, itself included
    std::vector<std::string> flags;           ///< for the check

    /// A starter, or a solution.
    static Answer Of(const Exercise& exercise, std::string_view text);
};

/// The likeliest first. Each of the student's files that is neither one of these nor read by one gets its reason.
std::vector<Answer> FindAnswers(Student& student, const std::vector<Exercise>& exercises,
                                const course::Syllabus& syllabus);

/// `name` without what any system forbids in a file's name.
std::string SafeFileName(const std::string& name);

} // namespace gpgpu
