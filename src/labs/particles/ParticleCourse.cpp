#include "labs/particles/ParticleBench.h"

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

/// The handout does not ask for this, so it is a note at worst.
Verdict RemarkOnSameSpot(ParticleBench& bench) {
    Physics physics = ParticleBench::Loud();
    physics.cursor = {0.25F, 0.25F};
    for (const Particle& particle : bench.Run({{{-0.5, 0}}, {{-0.5, 0}}, {{0.25, 0.25}}}, physics))
        if (!IsFinite(particle.velocity))
            return {Verdict::Remark, "two particles on one spot, or one right under the cursor, become NaN. That "
                                     "happens in a corner sooner or later; guard against a distance of 0"};
    return {Verdict::Passed, "a distance of 0 gives no NaN"};
}

} // namespace

Course ParticleCourse(Harness& harness) {
    const auto bench = std::make_shared<ParticleBench>(dynamic_cast<ParticleLab&>(harness));
    const auto passes = [=](auto check) { return [=] { return Verdict{Verdict::Passed, check(*bench)}; }; };
    // A child process that takes over after a crash has to measure the laws again.
    const auto withLaws = [=](std::string (*check)(ParticleBench&), bool ofCursor) {
        return passes([=](ParticleBench& on) {
            if (on.wallLaw.reach == 0 || on.pairLaw.reach == 0)
                CheckParabola(on), CheckFallOff(on);
            if (ofCursor && on.cursorLaw.reach == 0)
                CheckCursor(on);
            return check(on);
        });
    };
    const std::string each = "each particle";
    const std::string parabola = "wall parabola";
    const std::string direction = "repulsion direction";
    const std::string fallOff = "repulsion fall-off";
    const std::string several = "several neighbours";
    Course course;
    course.stages = {{"gravity", {}, passes(CheckGravity)},
                     {"damping", {}, passes(CheckDamping)},
                     {"integration", {}, passes(CheckIntegration)},
                     {each, {}, passes(CheckEachParticle)}};
    std::vector<std::string> allWalls;
    for (const Wall& side : walls) {
        course.stages.push_back({side.name, {}, passes([&side](ParticleBench& on) { return CheckWall(on, side); })});
        allWalls.emplace_back(side.name);
    }
    course.stages.insert(
        course.stages.end(),
        {
            {"velocity reset", {}, passes(CheckVelocityReset)},
            {"corners", allWalls, passes(CheckCorners)},
            {parabola, {}, passes(CheckParabola)},
            {"self-repulsion", {}, passes(CheckSelfRepulsion)},
            {direction, {}, passes(CheckRepulsionDirection), {each, "self-repulsion"}},
            {fallOff, {}, passes(CheckFallOff), {each, "self-repulsion"}},
            {several, {}, passes(CheckSeveralNeighbours), {each, "self-repulsion"}},
            {"cursor", {}, passes(CheckCursor)},
            {"pushes together",
             {parabola, direction, fallOff, "cursor"},
             withLaws(CheckPushesTogether, true),
             {several}},
            {"a crowd",
             {each, parabola, direction, fallOff, several},
             withLaws(CheckCrowd, false),
             {"gravity", "damping", "integration", "cursor", "pushes together"},
             true},
            {"on the same spot", {direction, "self-repulsion"}, [=] { return RemarkOnSameSpot(*bench); }},
        });
    course.smallCase = [=] {
        return bench->Run(Crowd(bench->lab.fixedCount != 0 ? std::min<std::size_t>(bench->lab.fixedCount, 4) : 24),
                          ParticleBench::Loud()),
               bench->lab.UpdatesInPlace();
    };
    return course;
}

} // namespace gpgpu
