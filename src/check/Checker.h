// Checks a kernel file in child processes, so that a crash or an endless loop is just a failed check.
#pragma once

#include "base/Path.h"
#include "check/Journal.h"
#include "labs/Labs.h"

#include <string>
#include <vector>

namespace gpgpu {

struct CheckOptions {
    DeviceOptions device;
    LabChoice choice;
    double timeout = 30;
    bool noOclgrind = false;
    std::string program;       ///< in which a host class is built already
    bool pastFailures = false; ///< whether a host class gets the checks after its first failure, where it can

    /// The device, --timeout and --no-oclgrind.
    void DeclareLimits(Flags& flags);
    /// What makes a `gpgpu check` in a child process work as these say.
    std::vector<std::string> AsFlags() const;
};

struct FileReport {
    std::string file;
    std::string lab;    ///< empty if that could not be told
    std::string device; ///< likewise if it did not get that far
    std::vector<CheckResult> checks;
    std::vector<std::string> waiting;
    std::string picture = {};     ///< a PNG of what was expected and found, if there is one
    std::string pictureFile = {}; ///< where it has been written

    /// Null if there is none.
    const CheckResult* FirstFailure() const;
    /// The check that kept a host class from being built here, or a kernel's arguments from being told; or null. The
    /// file has then neither passed nor failed.
    const CheckResult* Obstacle() const;
    /// Null unless it has a budget, and the profiler was not there to count it.
    const CheckResult* UncountedBudget() const;
    bool WasChecked() const { return Obstacle() == nullptr; }
    /// Whether it could not be read, compiled or called.
    bool NeverRan() const;
    bool Passed() const { return WasChecked() && FirstFailure() == nullptr; }
};

/// Throws DeviceError if the driver fails: that says nothing about the kernel. Nor does the InputError for a faulty
/// exercise.
FileReport CheckFile(const std::string& file, const CheckOptions& options);

/// The child's side: runs the stages that the journal has no word of yet, or with `smallCase` just the launch for
/// Oclgrind.
[[noreturn]] void RunCheckWorker(const std::string& file, CheckOptions options, const Path& journal, bool smallCase);

} // namespace gpgpu
