#include "labs/particles/ParticleHostFrames.h"

#include "base/Strings.h"
#include "trace/Model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace gpgpu {
namespace {

const StatePart& OtherPart(const StatePart& part) {
    return StateParts()[part.name == StateParts()[0].name ? 1 : 0];
}

std::string CauseOfShortCopy(std::size_t bytes, std::size_t floats) {
    if (2 * bytes == floats * sizeof(float))
        return "That is one float for each particle, and each has two.";
    for (const char* type : {"float", "float2"})
        if (const std::string slip = trace::ExplainSizeSlip(bytes, floats * sizeof(float), trace::Type(type));
            !slip.empty())
            return slip + '.';
    return "The size is in bytes: two floats for each particle.";
}

} // namespace

const std::array<StatePart, 2>& StateParts() {
    static const std::array<StatePart, 2> parts = {
        {{"positions", "nextPositions", "positionVbo"}, {"velocities", "nextVelocities", "velocityVbo"}}};
    return parts;
}

ParticleFrames::ParticleFrames(const HostRun& run)
    : run(run), start(*run.All(Event::CreatesVbos).at(0)), floats(start.List("positions").size()) {
    const Event* launch = nullptr;
    for (const Event& event : run.events) {
        if (event.kind == Event::Launches)
            launch = &event;
        else if (event.kind == Event::Launched)
            steps.push_back({launch, &event});
        else if (event.kind == Event::BeginsFrame)
            frames.push_back({&event, nullptr, steps.size()});
        else if (event.kind == Event::EndsFrame && !frames.empty())
            frames.back().end = &event;
        if (!frames.empty() && frames.back().end == nullptr)
            frames.back().endStep = steps.size();
    }
}

const Event::Values& ParticleFrames::Input(const Step& step, const StatePart& part) {
    return step.launch->List("values " + part.name);
}

const Event::Values& ParticleFrames::Output(const Step& step, const StatePart& part) {
    const Event::Values& next = step.result->List("values " + part.next);
    return next.empty() ? step.result->List("values " + part.name) : next;
}

bool ParticleFrames::Continues(std::size_t index, const StatePart& part) const {
    return SameStart(Input(steps[index], part), Output(steps[index - 1], part), floats);
}

std::vector<const Event*> ParticleFrames::Between(Event::Kind kind, const Event* after, const Event* before) const {
    std::vector<const Event*> events = run.All(kind);
    std::erase_if(events, [&](const Event* event) { return event < after || event > before; });
    return events;
}

std::vector<ParticleFrames::Frame> ParticleFrames::PlainFrames() const {
    std::vector<Frame> plain;
    for (const Frame& frame : frames) {
        if (frame.Resets()) // what goes wrong from here on is the reset's doing
            break;
        if (frame.end != nullptr)
            plain.push_back(frame);
    }
    if (plain.size() < 3)
        run.Missing(fmt::format("the class runs {} frames, and then returns", frames.size()),
                    "Its loop should go on for as long as HandleUserInput() returns true.");
    return plain;
}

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
        const Event* upload = nullptr;
        for (const Event* event : Between(Event::Uploads, run.events.data(), &launch))
            upload = event->List("buffer") == launch.List("buffer " + part.name) ? event : upload;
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

std::string ParticleFrames::CauseOfBreak(std::size_t index, const StatePart& part) const {
    const Step& last = steps[index - 1];
    const Event& launch = *steps[index].launch;
    const Event::Values& given = Input(steps[index], part);
    const std::vector<const Event*> uploads = Between(Event::Uploads, last.result, &launch);
    const auto upload = std::find_if(uploads.begin(), uploads.end(), [&](const Event* event) {
        return event->List("buffer") == launch.List("buffer " + part.name);
    });
    if (SameStart(given, Output(last, OtherPart(part)), floats))
        return fmt::format("It holds the {}: the two are mixed up.", OtherPart(part).name);
    if (upload != uploads.end() && (*upload)->Size("bytes") < floats * sizeof(float))
        return fmt::format("Only {} bytes are copied to it in between. {}", (*upload)->Size("bytes"),
                           CauseOfShortCopy((*upload)->Size("bytes"), floats));
    if (upload != uploads.end())
        return "In between, older values are written over it. The state should stay on the device: upload only at the "
               "start and after a reset.";
    if (launch.List("buffer " + part.name) == last.launch->List("buffer " + part.name))
        return fmt::format(
            "It is the same buffer again, while the result went to `{}`. Exchange the two after every launch, and set "
            "both "
            "arguments again: setArg() keeps the buffer that it was given, whatever happens to the variable.",
            part.next);
    return fmt::format("It is neither that step's `{}` nor a copy of it.", part.next);
}

