// The pushes from the walls and from the cursor, and how all pushes combine.
#include "labs/particles/PushProfile.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

Vector WallKick(ParticleBench& bench, Vector place, const Physics& physics = ParticleBench::Loud()) {
    return bench.Evened(bench.RunAlone({place}, physics).velocity - bench.RunAlone({}, physics).velocity);
}

Physics WithCursor(Physics physics, Vector cursor) {
    physics.cursor = {static_cast<float>(cursor.real()), static_cast<float>(cursor.imag())};
    return physics;
}

/// A wall that pushes everywhere would spoil the measure of all four.
void CheckMiddleIsCalm(ParticleBench& bench) {
    Physics weak = ParticleBench::Loud();
    weak.boundaryStrength = 0;
    const Vector calm = bench.RunAlone({}, weak).velocity;
    for (const Vector place : {Vector(), {0.125, 0.0625}, {-0.0625, -0.125}}) {
        const Vector found = bench.RunAlone({place}, ParticleBench::Loud()).velocity;
        if (found == calm)
            continue;
        const bool isOfWalls =
            !bench.lab.Declares("boundaryRepulsionStrength") || bench.RunAlone({place}, weak).velocity != found;
        Reject(fmt::format(
                   "a particle at {}, far from all walls, gets the velocity {}, and one that nothing pushes gets {}",
                   Describe(place), Describe(found * 1e3) + " / 1000", Describe(calm * 1e3) + " / 1000"),
               isOfWalls
                   ? "A wall pushes from beyond its radius: the test of the radius is missing or reversed, or the "
                     "distance to a wall has the wrong sign."
                   : "The velocity depends on the place even without the walls' strength, and the cause is unknown.");
    }
}

} // namespace

std::string CheckParabola(ParticleBench& bench) {
    bench.RequireVelocity();
    CheckMiddleIsCalm(bench);
    std::vector<PushProfile> profiles;
    for (const Wall& side : walls) {
        const auto kick = [&](Vector offset, const Physics& physics) {
            return WallKick(bench, side.outwards * Vector(wall, 0.1) + offset, physics);
        };
        profiles.emplace_back(bench,
                              PushSource{PushSource::OfWall, std::string("the ") + side.name, kick, -side.outwards});
    }
    if (std::all_of(profiles.begin(), profiles.end(), [](const PushProfile& profile) { return profile.IsAbsent(); }))
        Reject("a particle near a wall gets the same velocity as one in the middle",
               WallKick(bench, 0.98).real() != 0
                   ? "The push begins only beyond 0.9, so the distance is measured to a wall further out, or has the "
                     "wrong sign."
                   : "There is no push from the walls yet, or it does not reach the stored velocity.");
    std::vector<std::optional<Flaw>> flaws(4);
    for (const PushProfile& profile : profiles) {
        if (profile.IsAbsent())
            flaws[0] = flaws[0] ? flaws[0] : profile.Absence();
        else
            flaws = {flaws[0] ? flaws[0] : profile.FlawInDirection(), flaws[1] ? flaws[1] : profile.FlawInReach(),
                     flaws[2] ? flaws[2] : profile.FlawInShape(), flaws[3] ? flaws[3] : profile.FlawInFactors()};
    }
    RejectFlaws(flaws);

    const Law law = profiles[0].law;
    for (std::size_t i = 1; i < walls.size(); i++)
        if (const Law other = profiles[i].law;
            std::abs(other.peak / law.peak - 1) > 0.05 || std::abs(other.reach / law.reach - 1) > 0.05)
            Reject(fmt::format("the {} pushes {:.3g} times as hard as the {}, and {:.3g} times as far", walls[i].name,
                               other.peak / law.peak, walls[0].name, other.reach / law.reach),
                   "All four walls should have the same radius and strength.");
    const double near = wall - 0.5 * law.reach;
    for (const Vector corner : {Vector(near, -near), {-near, near}})
        if (const Vector sum = WallKick(bench, corner.real()) + WallKick(bench, {0, corner.imag()});
            !Near(WallKick(bench, corner), sum, 0.02 * std::abs(sum)))
            Reject(fmt::format("a particle at {}, near two walls, gets {} of their pushes", Describe(corner),
                               Describe({WallKick(bench, corner).real() / sum.real(),
                                         WallKick(bench, corner).imag() / sum.imag()})),
                   "Only one wall pushes at a time; the pushes of all walls add up.");
    bench.wallLaw = law;
    return "each wall pushes along a parabola" + profiles[0].Remark();
}

