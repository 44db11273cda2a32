// The checks of a host class. They judge what the class did while it ran a kernel that is known to be right.
#pragma once

#include "compute/NamedKernel.h"
#include "harness/Stage.h"
#include "host/Event.h"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class HostFailure : public WrongResult {
public:
    HostFailure(const std::string& message, const Event* where, std::string failedCall = "");

    Event::Values callers;  ///< which lead to a line of the class
    std::string failedCall; ///< if that is what ended the run, the failure belongs to the stage of that call
};

/// Like Reject(), and points at the line that made this event.
[[noreturn]] void RejectAt(const Event* where, const std::string& facts, const std::string& cause);

struct HostRun {
    std::vector<Event> events;
    std::optional<Event> stop; ///< why Run() did not return: a failed call, an exception, a crash or the time limit
    bool overflowed = false;   ///< the stack

    std::vector<const Event*> All(Event::Kind kind) const;
    /// Null if there is none.
    const Event* Last(Event::Kind kind) const;

    void RejectIfStopped() const;
    /// Rejects the class for what it did not do, unless it was stopped before it could.
    [[noreturn]] void Missing(const std::string& facts, const std::string& cause) const;
    /// Rejects it if the tracer's rules have found this.
    void RejectFinding(const std::string& kind) const;
};

class HostBench {
public:
    virtual ~HostBench() = default;

    /// Runs the class, or remembers having done so. `prologue` goes at the start of the kernel's body.
    virtual const HostRun& Try(const std::string& prologue = "", const std::vector<std::string>& flags = {}) = 0;
    /// With a kernel that does nothing, and so can do no harm to buffers that are too small.
    const HostRun& DryRun() { return Try("return;"); }
    /// With the student's own kernel, if that is where the signature is from; otherwise null.
    virtual const HostRun* TryOwnKernel() = 0;
    bool Declares(const std::string& argument) const;

    std::vector<Parameter> signature; ///< under the names of the offers, but for those that the lab does not know
    std::string signatureSource;      ///< for a message: whose that is
};

struct HostStage {
    std::string name;
    std::vector<std::string> calls; ///< whose failure is this stage's
    std::function<Verdict()> run;   ///< each needs all before it, or ranWhole()
};

struct HostCourse {
    std::vector<Offer> offers;
    /// What the right kernel uses where the student's own leaves an argument out.
    std::map<std::string, std::string> standIns;
    std::vector<HostStage> stages;
    /// Whether the class did enough for every stage to be tried, although one has failed.
    std::function<bool()> ranWhole = [] { return false; };
};

/// The same values, NaN for NaN, in the first `count` places.
bool SameStart(const Event::Values& left, const Event::Values& right, std::size_t count);
/// How many places are the same before the first that is not.
std::size_t CommonStart(const Event::Values& left, const Event::Values& right);

/// For `bytes` that should have been those of so many `floats`.
std::string CauseOfSmallSize(std::size_t bytes, std::size_t floats);

/// Every argument is set, in its own type and with its own setting. Returns a remark on those with values of their own.
Verdict CheckArguments(const HostBench& bench, const HostRun& run);
Verdict CheckBufferFlags(HostBench& bench);
/// Rejects a buffer for `argument` with fewer than `floats` floats. `each` says what they are for.
void CheckBufferSize(const Event& launch, const std::string& argument, std::size_t floats, const std::string& each);
/// Before there is a launch: rejects unless buffers of at least these many floats have been created.
void CheckCreatedBuffers(const HostRun& run, std::vector<std::size_t> floats, const std::string& needs);

} // namespace gpgpu
