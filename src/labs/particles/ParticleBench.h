// Runs a kernel on small scenes. A rule is judged by the difference between a scene in which it acts and one in which
// it does not, so a mistake in another rule drops out. What a kernel has as a constant is measured.
#pragma once

#include "harness/Stage.h"
#include "labs/particles/ParticleLab.h"
#include "labs/particles/Vector.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

struct Particle {
    Vector position;
    Vector velocity = 0;

    bool operator==(const Particle&) const = default;
};
using Scene = std::vector<Particle>;

/// What one step does to a particle that nothing pushes.
struct Motion {
    static constexpr Vector thrown = {0.375, 0.5625};

    Particle fromRest;   ///< at the origin
    Particle fromThrown; ///< likewise
    Vector keeps;        ///< the share of the velocity, on each axis
    double dt = 0;       ///< as given, or as measured
    bool mixesAxes = false;
    bool dependsOnPlace = false;

    bool IsInert() const { return fromRest == Particle{} && fromThrown == Particle{0, thrown}; }
    bool StoresVelocity() const {
        return fromRest.velocity != 0.0 || fromThrown.velocity != thrown || fromRest.position == 0.0;
    }
    bool LosesAnAxis() const { return fromThrown.velocity.real() == 0 || fromThrown.velocity.imag() == 0; }
};

/// A push that has been measured: the change of velocity at distance 0, and where it ends.
struct Law {
    double peak = 0;
    double reach = 0;
};

class ParticleBench {
public:
    explicit ParticleBench(ParticleLab& lab) : lab(lab) {}

    /// No pushes, unless their strengths are constants. The values all differ, so that a mix-up shows.
    static Physics Quiet(float dt = 0.02F) { return {dt, 0.8F, 9.8F, 0.16F, 0, 0.23F, 0, {40, 30}}; }
    /// All pushes, and a step so short that nothing moves far.
    static Physics Loud() { return {2e-4F, 0.8F, 9.8F, 0.16F, 100, 0.23F, 170, {40, 30}}; }

    /// The last `unlaunched` particles lie in the buffers beyond the count.
    Scene Run(const Scene& scene, const Physics& physics, std::size_t unlaunched = 0);
    /// Works round a particle that repels itself, or a cursor that pushes from anywhere. Throws NotYet if it cannot.
    Particle RunAlone(const Particle& particle, const Physics& physics);
    /// The new velocity of particle `watched`, at rest among others that stay where they are.
    Vector VelocityAmong(const std::vector<Vector>& places, std::size_t watched, const Physics& physics,
                         std::size_t unlaunched = 0);

    const Motion& Free();
    /// A velocity or a change of one, as it would be if x were damped as y is.
    Vector Evened(Vector velocity);
    /// Throws NotYet unless a push would show in the stored velocity.
    void RequireVelocity();
    bool CursorPushesFromAfar();
    /// Whether a particle that is alone becomes NaN unless lengths are kept above 0. If so, they are from here on.
    bool DividesByZeroLength();

    ParticleLab& lab;
    Law wallLaw, pairLaw, cursorLaw; ///< once their stages have found them

private:
    Physics WithoutCursor(Physics physics, Vector place);
    double MeasureStep(const Motion& motion);

    std::optional<Motion> motion;
    std::optional<bool> cursorLeaks;
    std::optional<bool> dividesByZero;
};

struct Wall {
    const char* name;
    Vector outwards;
};
inline constexpr std::array<Wall, 4> walls = {
    {{"left wall", {-1, 0}}, {"right wall", {1, 0}}, {"floor", {0, -1}}, {"ceiling", {0, 1}}}};

// Each check returns a line for a pass, or throws WrongResult or NotYet.

// ParticleMotion.cpp
std::string CheckGravity(ParticleBench& bench);
std::string CheckDamping(ParticleBench& bench);
std::string CheckIntegration(ParticleBench& bench);

// ParticleWalls.cpp
std::string CheckWall(ParticleBench& bench, const Wall& side);
std::string CheckVelocityReset(ParticleBench& bench);
std::string CheckCorners(ParticleBench& bench);

// ParticleForces.cpp
std::string CheckParabola(ParticleBench& bench);
std::string CheckCursor(ParticleBench& bench);
std::string CheckPushesTogether(ParticleBench& bench);

// ParticleNeighbours.cpp
std::string CheckSelfRepulsion(ParticleBench& bench);
std::string CheckRepulsionDirection(ParticleBench& bench);
std::string CheckFallOff(ParticleBench& bench);
std::string CheckSeveralNeighbours(ParticleBench& bench);

// ParticleCrowd.cpp
std::string CheckEachParticle(ParticleBench& bench);
std::string CheckCrowd(ParticleBench& bench);
/// Clear of the walls, and slow.
Scene Crowd(std::size_t count);

} // namespace gpgpu
