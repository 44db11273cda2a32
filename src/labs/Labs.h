// The table of labs, and the choice of one for a kernel file.
#pragma once

#include "course/Syllabus.h"
#include "harness/HostCourse.h"
#include "harness/Stage.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {

struct Lab {
    std::string name;                 ///< for --lab
    std::vector<std::string> entries; ///< the handout's first; a later one wins if a file has both
    std::function<std::unique_ptr<Harness>()> create;
    std::string solution; ///< a shipped kernel that is known to be right, if there is one
    /// The checks of a kernel, if the lab has any. It takes the lab, already opened, which must outlive the course.
    Course (*course)(Harness&) = nullptr;
    std::string hostClass; ///< that students write, if they do
    HostCourse (*hostCourse)(HostBench&) = nullptr;
    /// Parts of words, in lower case, by which a kernel of any name is known to be for this lab.
    std::vector<std::string> signs = {};
    course::ExercisePointer exercise = {}; ///< for one that is a folder, and so in no table
};

const std::vector<Lab>& Labs();

/// Whether it has the entry point of one of those.
bool IsForTable(const KernelSource& source);

/// The name of the solution that `source` includes, if it does. A tuned kernel may build on the plain one.
std::string IncludedSolution(const KernelSource& source, const std::string& entry);

/// What --lab, --entry, --bind, --exercise and --course ask for; empty means that the file decides.
struct LabChoice {
    std::string lab;
    std::string entry;
    Binds binds;
    std::string exercise = {};
    std::string course = {};
    bool guessed = false; ///< whether Settle() has taken a kernel with a name of its own

    void Declare(Flags& flags);
    void DeclareBind(Flags& flags);
    void DeclareCourse(Flags& flags);
    /// What makes a child process choose the same.
    std::vector<std::string> AsFlags() const;
    /// The folder that the file is an answer to; null if it is for one of the table's labs. Throws InputError.
    course::ExercisePointer FindExercise(const KernelSource& source);
    /// Fills in the lab and the entry, or throws InputError.
    Lab Settle(const KernelSource& source);
};

} // namespace gpgpu
