#include "host/ParticleControls.h"

#include "files/AtomicFile.h"
#include "files/Png.h"
#include "view/PointPicture.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace gpgpu {

void ParticleControls::Declare(Flags& flags, const std::string& usualCounts) {
    flags.Number("--particles", "How many (default " + usualCounts + ")", particles, {1, maxParticles});
    flags.Number("--steps", "Steps to take before saving (default 100; in a window, until it closes)", steps, {0, 1e9});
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

void ParticleControls::Apply(lab::Settings& settings) const {
    settings.dt = physics.dt;
    settings.damping = physics.damping;
    settings.gravity = physics.gravity;
    settings.repulsionRadius = physics.repulsionRadius;
    settings.repulsionStrength = physics.repulsionStrength;
    settings.boundaryRepulsionRadius = physics.boundaryRadius;
    settings.boundaryRepulsionStrength = physics.boundaryStrength;
    settings.cursor = {{physics.cursor[0], physics.cursor[1]}};
}

void ParticleControls::Tune(Window& window, std::size_t count) {
    Panel& panel = window.GetPanel();
    panel.Text(fmt::format("{} particles, {:.0f}% of real time\nThe cursor pushes them.", count, 100 * pace));
    const Physics usual = PhysicsChoices().For(count);
    const auto slider = [&](const char* label, std::optional<float>& choice, float value, float lower, float upper) {
        if (panel.Slider(label, value, lower, upper)) {
            choice = value;
            physics = choices.For(count); // the step follows the stiffness, unless it was chosen too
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
    physics.cursor = window.GetInput().cursor.value_or(choices.cursor);
}

std::size_t ParticleControls::StepsDue(Window& window) {
    constexpr double longestFrameMilliseconds = 50;
    owedSeconds += window.SecondsToAdvance();
    const double due = std::floor(owedSeconds / physics.dt);
    const double taken = std::min(due, std::ceil(longestFrameMilliseconds / stepMilliseconds));
    owedSeconds -= due * physics.dt;
    if (taken > 0)
        pace += (taken * physics.dt / window.GetInput().seconds - pace) * 0.05;
    return static_cast<std::size_t>(taken);
}

PointCloud CloudOf(std::span<const float> positions, std::span<const float> velocities) {
    static const Palette palette = Palette::Shipped("water");
    return {positions, velocities, RestSpacing(positions.size() / 2), 3.5F, &palette};
}

void SaveParticles(const std::string& path, const ParticleState& state) {
    if (Extension(path) == ".png")
        WritePng(path, PaintPoints(CloudOf(state.positions, state.velocities)));
    else
        state.Save(path);
}

} // namespace gpgpu
