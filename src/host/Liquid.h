// The particle lab's state and parameters, and the defaults that make them behave like a liquid.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

inline constexpr float wall = 0.9F;
inline constexpr std::size_t maxParticles = 1 << 24;
inline constexpr std::array<float, 2> noCursor = {1e6F, 1e6F};

struct ParticleState {
    std::vector<float> positions;  ///< x, y, x, y, ...
    std::vector<float> velocities; ///< likewise

    std::size_t Count() const { return positions.size() / 2; }

    /// Whether no particle is left in or near the box. A kernel may overshoot a wall, and put that right in its next
    /// step.
    bool AllEscaped() const;

    /// A block at rest above the floor, ready to fall.
    static ParticleState Block(std::size_t count, std::uint64_t seed);
    /// At rest, and spread at random over the whole box.
    static ParticleState Uniform(std::size_t count, std::uint64_t seed);
    static ParticleState Load(const std::string& path);
    void Save(const std::string& path) const;
};

/// The kernel's scalar arguments.
struct Physics {
    float dt = 0;
    float damping = 1;
    float gravity = 0;
    float repulsionRadius = 0;
    float repulsionStrength = 0;
    float boundaryRadius = 0;
    float boundaryStrength = 0;
    std::array<float, 2> cursor = noCursor;

    /// The longest step at which the stiffest spring is still stable, with `count` particles.
    float StableStep(std::size_t count) const;
};

/// What the user set. The rest follows from the particle count.
struct PhysicsChoices {
    std::optional<float> dt, damping, gravity, repulsionRadius, repulsionStrength, boundaryRadius, boundaryStrength;
    std::array<float, 2> cursor = noCursor;

    Physics For(std::size_t count) const;
};

/// The distance between neighbours when `count` particles lie at rest.
float RestSpacing(std::size_t count);

} // namespace gpgpu
