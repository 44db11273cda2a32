// The loop over the other particles: whom it meets, and how they push.
#include "labs/particles/PushProfile.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr Vector watchedAt = {0.05, 0.15};
/// Where particles wait that take no part. No coordinate is near one of `watchedAt`.
const std::vector<Vector> sidelines = {{-0.7, 0.75}, {0.72, -0.7}, {0.75, 0.7}, {-0.75, -0.72}, {-0.78, -0.4}};

class Neighbours {
public:
    explicit Neighbours(ParticleBench& bench) : bench(bench) {
        bench.RequireVelocity();
        if (!IsFinite(bench.VelocityAmong({watchedAt, sidelines[0]}, 0, ParticleBench::Loud())))
            throw NotYet();
        endless = bench.VelocityAmong({watchedAt, sidelines[0]}, 0, ParticleBench::Loud()) !=
                  bench.VelocityAmong({watchedAt, sidelines[1]}, 0, ParticleBench::Loud());
    }

    /// Of one of two particles on the other, which has the number `watched`.
    Vector Kick(Vector place, Vector other, std::size_t watched = 0,
                const Physics& physics = ParticleBench::Loud()) const {
        const auto velocity = [&](Vector at) {
            return bench.VelocityAmong(watched == 0 ? std::vector{place, at} : std::vector{at, place}, watched,
                                       physics);
        };
        return velocity(other) -
               (endless ? bench.Evened(bench.RunAlone({place}, physics).velocity) : velocity(sidelines[0]));
    }

    /// Of the first particle, unless it is only the second that sees the other rightly.
    PushProfile Profile() const {
        const auto profileOf = [this](std::size_t watched) {
            return PushProfile(bench, {PushSource::OfParticle, "the other particle",
                                       [this, watched](Vector offset, const Physics& physics) {
                                           return Kick(watchedAt, watchedAt - offset, watched, physics);
                                       }});
        };
        const PushProfile first = profileOf(ReadsAtOwnNumber() ? 1 : 0);
        return first.IsAbsent() ? profileOf(1) : first;
    }

    /// With four particles, floats 3 and 4 are the y of the second and the x of the third.
    bool ReadsAtOwnNumber() const {
        const auto with = [&](double step) {
            return bench.VelocityAmong(
                {watchedAt, {0.7, watchedAt.real() + step}, {watchedAt.imag() + step, -0.7}, sidelines[0]}, 0,
                ParticleBench::Loud());
        };
        const auto apart = [&](double x, double y) {
            return bench.VelocityAmong({watchedAt, {0.7, y}, {x, -0.7}, sidelines[0]}, 0, ParticleBench::Loud());
        };
        const Vector none = apart(-0.6, -0.6);
        return !endless && (with(0.003) != none || with(0.02) != none) &&
               apart(watchedAt.imag() + 0.003, -0.6) == none && apart(-0.6, watchedAt.real() + 0.003) == none;
    }

    bool ReadsVelocities() const {
        const auto with = [&](Vector velocity) {
            return bench.Run({{watchedAt}, {sidelines[0], velocity}}, ParticleBench::Loud())[0].velocity;
        };
        return with(watchedAt + 0.004) != with(-watchedAt * 5.0);
    }

    /// Whether particle `me` of five is pushed by `other` at this distance. Number 5 lies beyond the count.
    bool Meets(std::size_t me, std::size_t other, double distance) const {
        std::vector<Vector> places = sidelines;
        places.emplace_back(0.4, -0.78);
        places[me] = watchedAt;
        const Vector without = bench.VelocityAmong(places, me, ParticleBench::Loud(), 1);
        places[other] = watchedAt + Vector(0.6, 0.8) * distance;
        return bench.VelocityAmong(places, me, ParticleBench::Loud(), 1) != without;
    }

    ParticleBench& bench;
    bool endless = false;
};

