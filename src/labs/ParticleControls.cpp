// The part of GpuParticleSystem that talks to the user: flags, sliders and the summary. No OpenCL here.
#include "labs/GpuParticleSystem.h"

#include "cli/Console.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* allEscaped = "all particles have left the box; a kernel has to put back those that cross a wall";

} // namespace

void GpuParticleSystem::DeclareFlags(Flags& flags) {
    flags.Number("--particles", "How many (default 1000, or 6000 for the tuned kernel)", particles, {1, maxParticles});
    flags.Number("--steps", "Steps to take before saving (default 100; in a window, until it closes)", steps, {0, 1e9});
    flags.Number("--seconds", "Simulated time to cover, in place of --steps", seconds, {0, 3600});
    flags.Choice("--layout", {"block", "uniform"}, "How the particles start (default block)", layout);
    flags.Text("--load", "FILE", "Start from a table of x, y, vx, vy (.csv or .npy)", loadFrom);
    flags.Number("--dt", "Seconds in a step; this and the rest follow the count by default", choices.dt, {1e-9, 10});
    flags.Number("--damping", "What is left of the velocity after a step", choices.damping, {0, 1});
    flags.Number("--gravity", "Downwards (default 9.8)", choices.gravity, {-1e6, 1e6});
    flags.Number("--repulsion-radius", "How far particles push each other", choices.repulsionRadius, {1e-9, 100});
    flags.Number("--repulsion-strength", "Their push at distance 0", choices.repulsionStrength, {0, 1e9});
    flags.Number("--boundary-radius", "How far the walls and the cursor push", choices.boundaryRadius, {1e-9, 100});
    flags.Number("--boundary-strength", "Their push at distance 0", choices.boundaryStrength, {0, 1e9});
    flags.Value("--cursor", "X,Y", "A cursor that stays put; the box is -0.9 to 0.9", [this](const std::string& text) {
        const std::vector<double> at = NumberList(text, 2, 2, {-1e9, 1e9});
        choices.cursor = {static_cast<float>(at[0]), static_cast<float>(at[1])};
    });
}

void GpuParticleSystem::StartFromFlags() {
    // Both defaults run in real time on two CPU cores that also draw the window.
    const std::size_t count = particles.value_or(entry == tunedEntry ? 6000 : 1000);
    const ParticleState start = !loadFrom.empty()   ? ParticleState::Load(loadFrom)
                                : layout == "block" ? ParticleState::Block(count, seed)
                                                    : ParticleState::Uniform(count, seed);
    if (particles && start.Count() != count)
        throw InputError(
            fmt::format("{} holds {} particles, not {}; leave out --particles", loadFrom, start.Count(), count));
    StartFrom(start, choices.For(start.Count()));
}

void GpuParticleSystem::Plan(CommonOptions& /*options*/, bool inWindow) {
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
}

void GpuParticleSystem::Summarize(Json& report) const {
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

void GpuParticleSystem::Tune(Panel& panel) {
    panel.Text(fmt::format("{} particles, {:.0f}% of real time\nThe cursor pushes them.", state.Count(), 100 * pace));
    const bool wasEmpty = std::exchange(boxIsEmpty, state.AllEscaped());
    if (boxIsEmpty)
        panel.Problem(fmt::format("{}. R starts again.", allEscaped));
    if (boxIsEmpty && !wasEmpty)
        Warn(allEscaped);
    const Physics usual = PhysicsChoices().For(state.Count());
    const auto slider = [&](const char* label, std::optional<float>& choice, float value, float lower, float upper) {
        if (panel.Slider(label, value, lower, upper)) {
            choice = value;
            physics = choices.For(state.Count()); // the step follows the stiffness, unless it was chosen too
        }
    };
    slider("gravity", choices.gravity, physics.gravity, -20, 20);
    slider("dt", choices.dt, physics.dt, usual.dt / 10, usual.dt * 3);
    slider("damping", choices.damping, physics.damping, 0.98F, 1);
    slider("repulsion radius", choices.repulsionRadius, physics.repulsionRadius, usual.repulsionRadius / 3,
           usual.repulsionRadius * 3);
    slider("repulsion strength", choices.repulsionStrength, physics.repulsionStrength, 1, usual.repulsionStrength * 4);
    slider("boundary radius", choices.boundaryRadius, physics.boundaryRadius, 0.02F, 0.4F);
    slider("boundary strength", choices.boundaryStrength, physics.boundaryStrength, 1, usual.boundaryStrength * 10);
}

} // namespace gpgpu
