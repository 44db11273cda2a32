// Checks answers side by side, each in a process of its own. Reports are kept in a folder, by all that they depend on,
// so no answer is checked twice: not when students share it, and not after an interrupted run.
#pragma once

#include "check/Checker.h"
#include "files/ScratchFolder.h"
#include "mark/Students.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

struct RunOptions {
    CheckOptions check;
    std::size_t jobs = 0; ///< 0 is one for each core
    bool sandbox = false;
    std::size_t megabytes = 4096; ///< for each process in the sandbox
    Path reports;                 ///< the folder that keeps them; none if empty
    bool fresh = false;           ///< whether to ignore those that are there
};

struct Outcome {
    std::optional<FileReport> report;
    std::string trouble; ///< if there is none: what the driver or the machine did
};

class Runner {
public:
    explicit Runner(RunOptions options);

    /// Throws DeviceError unless a right kernel passes here, in the sandbox if that is asked for.
    void TryMachine();
    /// In the same order. `label` is for the progress; without one, none is shown.
    std::vector<Outcome> CheckAll(const std::vector<const Answer*>& answers, const std::string& label = "");

private:
    std::string KeyOf(const Answer& answer) const;
    Outcome Check(const Answer& answer, const std::string& key) const;

    RunOptions options;
    std::vector<std::string> flags; ///< for every check
    std::string setting;            ///< all else that a report depends on
    ScratchFolder scratch{"mark"};
};

} // namespace gpgpu
