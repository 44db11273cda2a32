// What changes when there are many particles.
#include "labs/particles/ParticleBench.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

std::size_t CrowdSize(const ParticleBench& bench, std::size_t wanted = 602) { // several groups, none of a round size
    return bench.lab.fixedCount != 0 ? std::min(bench.lab.fixedCount, wanted) : wanted;
}

std::string CauseOfStillOnes(const std::vector<bool>& moved) {
    const auto count = static_cast<std::size_t>(std::count(moved.begin(), moved.end(), true));
    const bool fromStart = std::is_sorted(moved.rbegin(), moved.rend());
    if (count == 0)
        return "A particle that is alone does change, so the kernel returns when it meets another one, where the loop "
               "should go on.";
    if (count + 1 == moved.size())
        return "An index or its test is off by one.";
    if (fromStart && count == 1)
        return "Every work-item has the index 0. The launch has one dimension, which is number 0.";
    if (fromStart && count - moved.size() / 2 <= 1)
        return "Only the first half of the buffers changes: particle i has the floats 2 i and 2 i + 1, and nrParticles "
               "counts particles.";
    if (fromStart && count <= 64)
        return "No more change than one work-group has, so the index is a local id or a group's number, and should be "
               "the global id.";
    if (count == (moved.size() + 1) / 2 && !moved[1])
        return "Every second one is skipped, as when the index is doubled although a float2 is a whole particle.";
    return "The index does not give every work-item a particle of its own.";
}

/// One step by the laws that were measured on few particles.
class Prediction {
public:
    Prediction(ParticleBench& bench, std::size_t count)
        : bench(bench), start(Crowd(count)), fall(bench.RunAlone({}, ParticleBench::Loud()).velocity),
          found(bench.Run(start, ParticleBench::Loud())) {}

    /// The velocity of particle `me` if it meets those for which `meets` holds, and how far the kernel may be from
    /// that.
    std::pair<Vector, double> Of(std::size_t me, const auto& meets) const {
        const auto cushion = [&](double distance) {
            return bench.wallLaw.peak * std::pow(std::max(1 - distance / bench.wallLaw.reach, 0.0), 2);
        };
        const auto push = [&](Vector away) {
            const double distance = std::sqrt(std::norm(away));
            return distance > 0
                       ? away / distance * bench.pairLaw.peak * std::max(1 - distance / bench.pairLaw.reach, 0.0)
                       : 0;
        };
        const Vector p = start[me].position;
        const Vector ofWalls(cushion(wall + p.real()) - cushion(wall - p.real()),
                             cushion(wall + p.imag()) - cushion(wall - p.imag()));
        Vector velocity = start[me].velocity * bench.Free().keeps.real() + fall + ofWalls;
        double slack = 0.03 * std::abs(ofWalls) + 0.01 * bench.pairLaw.peak +
                       2e-3 * bench.wallLaw.peak * (ofWalls != 0.0 ? 1 : 0) + 1e-7;
        for (std::size_t other = 0; other < start.size(); other++) {
            if (other == me || !meets(other))
                continue;
            const Vector kick = push(p - start[other].position);
            velocity += kick;
            slack += 0.005 * std::abs(kick);
            if (bench.lab.UpdatesInPlace()) // it may be seen before its move or after, or with one coordinate of each
                slack += 2 * std::abs(kick - push(p - found[other].position));
            if (std::norm(p - start[other].position) <
                1e-4 * bench.pairLaw.reach) // a kernel may soften such a short distance
                slack += bench.pairLaw.peak;
        }
        return {velocity, slack};
    }

    std::optional<std::size_t> FirstWrong(const auto& meets) const {
        for (std::size_t me = 0; me < start.size(); me++) {
            const Vector at = found[me].position;
            const auto [velocity, slack] = Of(me, [&](std::size_t other) { return meets(me, other); });
            if (!(std::max(std::abs(at.real()), std::abs(at.imag())) > wall - 0.031) &&
                !Near(found[me].velocity, velocity, slack))
                return me;
        }
        return std::nullopt;
    }

    ParticleBench& bench;
    Scene start;
    Vector fall;
    Scene found;
};

bool MeetsAll(std::size_t /*me*/, std::size_t /*other*/) {
    return true;
}

} // namespace

