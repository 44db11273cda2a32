// Small scenes in which one rule of the particle lab acts alone. Each check returns a line for a pass, or throws
// WrongResult.
#pragma once

#include "harness/Stage.h"
#include "labs/particles/ParticleLab.h"
#include "labs/particles/Vector.h"

#include <array>
#include <initializer_list>
#include <string>
#include <vector>

namespace gpgpu {

struct Particle {
    Vector position;
    Vector velocity = 0;
};

class ParticleBench {
public:
    explicit ParticleBench(ParticleLab& lab) : lab(lab) {}

    /// No damping and no pushes. Gravity is always the handout's 9.8, which a kernel may have as a constant.
    static Physics Quiet(float dt) { return {dt, 1, 9.8F, 0.2F, 0, 0.25F, 0}; }

    std::vector<Particle> Run(const std::vector<Particle>& scene, const Physics& physics, std::size_t steps = 1);
    /// For the rules that come before repulsion: a particle that repels itself must not spoil those.
    Particle RunAlone(const Particle& particle, Physics physics, std::size_t steps = 1);
    /// The accelerations, without gravity, of particles at rest. The step is so short that updating in place makes no
    /// odds.
    std::vector<Vector> Pushes(const std::vector<Vector>& places, Physics physics);
    /// Fails unless the kernel takes these arguments.
    void Require(std::initializer_list<const char*> arguments) const;

    ParticleLab& lab;
};

struct Wall {
    const char* name;
    Vector outwards;
};
inline constexpr std::array<Wall, 4> walls = {
    {{"left wall", {-1, 0}}, {"right wall", {1, 0}}, {"floor", {0, -1}}, {"ceiling", {0, 1}}}};

// ParticleMotion.cpp
std::string CheckGravity(ParticleBench& bench);
std::string CheckDamping(ParticleBench& bench);
std::string CheckIntegration(ParticleBench& bench);
std::string CheckWall(ParticleBench& bench, const Wall& side);
std::string CheckVelocityReset(ParticleBench& bench);

// ParticleForces.cpp
std::string CheckParabola(ParticleBench& bench);
std::string CheckSelfRepulsion(ParticleBench& bench);
std::string CheckRepulsionDirection(ParticleBench& bench);
std::string CheckFallOff(ParticleBench& bench);
std::string CheckSeveralNeighbours(ParticleBench& bench);
std::string CheckCursor(ParticleBench& bench);

} // namespace gpgpu
