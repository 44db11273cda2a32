#include "labs/particles/ParticleHostFrames.h"

#include "base/Strings.h"
#include "trace/Model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace gpgpu {
const std::array<StatePart, 2>& StateParts() {
    static const std::array<StatePart, 2> parts = {
        {{"positions", "nextPositions", "positionVbo"}, {"velocities", "nextVelocities", "velocityVbo"}}};
    return parts;
}

const StatePart& OtherPart(const StatePart& part) {
    return StateParts()[part.name == StateParts()[0].name ? 1 : 0];
}

std::string CauseOfShortCopy(std::size_t bytes, std::size_t floats) {
    return 2 * bytes == floats * sizeof(float) ? "That is one float for each particle, and each has two."
                                               : CauseOfSmallSize(bytes, floats);
}

const Event* ParticleFrames::LastUpload(const Event* after, const Event& launch, const StatePart& part) const {
    const Event* upload = nullptr;
    for (const Event* event : Between(Event::Uploads, after, &launch))
        upload = event->List("buffer") == launch.List("buffer " + part.name) ? event : upload;
    return upload;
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

bool ParticleFrames::AreWhole() const {
    const auto hasRoom = [&](const Step& step) {
        return std::all_of(StateParts().begin(), StateParts().end(), [&](const StatePart& part) {
            return std::min(Input(step, part).size(), Output(step, part).size()) >= floats;
        });
    };
    return floats > 0 && frames.size() > 3 && std::all_of(steps.begin(), steps.end(), hasRoom) &&
           std::all_of(frames.begin(), frames.end() - 1,
                       [](const Frame& frame) { return frame.endStep > frame.firstStep; });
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

std::string ParticleFrames::CauseOfBreak(std::size_t index, const StatePart& part) const {
    const Step& last = steps[index - 1];
    const Event& launch = *steps[index].launch;
    const Event::Values& given = Input(steps[index], part);
    const Event* upload = LastUpload(last.result, launch, part);
    if (SameStart(given, Output(last, OtherPart(part)), floats))
        return fmt::format("It holds the {}: the two are mixed up.", OtherPart(part).name);
    if (upload != nullptr && upload->Size("bytes") < floats * sizeof(float))
        return fmt::format("Only {} bytes are copied to it in between. {}", upload->Size("bytes"),
                           CauseOfShortCopy(upload->Size("bytes"), floats));
    if (upload != nullptr)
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

} // namespace gpgpu
