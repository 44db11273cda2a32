#include "host/Probe.h"

#include "base/ErrorName.h"
#include "compute/NamedKernel.h"
#include "host/Exit.h"
#include "host/HeapBlocks.h"
#include "host/SoftwareVbos.h"
#include "platform/Platform.h"
#include "trace/Tracker.h"

#include <fmt/format.h>

#include <cstdlib>
#include <exception>
#include <ostream>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr int scriptedFrames = 30;
// A bound on the file: 200 MB, or 50,000 small events.
constexpr std::size_t mostCost = 200 << 20;
constexpr std::size_t costOfEvent = 4096;
thread_local bool onClassThread = false;

template <typename T>
Event::Values ValuesOf(std::span<const T> values) {
    return {values.begin(), values.end()};
}

} // namespace

Probe::Probe(const Path& eventFile) : file(eventFile.c_str(), std::ios::binary) {}

void Probe::Tell(Event event) {
    const std::vector<std::uintptr_t> callers = platform::Callers();
    event.numbers["callers"] = {callers.begin(), callers.end()};
    if (onClassThread)
        event.numbers["stack"] = {static_cast<double>(stackTop - reinterpret_cast<std::uintptr_t>(&callers))};
    const std::string bytes = event.Encode();
    const bool flooded = [&] {
        const std::lock_guard lock(mutex);
        if (!(file << bytes << std::flush))
            std::_Exit(Failed);
        return (cost += bytes.size() + costOfEvent) > mostCost;
    }();
    if (flooded && event.kind != Event::Stops)
        Stop("", "the class makes far more OpenCL calls than the task needs. Either a loop never ends, or it makes a "
                 "call for each element, where one call does them all.");
}

void Probe::TellWithSettings(Event event) {
    const lab::Settings& now = *chosen;
    const auto add = [&](const std::string& name, auto... values) {
        event.numbers["setting " + name] = {static_cast<double>(values)...};
    };
    add("count", now.count);
    add("width", now.width);
    add("height", now.height);
    add("scale", now.scale);
    add("seed", now.seed);
    add("nrParticles", now.nrParticles);
    add("dt", now.dt);
    add("damping", now.damping);
    add("gravity", now.gravity);
    add("repulsionRadius", now.repulsionRadius);
    add("repulsionStrength", now.repulsionStrength);
    add("boundaryRepulsionRadius", now.boundaryRepulsionRadius);
    add("boundaryRepulsionStrength", now.boundaryRepulsionStrength);
    add("cursor", now.cursor.s[0], now.cursor.s[1]);
    add("steps", now.steps);
    add("reset", now.reset);
    Tell(std::move(event));
}

void Probe::Stop(const std::string& call, const std::string& message, const std::string& kind) {
    Tell({Event::Stops, {}, {{"kind", kind}, {"call", call}, {"message", message}}});
    std::_Exit(Wrong);
}

void Probe::CheckMemory(const std::string& call, const void* start, std::size_t bytes) {
    if (const std::string fault = FaultOfHostMemory(call, start, bytes); !fault.empty())
        Stop(call, fault);
}

void Probe::CheckArrived(const std::string& call, const void* start, std::size_t bytes) {
    if (trace::Locked([&] { return trace::tracker->pending.IsReadingInto(start, bytes); }))
        Stop("clEnqueueReadBuffer",
             fmt::format("{} is called while a read has not been waited for, so its values may not have arrived. The "
                         "read does not block: pass CL_TRUE, or call queue.finish() right after the reads, before any "
                         "of their values is used.",
                         call));
}

void Probe::TellSignature() {
    Tell({Event::Ready});
    for (const Parameter& parameter : ParametersOf(EntryKernel()))
        Tell({Event::Declares,
              {{"const", {parameter.readOnly ? 1.0 : 0.0}}},
              {{"name", parameter.name}, {"type", parameter.type}}});
    Tell({Event::Ends});
    std::_Exit(Done);
}

