#include "trace/Habits.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

namespace gpgpu::trace {
namespace {

constexpr std::uint64_t framesOfLeak = 20;
constexpr std::uint64_t framesOfHabit = 8;
constexpr std::uint64_t buildsOfHabit = 3;
constexpr std::size_t mostStreaks = 4096;

struct Terms {
    const char* plural;
    const char* create;
    const char* release;
};
constexpr std::array<Terms, 6> termsFor = {{{"contexts", "clCreateContext", "clReleaseContext"},
                                            {"queues", "clCreateCommandQueue", "clReleaseCommandQueue"},
                                            {"programs", "clCreateProgramWithSource", "clReleaseProgram"},
                                            {"kernels", "clCreateKernel", "clReleaseKernel"},
                                            {"buffers", "clCreateBuffer", "clReleaseMemObject"},
                                            {"events", "clEnqueueNDRangeKernel", "clReleaseEvent"}}};

/// Whether the transfer moves what both sides are known to hold already.
bool MovesTheSame(Buffer& buffer, const Transfer& transfer, bool& sameData) {
    const bool unchanged = buffer.changes == buffer.changesWhenKnown;
    const std::optional<std::uint64_t> last = buffer.knownHash;
    buffer.knownHash.reset();
    // Hashing takes about as long as the transfer, so each buffer gets only so much of it.
    if (!buffer.opaque && buffer.hashesLeft > 0) {
        buffer.hashesLeft--;
        buffer.knownHash = HashOf(transfer.Memory()) + transfer.offset;
    }
    sameData = last && last == buffer.knownHash;
    return sameData && unchanged;
}

} // namespace

std::uint64_t Habits::CountFrames(const std::string& deed) {
    if (streaks.size() >= mostStreaks)
        streaks.clear();
    Streak& streak = streaks[deed];
    streak.frames += streak.last != frame ? 1 : 0;
    streak.last = frame;
    return streak.frames;
}

void Habits::Created(ObjectKind kind, const std::string& likeness) {
    Pile& pile = piles[static_cast<std::size_t>(kind)];
    const Terms& terms = termsFor[static_cast<std::size_t>(kind)];
    if (++pile.alive > pile.height) {
        pile.height = pile.alive;
        pile.growths += pile.lastGrowth != frame ? 1 : 0;
        pile.lastGrowth = frame;
    }
    // Libraries keep one of each program and kernel that they have needed, which is a cache and no leak.
    const std::uint64_t frames = likeness.empty() ? 0 : CountFrames(terms.plural + likeness);
    const bool cached = (kind == ObjectKind::Program || kind == ObjectKind::Kernel) && frames < framesOfLeak;
    if (pile.growths >= framesOfLeak && pile.alive == pile.height && !cached)
        findings.Revise(terms.plural, {"leak", Severity::Warning, terms.create,
                                       fmt::format("{} {} have piled up: new ones keep coming between the launches, "
                                                   "and are not released. {}, or release each with {}.",
                                                   pile.alive, terms.plural,
                                                   kind == ObjectKind::Event ? "Ask for none that you do not need"
                                                                             : "Create them once, before the loop",
                                                   terms.release)});
    if (frames >= framesOfHabit && pile.everShrank && kind != ObjectKind::Program)
        findings.Revise(terms.plural + likeness, {"repeated-work", Severity::Advice, terms.create,
                                                  fmt::format("{} {} are created anew between the launches, {} times. "
                                                              "Create them once, before the loop, and use them "
                                                              "again.",
                                                              terms.plural, likeness, frames)});
}

void Habits::Destroyed(ObjectKind kind) {
    Pile& pile = piles[static_cast<std::size_t>(kind)];
    pile.everShrank = true;
    // A program that clears its pile away was keeping it on purpose.
    if (--pile.alive > pile.height / 2)
        return;
    if (pile.growths >= framesOfLeak)
        findings.Withdraw("leak", termsFor[static_cast<std::size_t>(kind)].plural);
    pile.height = pile.alive;
    pile.growths = 0;
}

void Habits::Built(std::uint64_t hashOfSourceAndOptions) {
    const std::uint64_t builds = CountFrames(std::to_string(hashOfSourceAndOptions));
    if (builds >= buildsOfHabit)
        findings.Revise(
            "builds",
            {"repeated-work", Severity::Advice, "clBuildProgram",
             fmt::format(
                 "the same source is built {} times, with the same options. A build takes far longer than a launch: "
                 "build once, before the loop.",
                 builds)});
}

void Habits::Uploading(Buffer& buffer, const Transfer& transfer) {
    bool sameData = false;
    const bool needless = MovesTheSame(buffer, transfer, sameData);
    buffer.sameUploads = sameData ? buffer.sameUploads + 1 : 0;
    buffer.changesWhenKnown = buffer.changes + 1;
    if (needless && buffer.sameUploads >= static_cast<int>(framesOfHabit))
        findings.Revise("up " + buffer.Name(),
                        {"repeated-work", Severity::Advice, transfer.call,
                         fmt::format("{} bytes are uploaded again and again to {}, which holds them already. A buffer "
                                     "keeps its contents from "
                                     "one launch to the next: upload only when the host has changed something.",
                                     transfer.bytes, buffer.Name())});
}

void Habits::Downloaded(Buffer& buffer, const Transfer& transfer) {
    bool sameData = false;
    buffer.sameDownloads = MovesTheSame(buffer, transfer, sameData) ? buffer.sameDownloads + 1 : 0;
    buffer.changesWhenKnown = buffer.changes;
    if (buffer.sameDownloads >= static_cast<int>(framesOfHabit))
        findings.Revise("down " + buffer.Name(), {"repeated-work", Severity::Advice, transfer.call,
                                                  fmt::format("the same {} bytes are read back again and again from "
                                                              "{}, although nothing changes them on the device. "
                                                              "Read them once.",
                                                              transfer.bytes, buffer.Name())});
}

} // namespace gpgpu::trace
