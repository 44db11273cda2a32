#include "labs/GpuParticleSystem.h"

#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "files/Png.h"
#include "view/PointPicture.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

constexpr double longestFrameMilliseconds = 50;

std::vector<Offer> ParticleOffers(bool tuned) {
    const std::vector<std::string> pairs = {"float2*", "float*"};
    std::vector<Offer> offers = {{"positions", pairs}, {"velocities", pairs}, {"nrParticles", {"int", "uint"}}};
    for (const char* name : {"dt", "damping", "gravity", "repulsionRadius", "repulsionStrength",
                             "boundaryRepulsionRadius", "boundaryRepulsionStrength"})
        offers.push_back({name, {"float"}});
    offers.insert(offers.end(), {{"cursor", {"float2"}}, {"nextPositions", pairs}, {"nextVelocities", pairs}});
    for (const Offer& offer : tuned ? ParticleGrid::Offers() : std::vector<Offer>())
        offers.push_back(offer);
    return offers;
}

} // namespace

void GpuParticleSystem::StartFrom(const ParticleState& start, const Physics& with) {
    state = initial = start;
    physics = with;
}

void GpuParticleSystem::Setup() {
    kernel = NamedKernel(EntryKernel(), ParticleOffers(entry == tunedEntry));
    if (kernel.Declares("nextPositions") != kernel.Declares("nextVelocities"))
        throw InputError(entry + " must declare both nextPositions and nextVelocities, or neither");
    if (initial.Count() == 0)
        StartFromFlags();

    const std::size_t bytes = state.Count() * sizeof(cl_float2);
    CheckFits(device, state.Count(), sizeof(cl_float2), 8, "particles");
    positions = Allocate("positions", bytes);
    velocities = Allocate("velocities", bytes);
    grid.reset();
    if (entry == tunedEntry) {
        grid.emplace(device, queue, program, state.Count());
    } else {
        plan = PlanLaunches(kernel, device, source, state.Count());
        if (!UpdatesInPlace()) {
            nextPositions = Allocate("nextPositions", bytes);
            nextVelocities = Allocate("nextVelocities", bytes);
        }
    }
    Upload();
}

void GpuParticleSystem::Upload() {
    const std::size_t bytes = state.Count() * sizeof(cl_float2);
    queue.enqueueWriteBuffer(positions, CL_TRUE, 0, bytes, state.positions.data());
    queue.enqueueWriteBuffer(velocities, CL_TRUE, 0, bytes, state.velocities.data());
    if (grid) {
        grid->ResetOrder();
    } else if (!UpdatesInPlace()) { // so that a particle which the kernel leaves out stays where it is
        queue.enqueueWriteBuffer(nextPositions, CL_TRUE, 0, bytes, state.positions.data());
        queue.enqueueWriteBuffer(nextVelocities, CL_TRUE, 0, bytes, state.velocities.data());
    }
}

void GpuParticleSystem::StepAllPairs() {
    kernel.Set("positions", positions);
    kernel.Set("velocities", velocities);
    kernel.Set("nextPositions", nextPositions);
    kernel.Set("nextVelocities", nextVelocities);

    for (const ParticleLaunch& launch : plan.launches) {
        queue.enqueueNDRangeKernel(kernel, cl::NDRange(launch.first), cl::NDRange(launch.items),
                                   cl::NDRange(launch.group));
        queue.flush();
    }
    // What this step wrote is what the next one reads. Only the handles move.
    if (!UpdatesInPlace()) {
        std::swap(positions, nextPositions);
        std::swap(velocities, nextVelocities);
    }
}

/// The state stays on the device from step to step.
void GpuParticleSystem::Advance(std::size_t count) {
    kernel.Set("nrParticles", static_cast<cl_int>(state.Count()));
    kernel.Set("dt", physics.dt);
    kernel.Set("damping", physics.damping);
    kernel.Set("gravity", physics.gravity);
    kernel.Set("repulsionRadius", physics.repulsionRadius);
    kernel.Set("repulsionStrength", physics.repulsionStrength);
    kernel.Set("boundaryRepulsionRadius", physics.boundaryRadius);
    kernel.Set("boundaryRepulsionStrength", physics.boundaryStrength);
    kernel.Set("cursor", cl_float2{{physics.cursor[0], physics.cursor[1]}});

    const Stopwatch stopwatch;
    ProgressBar progress("Simulating", static_cast<double>(count));
    for (std::size_t step = 1; step <= count; step++) {
        if (grid)
            grid->Step(kernel, positions, velocities, physics.repulsionRadius);
        else
            StepAllPairs();
        if (step % 32 == 0) { // or the queue would grow without limit
            queue.finish();
            progress.Advance(32);
        }
    }
    queue.finish();
    timings.kernel = stopwatch.Milliseconds();
    if (count > 0)
        stepMilliseconds = timings.kernel / static_cast<double>(count);
}

void GpuParticleSystem::Download() {
    const std::size_t bytes = state.Count() * sizeof(cl_float2);
    queue.enqueueReadBuffer(positions, CL_TRUE, 0, bytes, state.positions.data());
    queue.enqueueReadBuffer(velocities, CL_TRUE, 0, bytes, state.velocities.data());
    if (grid)
        grid->RestoreOrder(state);
}

Timings GpuParticleSystem::Compute() {
    state = initial;
    Stopwatch stopwatch;
    Upload();
    timings.upload = stopwatch.Lap();
    Advance(steps.value_or(0));
    stopwatch.Lap();
    Download();
    timings.download = stopwatch.Lap();
    return timings;
}

void GpuParticleSystem::Verify() const {
    for (std::size_t i = 0; i < state.positions.size(); i++)
        if (!std::isfinite(state.positions[i]) || !std::isfinite(state.velocities[i]))
            throw WrongResult(
                fmt::format("particle {} is the first whose position or velocity is NaN or infinite", i / 2));
}

void GpuParticleSystem::Save(const std::string& path) const {
    if (Extension(path) == ".png")
        WritePng(path, PaintPoints(Cloud()));
    else
        state.Save(path);
}

PointCloud GpuParticleSystem::Cloud() const {
    return {state.positions, state.velocities, RestSpacing(state.Count()), 3.5F, &palette};
}

bool GpuParticleSystem::Update(Window& window) {
    const Input& input = window.GetInput();
    Tune(window.GetPanel());
    physics.cursor = input.cursor.value_or(choices.cursor);
    if (input.Pressed('R')) {
        state = initial;
        Upload();
        return true;
    }
    // The step is fixed, whatever the frame rate. A device that cannot keep up gets slow motion, not longer steps.
    owedSeconds += window.SecondsToAdvance();
    const double due = std::floor(owedSeconds / physics.dt);
    const double taken = std::min(due, std::ceil(longestFrameMilliseconds / stepMilliseconds));
    owedSeconds -= due * physics.dt;
    if (taken == 0)
        return false;
    pace += (taken * physics.dt / input.seconds - pace) * 0.05;
    const ParticleState before = state;
    try {
        Advance(static_cast<std::size_t>(taken));
        Download();
        Verify();
    } catch (const WrongResult&) { // NaN would outlast the mistake, so the liquid waits for a mended kernel
        state = before;
        Upload();
        throw;
    }
    return true;
}

} // namespace gpgpu