void Probe::Run(const lab::HostClass& hostClass) {
    BecomeCurrent();
    ProbeCalls(*this);
    // It was built before that, and what its kernels print is thrown away, so the rules may make trials.
    trace::tracker->Add(program(), {.kind = trace::ObjectKind::Program, .repeatable = true});
    UseSoftwareVbos({[this](const char* call, const void* data, std::size_t bytes) {
                         CheckMemory(call, data, bytes);
                         CheckArrived(call, data, bytes);
                         Tell({Event::FillsVbo, {{"bytes", {static_cast<double>(bytes)}}}});
                     },
                     [this](const char* call, const std::string& why) { Stop(call, why); }});
    Tell({Event::Ready, {}, {{"device", device.name}}});
    platform::ExplainCrashes(crashMark, Wrong);
    platform::ExplainStackOverflow(overflowMark);
    platform::ListCallersOnCrash();
    WatchBlocks();
    const int top = 0;
    stackTop = reinterpret_cast<std::uintptr_t>(&top);
    onClassThread = true;
    try {
        const auto application = hostClass.create();
        chosen = application.get();
        application->Run();
        chosen = &settings;
    } catch (const cl::Error& error) {
        Stop(error.what(), fmt::format("{} failed with {}.", error.what(), ErrorName(error.err())));
    } catch (const std::exception& error) {
        Stop("", fmt::format("the class throws an exception, which says: {}", error.what()));
    } catch (...) {
        Stop("", "the class throws an exception.");
    }
    Tell({Event::Ends});
    for (const trace::Finding& finding : trace::ReadFindings(trace::tracker->record, true))
        Tell({Event::Finds,
              {{"severity", {static_cast<double>(finding.severity)}}},
              {{"kind", finding.kind}, {"call", finding.call}, {"message", finding.message}}});
    std::_Exit(Done);
}

void Probe::ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest) {
    CheckArrived("ShowTerrain", nullptr, SIZE_MAX);
    TellWithSettings({Event::Shows,
                      {{"values", ValuesOf(heights)},
                       {"columns", {1.0 * columns}},
                       {"rows", {1.0 * rows}},
                       {"lowest", {lowest}},
                       {"highest", {highest}}}});
}

void Probe::WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows) {
    Tell({Event::WritesPng,
          {{"values", ValuesOf(pixels)}, {"columns", {1.0 * columns}}, {"rows", {1.0 * rows}}},
          {{"path", path}}});
}

std::array<GLuint, 2> Probe::CreateVbos(std::span<const float> positions, std::span<const float> velocities) {
    TellWithSettings({Event::CreatesVbos, {{"positions", ValuesOf(positions)}, {"velocities", ValuesOf(velocities)}}});
    return vbos = MakeVbos(positions, velocities);
}

/// The user moves the cursor all the time, and resets twice: after an odd and after an even number of frames and steps,
/// so that two buffers which take turns are caught in either role.
bool Probe::NextFrame(lab::GpuApplication& application) {
    if (frame > 0 && frame <= scriptedFrames && vbos[0] != 0)
        Tell({Event::EndsFrame,
              {{"positions", ValuesOf<float>(ReadVbo(vbos[0]))}, {"velocities", ValuesOf<float>(ReadVbo(vbos[1]))}}});
    if (++frame > scriptedFrames + 3)
        Stop("",
             "the loop goes on after HandleUserInput() has returned false. The program could then never be closed.");
    if (frame > scriptedFrames)
        return false;
    application.steps = frame <= 2 ? frame : frame % 5 == 0 ? 3 : 1;
    application.reset = frame == 12 || frame == 23;
    application.cursor = {{-0.5F + 0.03F * static_cast<float>(frame), 0.3F - 0.02F * static_cast<float>(frame)}};
    if (frame == 8) // the user moves all sliders
        for (float* slider : {&application.dt, &application.damping, &application.gravity, &application.repulsionRadius,
                              &application.repulsionStrength, &application.boundaryRepulsionRadius,
                              &application.boundaryRepulsionStrength})
            *slider *= 0.99F;
    TellWithSettings({Event::BeginsFrame});
    return true;
}

} // namespace gpgpu
