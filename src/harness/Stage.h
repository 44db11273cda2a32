// One small check of a kernel. A lab's stages come in the order in which a student would build it.
#pragma once

#include "harness/Harness.h"

#include <fmt/format.h>

#include <functional>
#include <string>
#include <vector>

namespace gpgpu {

struct Verdict {
    enum Status { Passed, Failed, Remark, Unchecked }; ///< only Failed fails the file

    Status status = Passed;
    std::string message;
};

struct Stage {
    std::string name;
    /// Stages that must have passed for this one to be run at all.
    std::vector<std::string> needs;
    /// Fails by throwing WrongResult.
    std::function<Verdict()> run;
    /// Stages whose failure may make this one fail. It then waits, and blames nothing; a pass still counts.
    std::vector<std::string> excuses = {};
    /// Whether a barrier that only some work-items reach can make it fail in any way at all.
    bool restsOnBarriers = false;
};

struct Course {
    std::vector<Stage> stages;
    /// A launch small enough for Oclgrind. Returns whether races in global memory are allowed.
    std::function<bool()> smallCase;
    /// Runs a teacher's kernels before the student's, so that a crash in them is not blamed on the student.
    std::function<void()> reference = {};
};

/// Thrown by a stage that has nothing to judge until another one passes.
struct NotYet {};

/// In place of a cause, where no model of a mistake explains what was seen.
inline constexpr const char* unknownCause = "No usual mistake gives this, so the cause is unknown.";
inline constexpr const char* unsteadyCause =
    "A second run gives other values. Either a wrong index makes two work-items store to one place, or a barrier is "
    "missing, or something is read that nothing has written.";

/// `facts` says where, what was expected and what was found. `cause` is one sentence, and gives no code away.
[[noreturn]] inline void Reject(const std::string& facts, const std::string& cause) {
    throw WrongResult(facts + ". " + cause);
}

/// Sets the lab up afresh and computes. Fails if the kernel wrote past a buffer.
inline void RunGuarded(Harness& lab, const std::string& where, const std::string& cause) {
    lab.Setup();
    lab.Compute();
    if (const auto buffer = lab.FindOverrun())
        Reject(fmt::format("{}, the kernel wrote past the end of {}", where, *buffer), cause);
}

} // namespace gpgpu
