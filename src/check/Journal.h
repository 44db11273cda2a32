// How the child process that runs a kernel reports to its parent: a file that grows by an entry at a time, so that all
// up to a crash is kept.
#pragma once

#include "base/Path.h"
#include "harness/Stage.h"

#include <string>
#include <vector>

namespace gpgpu {

struct CheckResult {
    std::string name;
    Verdict verdict;
};

struct Journal {
    std::string lab;
    std::vector<CheckResult> results;
    std::vector<std::string> waiting; ///< stages that were not run, because one they need failed
    std::vector<std::string> restingOnBarriers;
    std::vector<std::string> binds; ///< what trials have found, as --bind takes it
    std::string running;            ///< a stage that began and has no result
    std::string device;
    std::string deviceError;   ///< which no kernel can have caused
    std::string exerciseError; ///< nor this, which is in one of the exercise's own kernels
    std::string fault;         ///< an error from the device that ended the running stage, and may be the kernel's doing
    bool badAccess = false;    ///< whether it certainly is
    bool racesAllowed = false;
    bool finished = false;

    /// The status is Unchecked for a stage that has no result.
    Verdict::Status StatusOf(const std::string& stage) const;

    enum Entry : char {
        LabIs = 'L',
        DeviceIs = 'I',
        Begins = 'B',
        Waits = 'W',
        DeviceFails = 'D',
        ExerciseFails = 'E',
        Faults = 'G',
        AccessesBadly = 'X',
        AllowsRaces = 'A',
        RestsOnBarriers = 'R',
        Binds = 'N',
        Finishes = 'F'
    };
    static Journal Read(const Path& path);
    static void Append(const Path& path, Entry entry, const std::string& text = "");
    static void Append(const Path& path, const CheckResult& result);
};

/// The stage that fails when a file cannot be read or built.
inline constexpr const char* buildStage = "compiles";
/// The one that gives the arguments their roles. Its status is Unchecked if only --bind can tell.
inline constexpr const char* bindStage = "arguments";
/// Oclgrind's.
inline constexpr const char* memoryStage = "races and memory";
/// The profiler's, for an exercise that has budgets, and for one that has none.
inline constexpr const char* budgetStage = "budget";
inline constexpr const char* sharingStage = "shared work";
/// While an exercise's reference runs. It has no result.
inline constexpr const char* referenceStage = "reference";
/// This one is there only if it fails.
inline constexpr const char* ownWorkStage = "own work";

} // namespace gpgpu