std::optional<Flaw> FlawInLoop(const Neighbours& neighbours, double distance) {
    std::array<std::array<bool, 5>, 5> meets{};
    std::optional<std::pair<std::size_t, std::size_t>> missed;
    for (std::size_t me = 0; me < 5; me++)
        for (std::size_t other = 0; other < 5; other++)
            if (meets[me][other] = me != other && neighbours.Meets(me, other, distance);
                me != other && !meets[me][other] && !missed)
                missed.emplace(me, other);
    const ParticleLab& lab = neighbours.bench.lab;
    const bool knowsCount = lab.fixedCount == 0 && lab.Kernel().RequiredGroup()[0] == 0 && !lab.Declares("sorted");
    if (!missed && knowsCount && neighbours.Meets(0, 5, distance))
        return Flaw{"of 5 particles, the first is pushed by what lies in the buffer after the last",
                    "The loop over the particles goes too far."};
    if (!missed)
        return std::nullopt;

    using Rule = bool (*)(std::size_t me, std::size_t other);
    const std::vector<std::pair<Rule, const char*>> models = {
        {[](std::size_t me, std::size_t other) { return other > me; }, ": it starts after this one"},
        {[](std::size_t me, std::size_t other) { return other < me; },
         ": it ends at this one, as with `break` for `continue`"},
        {[](std::size_t, std::size_t other) { return other > 0; }, ": it leaves out the first"},
        {[](std::size_t, std::size_t other) { return other < 4; }, ": it leaves out the last"},
        {[](std::size_t, std::size_t other) { return other % 2 == 0; }, ": it takes every second one"},
        {[](std::size_t, std::size_t other) { return other < 2; }, ": it takes the first half"},
        {[](std::size_t, std::size_t other) { return other < 3; }, ": it takes the first half"},
        {[](std::size_t me, std::size_t other) { return other == (me == 0 ? 1U : 0U); },
         ": it ends at the first one that is out of reach, as with `break` for `continue`"},
        {[](std::size_t me, std::size_t other) { return other == (me == 4 ? 3U : 4U); },
         ", or only the last one counts: their pushes should add up"}};
    std::string detail;
    for (const auto& [rule, words] : models) {
        bool holds = true;
        for (std::size_t i = 0; i < 25; i++)
            holds &= i / 5 == i % 5 || meets[i / 5][i % 5] == rule(i / 5, i % 5);
        detail = holds ? words : detail;
    }
    return Flaw{
        fmt::format("of 5 particles, number {} is not pushed by number {} beside it", missed->first, missed->second),
        fmt::format("The loop does not go over all the other particles{}.", detail)};
}

} // namespace

std::string CheckSelfRepulsion(ParticleBench& bench) {
    if (bench.DividesByZeroLength())
        Reject(
            "a particle that is alone should get no push, and its velocity becomes NaN, by a division by a length of 0",
            "It repels itself: the loop over the particles meets this one too, at distance 0.");
    const Particle alone = {watchedAt, Motion::thrown};
    Physics physics = ParticleBench::Loud();
    const Vector pushed = bench.Run({alone}, physics)[0].velocity;
    physics.repulsionStrength = 0;
    const Vector unpushed = bench.Run({alone}, physics)[0].velocity;
    if (pushed == unpushed)
        return "a particle does not push itself";
    physics.repulsionRadius = -1;
    const bool isOfLoop = IsFinite(bench.Run({alone}, physics)[0].velocity);
    Reject(fmt::format("a particle that is alone should get no push, and its velocity becomes {}", Describe(pushed)),
           isOfLoop ? "It repels itself: the loop over the particles meets this one too, at distance 0."
                    : "That comes of a division by 0 or the like. The one distance of 0 here is that at which it "
                      "repels itself, if the loop does not skip it.");
}