Verdict ParticleFrames::CheckSteps() const {
    bool keepsUp = true;
    for (const Frame& frame : PlainFrames()) {
        if (frame.endStep == frame.firstStep)
            Reject(fmt::format("frame {} has no launch",
                               Between(Event::BeginsFrame, run.events.data(), frame.begin).size()),
                   "Every frame should move the particles on: the launch belongs inside the loop.");
        // In steps of the settings' dt, however the class has cut the frame up.
        const double dt = frame.begin->Number("setting dt");
        const double due = frame.begin->Number("setting steps");
        double covered = 0;
        for (std::size_t i = frame.firstStep; i < frame.endStep; i++)
            covered += steps[i].launch->List("values dt").empty() ? 1 : steps[i].launch->Number("values dt") / dt;
        keepsUp &= std::abs(covered / due - 1) < 0.05;
        if (due > 1 && std::abs(covered - due * due) < 1e-3 &&
            steps[frame.firstStep].launch->List("values dt") != steps.front().launch->List("values dt"))
            RejectAt(steps[frame.firstStep].launch,
                     fmt::format("a frame that is due {} steps of {:.3g} s takes them with {:.3g} s each", due, dt,
                                 due * dt),
                     "Each step is dt long, however many there are.");
        for (std::size_t i = std::max<std::size_t>(frame.firstStep, 1); i < frame.endStep; i++)
            for (const StatePart& part : StateParts())
                if (!Continues(i, part))
                    RejectAt(
                        steps[i].launch,
                        fmt::format("at launch {}, `{}` does not hold what launch {} computed", i + 1, part.name, i),
                        CauseOfBreak(i, part));
    }
    if (!keepsUp)
        return {Verdict::Remark, "each goes on from the one before, but a frame does not cover `steps` times dt, so "
                                 "the liquid will not keep to the clock"};
    return {Verdict::Passed, "each goes on from the one before"};
}

void ParticleFrames::CheckDownload(const Frame& frame, const StatePart& part) const {
    const Step& last = steps[frame.endStep - 1];
    const Event* stale = nullptr;
    const Event* partial = nullptr;
    trace::Ranges read;
    for (const Event* download : Between(Event::Downloads, frame.begin, frame.end)) {
        const Event::Values& values = download->List("values");
        const std::size_t first = std::min(download->Size("offset") / sizeof(float), floats);
        const std::size_t count = std::min(values.size(), floats - first);
        const auto holds = [&](const Event::Values& state) {
            return count > 0 &&
                   SameStart(values, {state.begin() + static_cast<std::ptrdiff_t>(first), state.end()}, count);
        };
        if (holds(Output(last, part))) {
            read.Add(download->Size("offset"), download->Size("bytes"));
            partial = download;
        } else if (std::any_of(steps.begin(), steps.end(),
                               [&](const Step& step) { return holds(Input(step, part)); })) {
            stale = download;
        }
    }
    if (read.Covers(0, floats * sizeof(float)))
        return;
    if (partial != nullptr)
        RejectAt(partial,
                 fmt::format("{} bytes of the new {} are read back, and there are {}", partial->Size("bytes"),
                             part.name, floats * sizeof(float)),
                 CauseOfShortCopy(partial->Size("bytes"), floats));
    if (stale != nullptr)
        RejectAt(stale, fmt::format("the {} that are read back are not those of the frame's last step", part.name),
                 stale < last.launch ? "The read comes before that launch, and should come after it."
                                     : "The read takes the buffer that the step started from. After the buffers are "
                                       "exchanged, the new state is in the other one.");
    Reject(fmt::format("the new {} are not read back in every frame", part.name),
           "They stay in the device's memory until the host reads or maps them.");
}

Verdict ParticleFrames::CheckDownloads() const {
    for (const Frame& frame : PlainFrames())
        for (const StatePart& part : StateParts())
            CheckDownload(frame, part);
    return {Verdict::Passed, "every frame reads back the new positions and velocities"};
}