std::string CheckCursor(ParticleBench& bench) {
    bench.RequireVelocity();
    if (!bench.lab.Declares("cursor") && !(bench.lab.Declares("cursorX") && bench.lab.Declares("cursorY")))
        Reject("the kernel has no argument for the cursor",
               "There is no push from the cursor yet: declare `float2 cursor`.");
    const auto kickAt = [&](Vector place, Vector cursor, const Physics& physics = ParticleBench::Loud()) {
        return bench.Evened(bench.RunAlone({place}, WithCursor(physics, cursor)).velocity -
                            bench.RunAlone({place}, physics).velocity);
    };
    if (bench.CursorPushesFromAfar())
        Reject(
            "a particle in the middle of the box is pushed by a cursor in a corner",
            "The push goes on beyond the radius, where it should be 0: the test of the radius is missing or reversed.");
    const Vector place = {0.15, 0.05};
    const PushProfile profile(bench, {PushSource::OfCursor, "the cursor", [&](Vector offset, const Physics& physics) {
                                          return kickAt(place, place - offset, physics);
                                      }});
    if (const std::string cause = profile.IsEndless() ? "" : CauseOfMisreadPlace("the cursor", kickAt); !cause.empty())
        Reject("a particle is pushed by a cursor that is far from it", cause);
    if (profile.IsAbsent())
        RejectFlaws({profile.Absence()});
    RejectFlaws({profile.FlawInDirection(), profile.FlawInReach(), profile.FlawInShape(), profile.FlawInFactors()});
    bench.cursorLaw = profile.law;
    return (profile.followsShape ? "it pushes, falling off along a parabola"
                                 : "it pushes, with a fall-off of its own, which the handout leaves open") +
           profile.Remark();
}

std::string CheckPushesTogether(ParticleBench& bench) {
    constexpr std::array names = {"a wall", "a neighbour", "the cursor"};
    const auto velocity = [&](unsigned sources) {
        const Vector place = {(sources & 1U) != 0 ? 0.6 * bench.wallLaw.reach - wall : 0, 0};
        const Vector neighbour =
            (sources & 2U) != 0 ? place + Vector(0.3, 0.4) * bench.pairLaw.reach : Vector(0.7, 0.7);
        const Physics physics =
            (sources & 4U) != 0 ? WithCursor(ParticleBench::Loud(), place + Vector(0.3, -0.4) * bench.cursorLaw.reach)
                                : ParticleBench::Loud();
        return bench.VelocityAmong({place, neighbour}, 0, physics);
    };
    for (unsigned first = 0; first < 3; first++)
        for (unsigned second = first + 1; second < 3; second++) {
            const Vector none = velocity(0);
            const std::array kicks = {velocity(1U << first) - none, velocity(1U << second) - none};
            const Vector both = velocity(1U << first | 1U << second) - none;
            const double slack = 0.05 * std::min(std::abs(kicks[0]), std::abs(kicks[1])) + 1e-4 * std::abs(both);
            if (!Near(both, kicks[0] + kicks[1], slack))
                Reject(fmt::format("a particle near both {} and {} does not get the sum of their pushes", names[first],
                                   names[second]),
                       Near(both, kicks[0], slack) || Near(both, kicks[1], slack)
                           ? fmt::format("Only that of {} counts: it replaces the other, and should be added to it.",
                                         names[Near(both, kicks[0], slack) ? first : second])
                           : unknownCause);
        }
    return "those of a wall, a neighbour and the cursor add up";
}

} // namespace gpgpu
