#include "labs/particles/ParticleReference.h"
#include "labs/particles/ParticleScenes.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

const Physics crowdPhysics = {2e-4F, 0.99F, 9.8F, 0.15F, 100, 0.12F, 150};

std::vector<Particle> ParticlesOf(const ParticleState& state) {
    std::vector<Particle> particles;
    for (std::size_t i = 0; i < state.positions.size(); i += 2)
        particles.push_back(
            {{state.positions[i], state.positions[i + 1]}, {state.velocities[i], state.velocities[i + 1]}});
    return particles;
}

/// Clear of the walls, and slow enough that it makes no odds whether a neighbour has moved yet.
ParticleState Crowd(std::size_t count) {
    ParticleState crowd = ParticleState::Uniform(count, 1);
    crowd.velocities = ParticleState::Uniform(count, 2).positions;
    for (std::size_t i = 0; i < 2 * count; i++) {
        crowd.positions[i] *= 0.98F;
        crowd.velocities[i] *= 0.01F;
    }
    return crowd;
}

std::string CheckCrowd(ParticleBench& bench) {
    const ParticleState crowd = Crowd(602); // several work-groups, none of a round size
    const std::vector<Particle> expected = ParticlesOf(ReferenceStep(crowd, crowdPhysics));
    const std::vector<Particle> start = ParticlesOf(crowd);
    const std::vector<Particle> found = bench.Run(start, crowdPhysics);
    for (std::size_t i = 0; i < found.size(); i++)
        if (!Near(found[i].velocity, expected[i].velocity, 2 * crowdPhysics.dt) ||
            !Near(found[i].position, expected[i].position, 1e-5))
            Reject(
                fmt::format("particle {} of {} should end at {} with velocity {}, and is at {} with {}", i,
                            found.size(), Describe(expected[i].position), Describe(expected[i].velocity),
                            Describe(found[i].position), Describe(found[i].velocity)),
                "Each rule is right for a few particles, so look at what changes with many: a local id in place of the "
                "global one, a loop that stops early, or a force that replaces another.");
    return "602 particles move as the reference does";
}

/// The handout does not ask for this, so it is a note at worst.
Verdict RemarkOnSameSpot(ParticleBench& bench) {
    Physics physics = crowdPhysics;
    physics.cursor = {0.25F, 0.25F};
    for (const Particle& particle : bench.Run({{{-0.5, 0}}, {{-0.5, 0}}, {{0.25, 0.25}}}, physics))
        if (!IsFinite(particle.velocity))
            return {Verdict::Remark, "two particles on one spot, or one right under the cursor, become NaN. That "
                                     "happens in a corner sooner or later; guard against a distance of 0"};
    return {Verdict::Passed, "a distance of 0 gives no NaN"};
}

} // namespace

std::vector<Particle> ParticleBench::Run(const std::vector<Particle>& scene, const Physics& physics,
                                         std::size_t steps) {
    ParticleState state;
    for (const Particle& particle : scene)
        for (const auto& [values, vector] :
             {std::pair{&state.positions, particle.position}, {&state.velocities, particle.velocity}})
            values->insert(values->end(), {static_cast<float>(vector.real()), static_cast<float>(vector.imag())});
    lab.StartFrom(state, physics);
    lab.steps = steps;
    RunGuarded(lab, fmt::format("with {} particles", scene.size()),
               "An index is too large: a particle has two floats, which is one float2.");
    return ParticlesOf(lab.state);
}

Particle ParticleBench::RunAlone(const Particle& particle, Physics physics, std::size_t steps) {
    const Particle after = Run({particle}, physics, steps)[0];
    physics.repulsionRadius = 0;
    return IsFinite(after.velocity) ? after : Run({particle}, physics, steps)[0];
}

std::vector<Vector> ParticleBench::Pushes(const std::vector<Vector>& places, Physics physics) {
    physics.dt = 2e-4F;
    std::vector<Particle> scene(places.size());
    std::transform(places.begin(), places.end(), scene.begin(), [](Vector place) { return Particle{place}; });
    const auto after = scene.size() == 1 ? std::vector{RunAlone(scene[0], physics)} : Run(scene, physics);
    // Gravity as this kernel has it, which may be 9.81.
    const Vector falling = RunAlone({0}, Quiet(physics.dt)).velocity;
    std::vector<Vector> pushes(after.size());
    std::transform(after.begin(), after.end(), pushes.begin(),
                   [&](const Particle& particle) { return (particle.velocity - falling) / double{physics.dt}; });
    return pushes;
}

void ParticleBench::Require(std::initializer_list<const char*> arguments) const {
    lab.StartFrom(Crowd(1), crowdPhysics);
    lab.Setup();
    for (const char* argument : arguments)
        if (!lab.Declares(argument))
            Reject(fmt::format("the kernel does not declare the argument `{}`", argument), "This rule depends on it.");
}

Course ParticleCourse(Harness& harness) {
    const auto bench = std::make_shared<ParticleBench>(dynamic_cast<ParticleLab&>(harness));
    const auto passes = [=](auto check) { return [=] { return Verdict{Verdict::Passed, check(*bench)}; }; };
    Course course;
    course.stages = {{"gravity", {}, passes(CheckGravity)},
                     {"damping", {"gravity"}, passes(CheckDamping)},
                     {"integration", {"damping"}, passes(CheckIntegration)}};
    std::vector<std::string> allWalls;
    for (const Wall& side : walls) {
        course.stages.push_back(
            {side.name, {"integration"}, passes([side](ParticleBench& on) { return CheckWall(on, side); })});
        allWalls.emplace_back(side.name);
    }
    course.stages.insert(course.stages.end(),
                         {
                             {"velocity reset", allWalls, passes(CheckVelocityReset)},
                             {"wall parabola", {"integration"}, passes(CheckParabola)},
                             {"self-repulsion", {"integration"}, passes(CheckSelfRepulsion)},
                             {"repulsion direction", {"self-repulsion"}, passes(CheckRepulsionDirection)},
                             {"repulsion fall-off", {"repulsion direction"}, passes(CheckFallOff)},
                             {"several neighbours", {"repulsion fall-off"}, passes(CheckSeveralNeighbours)},
                             {"cursor", {"wall parabola"}, passes(CheckCursor)},
                             {"a crowd", {"velocity reset", "wall parabola", "several neighbours"}, passes(CheckCrowd)},
                             {"on the same spot", {"a crowd"}, [=] { return RemarkOnSameSpot(*bench); }},
                         });
    course.smallCase = [=] { return bench->Run(ParticlesOf(Crowd(24)), crowdPhysics), bench->lab.UpdatesInPlace(); };
    return course;
}

} // namespace gpgpu
