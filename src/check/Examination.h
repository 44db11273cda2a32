// The child processes that run one kernel, and who is to blame when one of them does not reach its end.
#pragma once

#include "base/Timing.h"
#include "check/Checker.h"
#include "files/ScratchFolder.h"
#include "platform/Platform.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class Examination {
public:
    Examination(std::string file, CheckOptions options);

    /// After a crash or a fault, a new child goes on from the next stage. Throws DeviceError if the driver is to blame.
    Journal RunStages();
    /// After a time-out it gets a few seconds more if the kernel has barriers, since a divergent one may be the cause.
    bool FindTimeForOclgrind();
    Verdict RunOclgrind();
    /// Empty unless Oclgrind sees a use of a value that nothing has written.
    std::string FindUninitialized();
    Verdict CountBudgets(const course::Exercise& exercise) const;
    /// The PNG that a stage has left; empty if none has.
    std::string Picture() const;

    double SecondsLeft() const { return secondsGiven - stopwatch.Milliseconds() / 1000; }
    /// A crash or a fault that a second try did not repeat, and so failed no stage; empty if there was none.
    const std::string& Unexplained() const { return unexplained; }

private:
    struct Mishap {
        enum Kind { Crash, Fault, BadAccess, Timeout } kind;
        std::string stage;
        std::string seen;    ///< the bare facts
        std::string verdict; ///< what to tell the student, if the kernel is to blame
    };

    std::optional<Mishap> Attempt();
    void RuleOutDriver(const Mishap& mishap);
    /// Returns its log.
    std::string RunSmallCase(const char* search);
    platform::Ending::Kind RunChild(std::vector<std::string> command, const Path& journal, const std::string& device,
                                    bool smallCase);

    std::string file;
    CheckOptions options;
    ScratchFolder folder{"check"};
    Stopwatch stopwatch;
    double secondsGiven;
    bool driverWorks = false;
    std::string unexplained;
};

} // namespace gpgpu
