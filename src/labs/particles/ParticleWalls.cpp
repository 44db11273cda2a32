// What becomes of a particle beyond a wall. The handout leaves open whether it is put back before its step or after.
#include "labs/particles/ParticleBench.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <string>

namespace gpgpu {
namespace {

constexpr double justOutside = 0.91;
constexpr float shortStep = 2e-4F;

class Crossing {
public:
    /// `outwards` is a wall's direction, or the sum of two.
    Crossing(ParticleBench& bench, Vector outwards)
        : bench(bench), outwards(outwards), along(std::norm(outwards) > 1 ? 0 : outwards * Vector(0, 1)) {
        if (bench.Free().IsInert() || bench.Free().mixesAxes)
            throw NotYet();
        // Fast enough that a push whose strength is a constant does not turn it round.
        speed = 0.25 +
                6 * std::abs(bench.RunAlone({0.89 * outwards + 0.1 * along}, ParticleBench::Quiet(shortStep)).velocity);
    }

    Particle Run(double faster = 1, double sliding = 0.125, double from = justOutside) const {
        return bench.RunAlone({from * outwards + 0.1 * along, faster * speed * outwards + sliding * along},
                              ParticleBench::Quiet(shortStep));
    }

    /// Where along `axis` it was put, whether its step came before that or after.
    double PutAt(Vector axis, double from = justOutside) const {
        const Particle after = Run(1, 0.125, from);
        const Motion& free = bench.Free();
        const double measured = free.fromThrown.position.real() / free.fromThrown.velocity.real();
        const double step = !bench.lab.Declares("dt") || std::abs(measured - 1) < 0.01 ? measured : shortStep;
        const double end = Dot(after.position, axis);
        const double start = Dot(after.position - after.velocity * (std::isfinite(step) ? step : 0), axis);
        return std::abs(end - wall) < std::abs(start - wall) && (end <= wall + 1e-4 || start > wall) ? end : start;
    }

    /// The share of its speed along `axis` that counts for the new one, where a free particle has 1.
    double Keeps(Vector axis, bool sliding) const {
        const Vector change =
            sliding ? (Run(1, 0.25).velocity - Run().velocity) / 0.125 : (Run(2).velocity - Run().velocity) / speed;
        const Vector free = bench.RunAlone({0, 0.25 * axis}, ParticleBench::Quiet(shortStep)).velocity -
                            bench.RunAlone({}, ParticleBench::Quiet(shortStep)).velocity;
        if (std::abs(Dot(free, axis)) < 1e-9)
            throw NotYet();
        return Dot(change, axis) / (4 * Dot(free, axis));
    }

    ParticleBench& bench;
    Vector outwards;
    Vector along;
    double speed = 0;
};

/// A little inside the wall is on its right side too.
bool IsBack(double place) {
    return place > wall - 0.03 && place < wall + 5e-4;
}

} // namespace

std::string CheckWall(ParticleBench& bench, const Wall& side) {
    const Crossing crossing(bench, side.outwards);
    const Particle after = crossing.Run();
    const double place = crossing.PutAt(side.outwards);
    const bool slid = std::abs(Dot(after.position, crossing.along)) > 0.85;
    if (IsBack(place) && !slid)
        return "a particle that crosses it is put back";
    // A position that is not stored, or is stored wrongly, is the integration's mistake.
    const Vector spot = 0.5 * side.outwards + 0.1 * crossing.along;
    if (bench.Free().fromThrown.position == 0.0 ||
        !Near(bench.RunAlone({spot}, ParticleBench::Quiet(shortStep)).position, spot, 0.1))
        throw NotYet();
    const double fromAfar = place > wall ? crossing.PutAt(side.outwards, 1.4) : place;
    Reject(fmt::format(
               "a particle at {}, beyond the {}, should be put back at 0.9 from the centre, and after a step is at {}",
               Describe(justOutside * side.outwards + 0.1 * crossing.along), side.name, Describe(after.position)),
           slid               ? "The other coordinate is the one that is changed."
           : fromAfar > 1.39  ? "Nothing puts it back at this wall, or that position is not the one that is stored."
           : IsBack(fromAfar) ? "It is put back only from further out, so the test is for another place than the wall."
           : place > wall     ? fmt::format("The wall is taken to be at about {:.2g}.", fromAfar)
           : place < -0.8     ? "It is put back on the opposite wall."
                              : "It is put back too far inside the box; its place is on the wall.");
}

std::string CheckVelocityReset(ParticleBench& bench) {
    bench.RequireVelocity();
    bool anyWall = false;
    for (const Wall& side : walls) {
        const Crossing crossing(bench, side.outwards);
        const double across = crossing.Keeps(side.outwards, false);
        const double along = crossing.Keeps(crossing.along, true);
        if (across > 0.9 && along > 0.9 && !IsBack(crossing.PutAt(side.outwards)))
            continue; // this wall is missing as a whole
        anyWall = true;
        const std::string facts = fmt::format("a particle that hit the {} should lose its speed into it and keep that "
                                              "along it, and keeps {:.0f}% and {:.0f}% of them",
                                              side.name, 100 * across + 0.0, 100 * along + 0.0);
        if (across < -0.01)
            Reject(facts, "It bounces; the velocity into the wall should be reset to 0.");
        if (across > 0.01)
            Reject(facts, along < 0.01
                              ? "The wrong axis is reset: it should be the one that crossed."
                              : "The velocity into the wall is not reset to 0, or that is not the one that is stored.");
        if (std::abs(along - 1) > 0.02)
            Reject(facts, "The velocity along the wall is changed too; only the axis that crossed should stop.");
    }
    if (!anyWall)
        throw NotYet();
    return "only the axis that crossed is stopped";
}

std::string CheckCorners(ParticleBench& bench) {
    for (const Vector corner : {Vector(-1, -1), {1, -1}, {-1, 1}, {1, 1}}) {
        const Crossing crossing(bench, corner);
        if (!IsBack(crossing.PutAt(corner.real())) || !IsBack(crossing.PutAt({0, corner.imag()})))
            Reject(
                fmt::format("a particle at {}, beyond two walls, should be put back at both, and after a step is at {}",
                            Describe(justOutside * corner), Describe(crossing.Run().position)),
                "Each wall works alone, so the test of one axis is skipped when the other has crossed, as with `else "
                "if`.");
    }
    return "a particle that crosses two walls is put back at both";
}

} // namespace gpgpu