Verdict ParticleFrames::CheckVbos() const {
    const std::vector<Frame> plain = PlainFrames();
    const auto shows = [&](const Frame& frame, const StatePart& vbo, const Frame& of, const StatePart& part) {
        return SameStart(frame.end->List(vbo.name), Output(steps[of.endStep - 1], part), floats);
    };
    bool late = false;
    for (std::size_t i = 1; i < plain.size(); i++)
        for (const StatePart& part : StateParts()) {
            const Frame& frame = plain[i];
            late |= shows(frame, part, plain[i - 1], part);
            if (shows(frame, part, frame, part) || shows(frame, part, plain[i - 1], part))
                continue;
            const StatePart& other = OtherPart(part);
            const Event::Values& held = frame.end->List(part.name);
            const std::size_t right = CommonStart(held, Output(steps[frame.endStep - 1], part));
            const std::vector<const Event*> reads = Between(Event::Downloads, frame.begin, frame.end);
            const bool oneVector =
                reads.size() == 2 && reads[0]->Number("host") != 0 && reads[0]->List("host") == reads[1]->List("host");
            const std::string facts =
                fmt::format("at the end of a frame, {} does not hold the new {}", part.vbo, part.name);
            if (oneVector && !shows(frame, other, frame, other))
                RejectAt(reads[1], facts,
                         "Both buffers are read into the same vector, so the second read overwrites the first.");
            if (shows(frame, part, frame, other))
                Reject(facts, fmt::format("It holds the {}. {}", other.name,
                                          shows(frame, other, frame, part)
                                              ? "The two are mixed up, in the reads or in the writes to the VBOs."
                                              : "glBufferSubData() writes to the VBO that was bound last, so bind each "
                                                "before its own write, and give it its own vector."));
            if (SameStart(held, start.List(part.name), floats))
                Reject(facts,
                       shows(frame, other, frame, part)
                           ? fmt::format("They went to {}: glBufferSubData() writes to the VBO that was bound last.",
                                         other.vbo)
                           : "It still has the start. Bind it with glBindBuffer(), and write the vector that was read "
                             "back with glBufferSubData().");
            for (const Event* write : Between(Event::FillsVbo, frame.begin, frame.end))
                if (const std::size_t bytes = write->Size("bytes");
                    bytes < floats * sizeof(float) && right >= bytes / sizeof(float))
                    RejectAt(write,
                             fmt::format("only {} of the {} bytes of the new {} reach {}", bytes,
                                         floats * sizeof(float), part.name, part.vbo),
                             CauseOfShortCopy(bytes, floats));
            Reject(facts,
                   "They were read back, so look at the pointer and the offset that glBufferSubData() is given.");
        }
    if (late)
        return {Verdict::Remark, "they are filled before the frame's steps, so the window is always one frame behind"};
    return {Verdict::Passed, "both hold the new state at the end of every frame"};
}

Verdict ParticleFrames::CheckCursor() const {
    for (const Frame& frame : PlainFrames()) {
        const Event& launch = *steps[frame.firstStep].launch;
        const Event::Values& given = launch.List("values cursor");
        const Event::Values& cursor = frame.begin->List("setting cursor");
        if (given.empty())
            return {Verdict::Remark, "the kernel has no float2 `cursor`, so this was not tried"};
        if (given != cursor)
            RejectAt(&launch,
                     fmt::format("the cursor is at ({:.3g}, {:.3g}), and the kernel is given ({:.3g}, {:.3g})",
                                 cursor[0], cursor[1], given[0], given[1]),
                     given == steps.back().launch->List("values cursor")
                         ? "The argument never changes. setArg() copies the value of that moment, so set it again in "
                           "every frame."
                         : "Pass `cursor` as it is after HandleUserInput().");
    }
    std::vector<std::string> deaf;
    for (const char* name : {"dt", "damping", "gravity", "repulsionRadius", "repulsionStrength",
                             "boundaryRepulsionRadius", "boundaryRepulsionStrength"})
        if (const std::string key = std::string("values ") + name;
            !steps.front().launch->List(key).empty() &&
            steps.front().launch->List(key) == steps.back().launch->List(key))
            deaf.emplace_back(name);
    if (!deaf.empty())
        return {Verdict::Remark,
                fmt::format("the kernel gets its place in every frame, but the sliders do not reach {}", Join(deaf))};
    return {Verdict::Passed, "the kernel gets its place, and the sliders, in every frame"};
}

/// Step `index` is the first whose input is not the last one's output.
void ParticleFrames::CheckRestart(std::size_t index, const Frame& frame, const StatePart& part) const {
    const Event& launch = *steps[index].launch;
    const Event::Values& given = Input(steps[index], part);
    if (SameStart(given, start.List(part.name), floats))
        return;
    const Event* upload = nullptr;
    for (const Event* event : Between(Event::Uploads, frame.begin, &launch))
        upload = event->List("buffer") == launch.List("buffer " + part.name) ? event : upload;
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