std::string CheckRepulsionDirection(ParticleBench& bench) {
    const Neighbours neighbours(bench);
    const std::string misread = "a particle is pushed although no other is near it";
    if (neighbours.ReadsAtOwnNumber())
        Reject(misread, "A neighbour's position is read at the wrong index: particle j has the floats 2 j and 2 j + 1, "
                        "not j and j + 1.");
    if (neighbours.ReadsVelocities() && bench.lab.Declares("dt"))
        Reject(misread, "A neighbour's velocity is read in place of its position.");
    const auto kick = [&](Vector place, Vector other) { return neighbours.Kick(place, other); };
    if (const std::string cause = neighbours.endless ? "" : CauseOfMisreadPlace("the other particle", kick);
        !cause.empty())
        Reject(misread, cause);
    const PushProfile profile = neighbours.Profile();
    if (profile.IsAbsent())
        RejectFlaws({profile.Absence()});
    RejectFlaws(
        {profile.FlawInDirection(), neighbours.endless ? std::nullopt : FlawInLoop(neighbours, profile.law.reach / 2)});
    return "two particles push each other apart, whatever their numbers";
}

std::string CheckFallOff(ParticleBench& bench) {
    const Neighbours neighbours(bench);
    const PushProfile profile = neighbours.Profile();
    const auto kick = [&](Vector place, Vector other) { return neighbours.Kick(place, other); };
    if (profile.IsAbsent() ||
        (!neighbours.endless && !neighbours.ReadsAtOwnNumber() && !CauseOfMisreadPlace("", kick).empty()))
        throw NotYet();
    RejectFlaws({profile.FlawInReach(), profile.FlawInShape(), profile.FlawInFactors()});
    if (!profile.followsShape)
        throw NotYet();
    bench.pairLaw = profile.law;
    return "linear, and 0 beyond the radius" + profile.Remark();
}

std::string CheckSeveralNeighbours(ParticleBench& bench) {
    const Neighbours neighbours(bench);
    if (neighbours.endless)
        throw NotYet();
    const auto among = [&](const std::vector<Vector>& places) {
        return bench.VelocityAmong(places, 0, ParticleBench::Loud());
    };
    const Vector alone = bench.Evened(bench.RunAlone({watchedAt}, ParticleBench::Loud()).velocity);
    const Vector none = among({watchedAt, sidelines[0], sidelines[1]});
    if (!Near(none, alone, 1e-4 * std::abs(alone)))
        Reject(fmt::format("with two others far away, a particle gains {:.3g} times the velocity that it gains alone",
                           std::abs(none) / std::abs(alone)),
               none == 0.0
                   ? "The loop over the particles replaces the acceleration so far, and should add to it."
                   : "Something that belongs outside the loop over the particles happens in every round of it.");

    const PushProfile profile = neighbours.Profile();
    if (profile.IsAbsent())
        throw NotYet();
    const Vector first = watchedAt + Vector(0.6, 0.1) * profile.law.reach;
    const Vector second = watchedAt + Vector(-0.1, 0.45) * profile.law.reach;
    const std::array kicks = {among({watchedAt, first, sidelines[1]}) - none,
                              among({watchedAt, sidelines[0], second}) - none};
    const Vector both = among({watchedAt, first, second}) - none;
    const Vector sum = kicks[0] + kicks[1];
    const auto is = [&](Vector expected) { return Near(both, expected, 0.01 * std::abs(sum)); };
    if (kicks[0] == 0.0 || kicks[1] == 0.0)
        throw NotYet();
    if (!is(sum))
        Reject(fmt::format("a particle with two neighbours should get the sum of their pushes, and gets {:.3g} times "
                           "that, along {} and not {}",
                           std::abs(both / sum), Describe(both / std::abs(both)), Describe(sum / std::abs(sum))),
               is(kicks[0])
                   ? "Only the first neighbour counts: the pushes should add up, and the loop should go on to the end."
               : is(kicks[1])
                   ? "Only the last neighbour counts: each push replaces the one before, and they should add up."
               : is(sum / 2.0) ? "The pushes are averaged, and should add up."
                               : unknownCause);
    return "their pushes add up";
}

} // namespace gpgpu
