// The part of ParticleFrames that asks whether the start reaches the device: at first, and after a reset.
#include "labs/particles/ParticleHostFrames.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace gpgpu {

Verdict ParticleFrames::CheckUpload() const {
    const std::vector<const Event*> launches = run.All(Event::Launches);
    if (launches.empty()) {
        if (run.All(Event::Uploads).size() < 2)
            run.Missing(
                "the start is not uploaded yet",
                "The kernel cannot see the host's vectors: write the positions and the velocities to their buffers.");
        return {Verdict::Passed, "two buffers are written"};
    }
    const Event& launch = *launches.front();
    for (const StatePart& part : StateParts()) {
        const Event::Values& given = launch.List("values " + part.name);
        if (given.empty() || SameStart(given, start.List(part.name), floats))
            continue;
        const Event* upload = LastUpload(run.events.data(), launch, part);
        const std::string facts =
            fmt::format("at the first launch, `{}` does not hold the start's {}", part.name, part.name);
        if (upload == nullptr)
            RejectAt(&launch, facts,
                     SameStart(launch.List("values " + part.next), start.List(part.name), floats)
                         ? fmt::format("They are in the buffer for `{}`, so the two pairs are the wrong way round.",
                                       part.next)
                         : "Nothing was written to its buffer, and a new buffer does not hold zeros.");
        if (upload->Size("bytes") < floats * sizeof(float))
            RejectAt(upload,
                     fmt::format("{} bytes are uploaded to `{}`, and the start has {}", upload->Size("bytes"),
                                 part.name, floats * sizeof(float)),
                     CauseOfShortCopy(upload->Size("bytes"), floats));
        if (SameStart(given, start.List(OtherPart(part).name), floats))
            RejectAt(upload, facts,
                     fmt::format("It holds the {}: the two are mixed up, in the uploads or as arguments.",
                                 OtherPart(part).name));
        // A start that is drawn at random may have been drawn again.
        if (part.name == "positions" &&
            std::all_of(given.begin(), given.end(), [&](double value) { return value == given[0]; }))
            RejectAt(upload, facts,
                     "All its values are alike, so they were uploaded before InitPosVel() had set them.");
        if (!std::all_of(given.begin(), given.begin() + static_cast<std::ptrdiff_t>(floats),
                         [&](double value) { return std::abs(value) <= (part.name == "positions" ? 0.9001 : 100); }))
            RejectAt(upload, facts, "Something else was uploaded: look at the pointer that the write is given.");
    }
    return {Verdict::Passed, "the first step starts from InitPosVel()'s values"};
}

/// Step `index` is the first whose input is not the last one's output.
void ParticleFrames::CheckRestart(std::size_t index, const Frame& frame, const StatePart& part) const {
    const Event& launch = *steps[index].launch;
    const Event::Values& given = Input(steps[index], part);
    if (SameStart(given, start.List(part.name), floats))
        return;
    const Event* upload = LastUpload(frame.begin, launch, part);
    const std::string facts = fmt::format("after a reset, `{}` does not hold the start's {}", part.name, part.name);
    if (upload == nullptr)
        RejectAt(nullptr, facts,
                 Between(Event::Uploads, frame.begin, &launch).empty()
                     ? "InitPosVel() changes only the host's vectors, and the kernel reads the device's buffers: "
                       "upload them again."
                 : Between(Event::Uploads, frame.begin, &launch).size() < 2
                     ? "Nothing is uploaded to it. A reset has to reach both the positions and the velocities."
                     : "The start is uploaded to other buffers than those that the next step reads. The two pairs take "
                       "turns, so it must go to the pair whose turn it is.");
    if (upload->Size("bytes") < floats * sizeof(float))
        RejectAt(upload,
                 fmt::format("after a reset, {} bytes are uploaded to `{}`, and the start has {}",
                             upload->Size("bytes"), part.name, floats * sizeof(float)),
                 CauseOfShortCopy(upload->Size("bytes"), floats));
    if (SameStart(given, start.List(OtherPart(part).name), floats))
        RejectAt(upload, facts, fmt::format("It holds the {}: the two are mixed up.", OtherPart(part).name));
    if (std::any_of(steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(index),
                    [&](const Step& step) { return SameStart(given, Output(step, part), floats); }))
        RejectAt(upload, facts,
                 fmt::format("What is uploaded is the old state. InitPosVel() must come before the upload, and must "
                             "set all {} anew: "
                             "resize() and push_back() leave the elements that are there.",
                             part.name));
    // Anything else inside the box is a start that is drawn at random.
    if (part.name == "positions" && !std::all_of(given.begin(), given.begin() + static_cast<std::ptrdiff_t>(floats),
                                                 [](double value) { return std::abs(value) <= 0.9001; }))
        RejectAt(upload, facts, "Some are outside the box, so InitPosVel() depends on what it did the time before.");
}

/// A class may see to the reset before the frame's steps or after them.
std::size_t ParticleFrames::FirstStepAfterReset(std::size_t frame) const {
    const std::size_t early = frames[frame].firstStep;
    const std::size_t late = frames[frame + 1].firstStep;
    for (const std::size_t index : {early, late})
        if (!Continues(index, StateParts()[0]) || !Continues(index, StateParts()[1]))
            return index;
    // Nothing has changed, so it goes by where the class has tried.
    return Between(Event::Uploads, frames[frame].begin, steps[early].launch).empty() ? late : early;
}

Verdict ParticleFrames::CheckReset() const {
    for (std::size_t i = 0; i < frames.size(); i++) {
        if (!frames[i].Resets())
            continue;
        if (i + 1 == frames.size() || frames[i + 1].endStep <= frames[i + 1].firstStep)
            run.Missing("there is no launch in the frame after a reset",
                        "The liquid should start again, and the loop go on.");
        const std::size_t index = FirstStepAfterReset(i);
        for (const StatePart& part : StateParts())
            CheckRestart(index, frames[i], part);
        for (std::size_t next = index + 1; next < (i + 3 < frames.size() ? frames[i + 3].endStep : steps.size());
             next++)
            for (const StatePart& part : StateParts())
                if (!Continues(next, part))
                    RejectAt(
                        steps[next].launch,
                        fmt::format("after a reset, `{}` does not hold what the launch before computed", part.name),
                        CauseOfBreak(next, part));
    }
    if (std::count_if(frames.begin(), frames.end(), [](const Frame& frame) { return frame.Resets(); }) < 2)
        run.Missing(fmt::format("the class returns after {} frames", frames.size()),
                    "Its loop should go on for as long as HandleUserInput() returns true.");
    return {Verdict::Passed, "it reaches the device, whichever buffers have their turn"};
}

} // namespace gpgpu
