// The pushes from the walls, from other particles and from the cursor.
#include "labs/particles/ParticleScenes.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr float pushStrength = 100;
constexpr double pushTolerance = 0.5;
constexpr std::array<double, 4> shares = {0.25, 0.5, 0.75, 1.3}; // of the radius
constexpr Vector slant = {0.6, 0.8};
constexpr Vector middle = {-0.1, 0.05};

double Straight(double share) {
    return std::max(1 - share, 0.0);
}

double Parabola(double share) {
    return Straight(share) * Straight(share);
}

/// A push at each of `shares`, which should point along `away`.
struct Profile {
    std::string source;
    Vector away;
    std::array<Vector, 4> pushes{};

    bool Follows(double (*law)(double), double strength = pushStrength, std::size_t count = shares.size()) const {
        for (std::size_t i = 0; i < count; i++)
            if (!Near(pushes[i], away * strength * law(shares[i]), pushTolerance * strength / pushStrength))
                return false;
        return true;
    }

    std::string Cause(double (*law)(double)) const {
        const double nearest = Dot(pushes[0], away);
        const auto hasShapeOf = [&](double (*shape)(double)) { return Follows(shape, nearest / shape(shares[0]), 3); };
        if (!std::all_of(pushes.begin(), pushes.end(), IsFinite))
            return "Something is divided by 0, such as a particle's distance to itself.";
        if (Near(pushes[0], 0, 0.01) && Near(pushes[2], 0, 0.01))
            return fmt::format("There is no push from {} yet.", source);
        if (nearest < 0)
            return fmt::format("The push points towards {}, and should point away.", source);
        if (!Near(pushes[0], away * nearest, pushTolerance))
            return fmt::format("The push does not point straight away from {}.", source);
        if (Follows(law, pushStrength, 3))
            return "The push goes on beyond the radius, where it should be 0.";
        if (hasShapeOf(law))
            return fmt::format("The fall-off has the right shape and is {:.3g} times as strong as it should be; at "
                               "distance 0 it equals the strength.",
                               nearest / (pushStrength * law(shares[0])));
        if (hasShapeOf(Straight) || hasShapeOf(Parabola))
            return law == Parabola ? "The fall-off is linear, and should be a parabola."
                                   : "The fall-off is a parabola, and should be linear.";
        if (hasShapeOf([](double s) { return s * Straight(s); }) ||
            hasShapeOf([](double s) { return s * Parabola(s); }))
            return "The direction is not normalised, so the distance gets in twice.";
        if (Dot(pushes[2], away) >= nearest * 0.99)
            return "The push does not fall off: it should grow with closeness, not with distance.";
        return "The fall-off is wrong: closeness runs from 1 at distance 0 to 0 at the radius, and is no squared "
               "distance.";
    }

    void Expect(double (*law)(double)) const {
        for (std::size_t i = 0; i < shares.size(); i++)
            if (const Vector expected = away * double{pushStrength} * law(shares[i]);
                !Near(pushes[i], expected, pushTolerance))
                Reject(fmt::format(
                           "a particle at {} of the radius from {}, with strength {}: its push should be {} and is {}",
                           shares[i], source, pushStrength, Describe(expected), Describe(pushes[i])),
                       Cause(law));
    }
};

Physics WithBoundary() {
    Physics physics = ParticleBench::Quiet(0);
    physics.boundaryStrength = pushStrength;
    return physics;
}

Physics WithRepulsion() {
    Physics physics = ParticleBench::Quiet(0);
    physics.repulsionStrength = pushStrength;
    return physics;
}

Profile BetweenTwo(ParticleBench& bench, std::size_t watched) {
    Profile profile{"the other particle", watched == 0 ? -slant : slant};
    for (std::size_t i = 0; i < shares.size(); i++)
        profile.pushes[i] = bench.Pushes({middle, middle + slant * shares[i] * double{WithRepulsion().repulsionRadius}},
                                         WithRepulsion())[watched];
    return profile;
}

} // namespace

