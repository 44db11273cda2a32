#include "labs/particles/ParticleLab.h"

#include "cli/Console.h"

#include <fmt/format.h>

#include <cmath>
#include <tuple>
#include <utility>

namespace gpgpu {
namespace {

constexpr const char* allEscaped = "all particles have left the box; a kernel has to put back those that cross a wall";

} // namespace

void ParticleLab::DeclareFlags(Flags& flags) {
    Declare(flags, "1000, or 6000 for the tuned kernel");
    flags.Number("--seconds", "Simulated time to cover, in place of --steps", seconds, {0, 3600});
    flags.Choice("--layout", {"block", "uniform"}, "How the particles start (default block)", layout);
    flags.Text("--load", "FILE", "Start from a table of x, y, vx, vy (.csv or .npy)", loadFrom);
}

void ParticleLab::StartFrom(const ParticleState& start, const Physics& with) {
    state = initial = start;
    physics = with;
}

void ParticleLab::StartFromFlags() {
    // Both defaults run in real time on two CPU cores that also draw the window.
    const std::size_t usual = entry == tunedEntry ? (isSmall ? 1024 : 6000) : (isSmall ? 256 : 1000);
    const std::size_t count = particles.value_or(fixedCount != 0 ? fixedCount : usual);
    const ParticleState start = !loadFrom.empty()   ? ParticleState::Load(loadFrom)
                                : layout == "block" ? ParticleState::Block(count, seed)
                                                    : ParticleState::Uniform(count, seed);
    if (particles && start.Count() != count)
        throw InputError(
            fmt::format("{} holds {} particles, not {}; leave out --particles", loadFrom, start.Count(), count));
    if (fixedCount != 0 && start.Count() != fixedCount)
        throw InputError(fmt::format(
            "{} has {} particles written into it, so it cannot move {}; give it the argument `int nrParticles`",
            source.name, fixedCount, start.Count()));
    StartFrom(start, choices.For(start.Count()));
}

void ParticleLab::Plan(CommonOptions& /*options*/, bool inWindow) {
    if (steps && seconds)
        throw InputError("--steps and --seconds say the same thing; give one of them");
    if (seconds)
        steps = std::llround(*seconds / physics.dt);
    saveOnExit = inWindow && !steps;
    steps = steps.value_or(inWindow ? 0 : 100);
    if (!grid && state.Count() > 20000)
        Note("every particle looks at every other, which is slow for so many; ParticleSystemTuned.cl is made for this");
    if (!plan.remark.empty())
        Note(plan.remark);
    for (const auto& [flag, choice, role] :
         {std::tuple{"--dt", choices.dt, "dt"},
          {"--damping", choices.damping, "damping"},
          {"--gravity", choices.gravity, Declares("gravityVector") ? "gravityVector" : "gravity"},
          {"--repulsion-radius", choices.repulsionRadius, "repulsionRadius"},
          {"--repulsion-strength", choices.repulsionStrength, "repulsionStrength"},
          {"--boundary-radius", choices.boundaryRadius, "boundaryRepulsionRadius"},
          {"--boundary-strength", choices.boundaryStrength, "boundaryRepulsionStrength"}})
        NoteIfIgnored(flag, !choice || Declares(role), std::string("has no argument for ") + role);
}

void ParticleLab::Setup() {
    const bool isNew = Adapt(lesson, Offers(entry == tunedEntry), [this](const trace::Launch&) { Launch(); });
    if (isNew && Declares("positions") && Declares("velocities"))
        fixedCount = MeasureFixedCount();

    if (initial.Count() == 0)
        StartFromFlags();

    CheckFits(device, state.Count(), sizeof(cl_float2), 8, "particles");
    lesson.nrParticles = static_cast<int>(launchCount != 0 ? launchCount : state.Count());
    OnState(&GpuParticleSystem::Allocate);
    grid.reset();
    if (entry == tunedEntry)
        grid.emplace(device, queue, program, state.Count());
    else
        plan = PlanLaunches(Kernel(), device, source, launchCount != 0 ? launchCount : state.Count(), wantedGroup);
    Upload();
}

void ParticleLab::SetupSmall(const Flags& /*flags*/) {
    isSmall = true;
    Setup();
    if (!steps && !seconds)
        steps = 1;
    CommonOptions unused;
    Plan(unused, false);
}

void ParticleLab::OnState(void (GpuParticleSystem::*step)()) {
    const auto exchange = [&] {
        std::swap(lesson.positions, state.positions);
        std::swap(lesson.velocities, state.velocities);
    };
    exchange();
    adapter([&] { (lesson.*step)(); });
    exchange();
}

void ParticleLab::Upload() {
    OnState(&GpuParticleSystem::Upload);
    const std::size_t bytes = state.Count() * sizeof(cl_float2);
    if (grid) {
        grid->ResetOrder();
    } else if (Declares("nextPositions") ||
               Declares("nextVelocities")) { // so that a particle which the kernel leaves out stays where it is
        queue.enqueueWriteBuffer(lesson.nextPositionBuffer, CL_TRUE, 0, bytes, state.positions.data());
        queue.enqueueWriteBuffer(lesson.nextVelocityBuffer, CL_TRUE, 0, bytes, state.velocities.data());
    }
}

void ParticleLab::Launch() {
    if (grid)
        return grid->Step(adapter.kernel, lesson.positionBuffer, lesson.velocityBuffer, physics.repulsionRadius);
    adapter.kernel.Commit(plan.launches.front().group);
    for (const ParticleLaunch& launch : plan.launches) {
        queue.enqueueNDRangeKernel(adapter.kernel, cl::NDRange(launch.first), cl::NDRange(launch.items),
                                   cl::NDRange(launch.group));
        queue.flush();
    }
}

void ParticleLab::Advance(std::size_t count) {
    Apply(lesson);
    adapter([&] { lesson.SetArguments(); });

    const Stopwatch stopwatch;
    ProgressBar progress("Simulating", static_cast<double>(count));
    for (std::size_t step = 1; step <= count; step++) {
        adapter([&] { lesson.Step(); });
        // Where the new state is left in the place of the old one, the swap is undone.
        if (grid || !Declares("nextPositions"))
            std::swap(lesson.positionBuffer, lesson.nextPositionBuffer);
        if (grid || !Declares("nextVelocities"))
            std::swap(lesson.velocityBuffer, lesson.nextVelocityBuffer);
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

void ParticleLab::Download() {
    OnState(&GpuParticleSystem::Download);
    if (grid)
        grid->RestoreOrder(state);
}

Timings ParticleLab::Compute() {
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

void ParticleLab::Verify() const {
    for (std::size_t i = 0; i < state.positions.size(); i++)
        if (!std::isfinite(state.positions[i]) || !std::isfinite(state.velocities[i]))
            throw WrongResult(
                fmt::format("particle {} is the first whose position or velocity is NaN or infinite", i / 2));
}

void ParticleLab::Summarize(Json& report) const {
    const std::size_t taken = steps.value_or(0);
    const double perStep = taken > 0 ? timings.kernel / static_cast<double>(taken) : 0;
    Say(fmt::format("{} particles, steps of {:.3g} s{}", state.Count(), physics.dt,
                    taken > 0 ? fmt::format(": took {} at {:.3f} ms each", taken, perStep) : ""));
    if (taken > 0 && state.AllEscaped())
        Warn(allEscaped);
    report.Add({{"lab", "particles"},
                {"particles", state.Count()},
                {"steps", taken},
                {"step_ms", perStep},
                {"dt", physics.dt},
                {"damping", physics.damping},
                {"gravity", physics.gravity},
                {"repulsion_radius", physics.repulsionRadius},
                {"repulsion_strength", physics.repulsionStrength},
                {"boundary_radius", physics.boundaryRadius},
                {"boundary_strength", physics.boundaryStrength}});
}

bool ParticleLab::Update(Window& window) {
    const bool wasEmpty = std::exchange(boxIsEmpty, state.AllEscaped());
    if (boxIsEmpty)
        window.GetPanel().Problem(fmt::format("{}. R starts again.", allEscaped));
    if (boxIsEmpty && !wasEmpty)
        Warn(allEscaped);
    Tune(window, state.Count());
    if (window.GetInput().Pressed('R')) {
        state = initial;
        Upload();
        return true;
    }
    const std::size_t due = StepsDue(window);
    if (due == 0)
        return false;
    const ParticleState before = state;
    try {
        Advance(due);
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
