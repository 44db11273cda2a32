// A course: its exercises in order. One is shipped in the program, and a teacher's is a folder.
#pragma once

#include "course/Exercise.h"

#include <memory>
#include <string>
#include <vector>

namespace gpgpu::course {

inline constexpr const char* courseFile = "course.toml";
/// In a student's folder, the copy of the course that was handed out.
inline constexpr const char* handedOutFolder = "course";

using ExercisePointer = std::shared_ptr<const Exercise>;

struct Syllabus {
    std::string title;
    Path folder; ///< empty for the shipped one
    std::vector<ExercisePointer> exercises;

    static const Syllabus& Shipped();
    /// A course's folder, or that of a single exercise. Throws InputError.
    static Syllabus Read(const std::string& typed);
    /// The one that --course has `typed`; or else the one that was handed out in `folder`; or else the shipped one.
    static Syllabus For(const std::string& typed, const Path& folder);

    /// Null if there is none. Its name will do, or that of the student's file.
    ExercisePointer Find(const std::string& name) const;
    /// The same, or one in the folder `typed`, or a shipped one. Throws InputError.
    ExercisePointer Need(const std::string& typed) const;
    /// The one whose kernel `source` defines, or else the one whose file it is by its name, or else null.
    ExercisePointer Recognise(const KernelSource& source) const;
    /// Those that are named, or all if none is. Throws InputError.
    std::vector<ExercisePointer> Select(const std::vector<std::string>& names) const;
};

/// Whether it is a course's, or an exercise's.
bool IsCourseFolder(const Path& folder);
/// That, or whether there are exercises' folders in it.
bool HasExercises(const Path& folder);

} // namespace gpgpu::course