Scene Crowd(std::size_t count) {
    const std::vector<float> places = ParticleState::Uniform(count, 1).positions;
    const std::vector<float> speeds = ParticleState::Uniform(count, 2).positions;
    Scene crowd;
    for (std::size_t i = 0; i < 2 * count; i += 2)
        crowd.push_back({{0.95F * places[i], 0.95F * places[i + 1]}, {0.01F * speeds[i], 0.01F * speeds[i + 1]}});
    return crowd;
}

std::string CheckEachParticle(ParticleBench& bench) {
    if (bench.Free().IsInert())
        throw NotYet();
    const Scene crowd = Crowd(CrowdSize(bench));
    const Scene after = bench.Run(crowd, ParticleBench::Quiet());
    std::vector<bool> moved(crowd.size());
    for (std::size_t i = 0; i < crowd.size(); i++)
        moved[i] = after[i] != crowd[i];
    const auto overrun = bench.lab.FindOverrun();
    if (const auto still = std::find(moved.begin(), moved.end(), false); still != moved.end())
        Reject(fmt::format("of {} particles, {} are as they were after a step, the first being number {}", crowd.size(),
                           std::count(still, moved.end(), false), still - moved.begin()),
               CauseOfStillOnes(moved));
    if (overrun)
        Reject(fmt::format("with {} particles, the kernel wrote past the end of {}", crowd.size(), *overrun),
               bench.lab.Kernel().RequiredGroup()[0] != 0
                   ? "An index is too large: a launch is rounded up to the group size that the kernel requires."
                   : "An index is too large.");

    // Far apart, and fast: what becomes of each is then its own affair.
    Scene few = {{{-0.45, 0.3}, {0.5, 0.25}},
                 {{0.35, 0.45}, {-0.25, 0.75}},
                 {{0.4, -0.35}, {-0.75, -0.5}},
                 {{-0.3, -0.4}, {0.125, -0.625}}};
    const Scene forwards = bench.Run(few, ParticleBench::Quiet(2e-4F));
    std::reverse(few.begin(), few.end());
    const Scene backwards = bench.Run(few, ParticleBench::Quiet(2e-4F));
    for (std::size_t i = 0; i < few.size(); i++)
        if (const Particle& first = forwards[i], &second = backwards[3 - i];
            std::abs(first.velocity - second.velocity) > 0.1 * (1 + std::abs(first.velocity)) ||
            std::abs(first.position - second.position) > 0.1)
            Reject(fmt::format("the same particle ends at {} with velocity {} when its number is {}, and at {} with {} "
                               "when it is {}",
                               Describe(first.position), Describe(first.velocity), i, Describe(second.position),
                               Describe(second.velocity), 3 - i),
                   "An index is wrong, so it reads or writes a part of another particle: particle i has the floats 2 i "
                   "and 2 i + 1.");
    return "every work-item moves its own";
}

std::string CheckCrowd(ParticleBench& bench) {
    const Prediction crowd(bench, CrowdSize(bench));
    const std::size_t count = crowd.start.size();
    const auto wrong = crowd.FirstWrong(MeetsAll);
    if (!wrong)
        return fmt::format("{} particles move by the same rules as a few do", count);

    // A kernel that shares tiles may count on a size of group without saying so.
    const std::size_t usual = bench.lab.wantedGroup;
    for (std::size_t group = 16; group <= 256 && bench.lab.Source().Mentions("barrier"); group *= 2) {
        bench.lab.wantedGroup = group;
        const bool works = !Prediction(bench, CrowdSize(bench, 512)).FirstWrong(MeetsAll);
        bench.lab.wantedGroup = usual;
        if (works)
            return fmt::format(
                "right in work-groups of {0}, and not in all others; say so with reqd_work_group_size({0}, 1, 1)",
                group);
    }
    std::string cause = unknownCause;
    for (const std::size_t most : {10, 16, 32, 50, 64, 100, 128, 200, 255, 256, 500, 512})
        if (!crowd.FirstWrong([&](std::size_t, std::size_t other) { return other < most; }))
            cause = fmt::format("The loop over the particles stops after the first {}.", most);
    if (!crowd.FirstWrong([](std::size_t, std::size_t other) { return other < 43; }) ||
        !crowd.FirstWrong([](std::size_t me, std::size_t other) { return other / 43 == me / 43; }))
        cause = "The loop meets only as many particles as one work-group has.";
    Reject(fmt::format("particle {} of {} should get the velocity {} by the rules that hold for a few, and gets {}",
                       *wrong, count, Describe(crowd.Of(*wrong, [](std::size_t) { return true; }).first),
                       Describe(crowd.found[*wrong].velocity)),
           cause);
}

} // namespace gpgpu