std::string CheckParabola(ParticleBench& bench) {
    bench.Require({"boundaryRepulsionRadius", "boundaryRepulsionStrength"});
    for (const Wall& side : walls) {
        Profile profile{std::string("the ") + side.name, -side.outwards};
        for (std::size_t i = 0; i < shares.size(); i++)
            profile.pushes[i] = bench.Pushes(
                {side.outwards * Vector(wall - shares[i] * WithBoundary().boundaryRadius, 0.1)}, WithBoundary())[0];
        profile.Expect(Parabola);
    }
    const double inCorner = wall - 0.5 * WithBoundary().boundaryRadius;
    if (const Vector push = bench.Pushes({{inCorner, -inCorner}}, WithBoundary())[0];
        !Near(push, {-25, 25}, pushTolerance))
        Reject("a particle in a corner, half a radius from two walls: its push should be (-25, 25) and is " +
                   Describe(push),
               "Only one wall pushes at a time; the pushes of all walls add up.");
    return "each wall pushes along a parabola";
}

std::string CheckSelfRepulsion(ParticleBench& bench) {
    const Vector push =
        bench.Run({{middle}}, {0.01F, 1, 9.8F, 0.2F, pushStrength, 0.25F, 0})[0].velocity / 0.01 + Vector(0, 9.8);
    if (!Near(push, 0, pushTolerance))
        Reject("a particle that is alone should get no push, and gets " + Describe(push),
               "It repels itself: the loop over the particles meets this one too, at distance 0.");
    return "a particle does not push itself";
}

std::string CheckRepulsionDirection(ParticleBench& bench) {
    bench.Require({"repulsionRadius", "repulsionStrength"});
    const std::array profiles = {BetweenTwo(bench, 0), BetweenTwo(bench, 1)};
    for (std::size_t i = 0; i < 2; i++) {
        const Vector push = profiles[i].pushes[1];
        if (std::abs(push) > 0.01 && Near(push / std::abs(push), profiles[i].away, 0.02))
            continue;
        const bool onlyTheOther = Near(push, 0, 0.01) && std::abs(profiles[1 - i].pushes[1]) > 0.01;
        Reject(fmt::format(
                   "of two particles half a radius apart, particle {} should be pushed along {}, and its push is {}", i,
                   Describe(profiles[i].away), Describe(push)),
               onlyTheOther ? "Only one of the two is pushed, so the loop does not go over all the other particles."
                            : profiles[i].Cause(Straight));
    }
    return "two particles push each other apart";
}

std::string CheckFallOff(ParticleBench& bench) {
    BetweenTwo(bench, 0).Expect(Straight);
    return "linear, and 0 beyond the radius";
}

std::string CheckSeveralNeighbours(ParticleBench& bench) {
    const std::vector<Vector> places = {middle, middle + Vector(0.1, 0), middle + Vector(0.02, 0.09)};
    const std::vector<Vector> pushes = bench.Pushes(places, WithRepulsion());
    for (std::size_t me = 0; me < 3; me++) {
        const auto from = [&](std::size_t step) {
            const Vector away = places[me] - places[(me + step) % 3];
            return away / std::abs(away) * double{pushStrength} *
                   Straight(std::abs(away) / WithRepulsion().repulsionRadius);
        };
        if (!Near(pushes[me], from(1) + from(2), pushTolerance))
            Reject(fmt::format("particle {} of three should get the push {}, and gets {}", me,
                               Describe(from(1) + from(2)), Describe(pushes[me])),
                   Near(pushes[me], from(1), pushTolerance) || Near(pushes[me], from(2), pushTolerance)
                       ? "Only one neighbour counts: the pushes should add up, and the loop should go on to the end."
                       : "The pushes of several neighbours should simply add up.");
    }
    return "their pushes add up";
}

std::string CheckCursor(ParticleBench& bench) {
    bench.Require({"cursor"});
    Physics physics = WithBoundary();
    physics.cursor = {static_cast<float>(middle.real()), static_cast<float>(middle.imag())};
    Profile profile{"the cursor", slant};
    for (std::size_t i = 0; i < shares.size(); i++)
        profile.pushes[i] = bench.Pushes({middle + slant * shares[i] * double{physics.boundaryRadius}}, physics)[0];
    const bool linear = profile.Follows(Straight, pushStrength, 3);
    profile.Expect(linear ? Straight : Parabola);
    return linear ? "it pushes, falling off in a straight line" : "it pushes, falling off along a parabola";
}

} // namespace gpgpu
