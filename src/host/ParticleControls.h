// The particle lab's flags, sliders and clock, and its picture.
#pragma once

#include "cli/Flags.h"
#include "host/Liquid.h"
#include "view/Window.h"

#include <gpgpu/GpuApplication.h>

#include <optional>
#include <span>
#include <string>

namespace gpgpu {

class ParticleControls {
public:
    /// `usualCounts` is for --help.
    void Declare(Flags& flags, const std::string& usualCounts);
    /// All but the number of particles.
    void Apply(lab::Settings& settings) const;
    /// Once in every frame: the sliders and the cursor.
    void Tune(Window& window, std::size_t count);
    /// The step is fixed, whatever the frame rate. A device that cannot keep up gets slow motion, not longer steps.
    std::size_t StepsDue(Window& window);

    std::optional<std::size_t> particles;
    std::optional<std::size_t> steps;
    PhysicsChoices choices;
    Physics physics;
    double stepMilliseconds = 1; ///< of the latest steps

private:
    double owedSeconds = 0; ///< real time that the simulation has yet to cover
    double pace = 1;        ///< simulated time over real time
};

PointCloud CloudOf(std::span<const float> positions, std::span<const float> velocities);
/// A table, or the window's picture as a PNG.
void SaveParticles(const std::string& path, const ParticleState& state);

} // namespace gpgpu
