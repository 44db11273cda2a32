// How one particle moves, and stops at the walls.
#include "labs/particles/ParticleScenes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <string>
#include <utility>

namespace gpgpu {
namespace {

constexpr Vector fall = {0, -9.8};
constexpr Particle thrown = {{0.1, 0.2}, {0.8, 1.5}};
constexpr double motionTolerance = 1e-3; // leaves room for g = 9.81

using Causes = std::initializer_list<std::pair<Vector, const char*>>;

/// `causes` pairs what a known mistake would give with its name.
void Expect(const std::string& what, Vector expected, Vector found, Causes causes, const char* otherwise) {
    if (Near(found, expected, motionTolerance))
        return;
    const auto* cause = std::find_if(causes.begin(), causes.end(), [&](const auto& known) {
        return Near(found, known.first, motionTolerance * (1 + std::abs(found)));
    });
    Reject(fmt::format("{} should be {} and is {}", what, Describe(expected), Describe(found)),
           !IsFinite(found)        ? "Something is divided by 0, such as a particle's distance to itself."
           : cause != causes.end() ? cause->second
                                   : otherwise);
}

Physics Damped() {
    Physics physics = ParticleBench::Quiet(0.05F);
    physics.damping = 0.8F;
    return physics;
}

/// A particle that crosses the wall in its first step, while sliding along it; after one step and after two.
struct Crossing {
    static constexpr double dt = 0.01;
    static constexpr double speed = 5;
    Vector along;
    Particle first, second;

    Crossing(ParticleBench& bench, const Wall& side) : along(side.outwards * Vector(0, 1)) {
        const Particle start = {0.89 * side.outwards + 0.1 * along, speed * side.outwards + 2.0 * along};
        first = bench.RunAlone(start, ParticleBench::Quiet(dt));
        second = bench.RunAlone(start, ParticleBench::Quiet(dt), 2);
    }
};

} // namespace

std::string CheckGravity(ParticleBench& bench) {
    const double dt = 0.05;
    const Particle after = bench.RunAlone({thrown.position}, ParticleBench::Quiet(dt));
    bench.Require({"dt"});
    Expect("a particle at rest, after a step of 0.05 s: its velocity", fall * dt, after.velocity,
           {{0, "Gravity does not reach the stored velocity yet."},
            {-fall * dt, "Gravity has the wrong sign: y points up."},
            {fall, "Gravity is an acceleration, and is not multiplied by dt."},
            {fall * dt * dt, "Gravity is multiplied by dt twice."},
            {fall * dt * Vector(0, -1), "Gravity acts along x, and should act along y."},
            {Vector(-9.8, -9.8) * dt, "Gravity acts along both axes, and should act along y only."}},
           "Gravity, 9.8 downwards, should be the only acceleration here; perhaps a wall or the cursor pushes from "
           "beyond its radius.");
    return "a particle at rest starts to fall";
}

std::string CheckDamping(ParticleBench& bench) {
    const Physics physics = Damped();
    const double keep = physics.damping;
    const Vector gain = fall * double{physics.dt};
    const Vector undamped = thrown.velocity + gain;
    const Particle after = bench.RunAlone(thrown, physics);
    Expect(
        fmt::format("a particle moving at {}, with damping 0.8: its velocity", Describe(thrown.velocity)),
        undamped * keep, after.velocity,
        {{undamped, "The damping is not applied."},
         {thrown.velocity * keep + gain, "The damping comes before the acceleration is added, and should come after."},
         {undamped * keep * keep, "The damping is applied twice."},
         {undamped * (1 - keep), "The damping is the share that is kept, not the share that is lost."},
         {gain * keep, "The old velocity is lost: the acceleration should change it, not replace it."},
         {{undamped.real() * keep, undamped.imag()}, "The damping is applied to x only."},
         {{undamped.real(), undamped.imag() * keep}, "The damping is applied to y only."}},
        "The whole new velocity should be multiplied by the damping, once, and dt plays no part in that.");
    return "applied once, after the acceleration";
}

std::string CheckIntegration(ParticleBench& bench) {
    const Physics physics = Damped();
    const double dt = physics.dt;
    const Vector undamped = thrown.velocity + fall * dt;
    const Particle after = bench.RunAlone(thrown, physics);
    const Vector unscaled = thrown.position + after.velocity;
    Expect(
        fmt::format("a particle at {} whose new velocity is {}: its position", Describe(thrown.position),
                    Describe(after.velocity)),
        thrown.position + undamped * double{physics.damping} * dt, after.position,
        {{thrown.position, "The position is not updated, or not stored."},
         {thrown.position + thrown.velocity * dt,
          "The position moves by the old velocity, and should move by the new one."},
         {thrown.position + undamped * dt, "The position moves before the velocity is damped, and should move after."},
         {unscaled, "The velocity is not multiplied by dt."},
         {{unscaled.real(), std::min<double>(unscaled.imag(), wall)}, "The velocity is not multiplied by dt."}},
        "The position should move by the new velocity times dt, along both axes.");
    return "the position follows the new velocity";
}

/// The handout leaves open whether a particle is put back at the end of its step or at the start of the next.
std::string CheckWall(ParticleBench& bench, const Wall& side) {
    const Crossing crossing(bench, side);
    const double afterFirst = Dot(crossing.first.position, side.outwards);
    const double beforeSecond = Dot(crossing.second.position - crossing.second.velocity * Crossing::dt, side.outwards);
    if (Near(afterFirst, wall, 3e-3) || Near(beforeSecond, wall, 3e-3))
        return "a particle that crosses it is put back";
    const double reached = Dot(crossing.second.position, side.outwards);
    Reject(fmt::format(
               "a particle that crosses the {} should be put back at 0.9 from the centre, and two steps later is at {}",
               side.name, Describe(crossing.second.position)),
           reached > wall ? "Nothing puts it back at this wall, or the wall is too far out."
           : reached < 0  ? "It is put back on the opposite wall."
                          : "It is put back too far inside the box; its place is on the wall.");
}

std::string CheckVelocityReset(ParticleBench& bench) {
    for (const Wall& side : walls) {
        const Crossing crossing(bench, side);
        const double across = Dot(crossing.second.velocity, side.outwards);
        const double along = Dot(crossing.second.velocity, crossing.along);
        const double twoStepsOfGravity = 0.25;
        const std::string facts = fmt::format("a particle that hit the {} at speed 5 while sliding along it at 2 "
                                              "should keep only the 2, and its velocity is {}",
                                              side.name, Describe(crossing.second.velocity));
        if (!Near(across, 0, twoStepsOfGravity))
            Reject(facts, across > 0 ? "The velocity into the wall is not reset to 0."
                                     : "It bounces; the velocity into the wall should be reset to 0.");
        if (!Near(along, 2, twoStepsOfGravity))
            Reject(facts, "The velocity along the wall is reset too; only the axis that crossed should stop.");
    }
    return "only the axis that crossed is stopped";
}

} // namespace gpgpu
