// How one particle moves when nothing pushes it.
#include "labs/particles/ParticleBench.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr double g = 9.8;
constexpr double motionTolerance = 2.5e-3; // leaves room for g = 9.81

bool IsAbout(Vector found, Vector expected) {
    return Near(found, expected, motionTolerance * std::abs(expected) + 1e-9);
}

/// `models` pair what a known mistake would give with its name.
std::string FirstThatGives(Vector found, const std::vector<std::pair<Vector, std::string>>& models,
                           const std::string& otherwise = unknownCause) {
    const auto model =
        std::find_if(models.begin(), models.end(), [&](const auto& known) { return IsAbout(found, known.first); });
    return model != models.end() ? model->second : otherwise;
}

/// What may be left of a step's gain of velocity, whether the damping is right or not.
std::vector<double> SharesOfGain(const ParticleBench& bench, const Motion& free) {
    std::vector<double> shares = {free.keeps.imag(), 1, free.keeps.real()};
    if (bench.lab.Declares("damping"))
        shares.push_back(ParticleBench::Quiet().damping);
    else if (free.keeps.imag() == 0) // a constant that cannot be measured
        shares.push_back(std::clamp(std::abs(free.fromRest.velocity) / g / free.dt, 0.8, 1.0));
    std::erase_if(shares, [](double share) { return share <= 0; });
    return shares;
}

/// Whether the velocity is kept whole, while a little of the step's gain is lost.
bool DampsOnlyGain(const Motion& free) {
    const double share = std::abs(free.fromRest.velocity) / g / free.dt;
    return Near(free.keeps, {1, 1}, 1e-5) && share > 0.79 && share < 1 - motionTolerance;
}

std::string CauseOfWrongFall(ParticleBench& bench, const Motion& free) {
    const Vector fall = free.fromRest.velocity;
    if (!free.StoresVelocity())
        return "The position shows a fall, so the new velocity is computed and never stored.";
    if (fall == 0.0 && free.LosesAnAxis())
        return "The stored velocity is 0 whatever it was before, so it is reset without a wall being crossed, or "
               "something else is stored.";
    if (fall == 0.0)
        return free.fromRest.position != 0.0 ? "Gravity moves the position, and should change the velocity."
                                             : "Gravity does not reach the stored velocity yet.";
    if (std::abs(free.fromRest.position.imag()) >= wall)
        return "It reaches a wall in that one step, so dt is missing from both the velocity's change and the "
               "position's.";

    const Vector direction = fall / std::abs(fall);
    const bool alongBoth = IsAbout(std::abs(fall.real()), std::abs(fall.imag()));
    const std::string turn =
        FirstThatGives(direction,
                       {{{0, -1}, ""},
                        {{0, 1}, "Gravity has the wrong sign: y points up."},
                        {1, "Gravity acts along x, and should act along y."},
                        {-1, "Gravity acts along x, and should act along y."}},
                       alongBoth ? "Gravity acts along both axes, and should act along y only, as when one number is "
                                   "added to a vector, or a pair lacks its (float2)."
                                 : "?");
    if (turn == "?")
        return unknownCause;
    const double size = alongBoth ? std::abs(fall.imag()) : std::abs(fall);
    std::vector<std::pair<Vector, std::string>> models;
    for (const double share : SharesOfGain(bench, free))
        models.insert(models.end(), {{g * free.dt * share, ""},
                                     {g * share, "Gravity is an acceleration, and is not multiplied by dt."},
                                     {g * free.dt * free.dt * share, "Gravity is multiplied by dt twice."},
                                     {g / free.dt * share, "Gravity is divided by dt, and should be multiplied."},
                                     {2 * g * free.dt * share, "Gravity is added twice."}});
    const bool ignoresStep =
        bench.lab.Declares("dt") && bench.RunAlone({}, ParticleBench::Quiet(0.01F)).velocity == fall;
    const std::string strength =
        FirstThatGives(size, models,
                       ignoresStep ? "The change of velocity does not depend on dt."
                                   : fmt::format("That is a gravity of {:.3g}, and should be 9.8.",
                                                 size / free.dt / SharesOfGain(bench, free)[0]));
    return turn + (turn.empty() || strength.empty() ? "" : " ") + strength;
}

std::string CauseOfWrongShare(const ParticleBench& bench, const Motion& free) {
    const double x = free.keeps.real();
    const double y = free.keeps.imag();
    const double dt = free.dt;
    if (free.mixesAxes)
        return "The two axes are mixed up where the velocity is read or stored: the new one along one axis depends on "
               "the old one along the other.";
    if (x == 0 || y == 0)
        return fmt::format("The old velocity is lost{}: it is replaced where it should be added to, or reset without a "
                           "wall being crossed.",
                           x == y   ? ""
                           : x == 0 ? " along x"
                                    : " along y");
    if (std::abs(x - y) > 1e-4)
        return std::abs(y - 1) < 1e-5   ? "The damping is applied to x only."
               : std::abs(x - 1) < 1e-5 ? "The damping is applied to y only."
                                        : "The two axes are damped differently.";
    if (std::abs(x - 1) < 1e-6)
        return DampsOnlyGain(free) ? "The damping is not applied to the velocity, but to the acceleration alone."
                                   : "The damping is not applied to the stored velocity.";
    if (!bench.lab.Declares("damping"))
        return x > 1 ? "The velocity grows: the damping should be a factor below 1."
               : x > dt / 2 && x <= dt
                   ? "The damping is multiplied by dt, which plays no part in it."
                   : "Hardly anything is left: the damping is the share that is kept, not the share that is lost.";
    const double damping = ParticleBench::Quiet().damping;
    const std::string withStep = "The damping is multiplied by dt, which plays no part in it.";
    return FirstThatGives(x, {{damping * damping, "The damping is applied twice."},
                              {1 - damping, "The damping is the share that is kept, not the share that is lost."},
                              {1 / damping, "The velocity is divided by the damping, and should be multiplied."},
                              {1 + damping, "The damped velocity is added to the velocity, and should replace it."},
                              {-damping, "The velocity changes its sign."},
                              {damping * dt, withStep},
                              {1 - damping * dt, withStep},
                              {1 - (1 - damping) * dt, withStep},
                              {std::pow(damping, dt), withStep}});
}

} // namespace

std::string CheckGravity(ParticleBench& bench) {
    const Motion& free = bench.Free();
    const std::vector<double> shares = SharesOfGain(bench, free);
    if (std::any_of(shares.begin(), shares.end(), [&](double share) {
            return IsAbout(free.fromRest.velocity, {0, -g * free.dt * share});
        }))
        return bench.lab.Declares("dt")
                   ? "a particle at rest starts to fall"
                   : fmt::format("a particle at rest starts to fall, in steps of {:.3g} s", free.dt);
    if (free.dependsOnPlace || free.mixesAxes || DampsOnlyGain(free))
        throw NotYet();
    Reject(fmt::format(
               "a particle at rest, after a step of {:.3g} s: its velocity should be {} before the damping, and is {}",
               free.dt, Describe({0, -g * free.dt}), Describe(free.fromRest.velocity)),
           CauseOfWrongFall(bench, free));
}

std::string CheckDamping(ParticleBench& bench) {
    const Motion& free = bench.Free();
    if (free.IsInert() || !free.StoresVelocity() ||
        (free.fromRest.velocity == 0.0 && free.fromThrown.velocity.imag() == 0) ||
        std::abs(free.fromThrown.position.imag()) >= wall)
        throw NotYet();
    const bool given = bench.lab.Declares("damping");
    const double keep = free.keeps.real();
    const bool isRight = given ? IsAbout(keep, ParticleBench::Quiet().damping) : keep > 0.3 && keep < 1 - 1e-6;
    if (!isRight || std::abs(free.keeps.imag() - keep) > 1e-4 || free.mixesAxes)
        Reject(
            fmt::format(
                "a particle moving at {} should keep {} of its velocity, and keeps {:.4g} along x and {:.4g} along y",
                Describe(Motion::thrown), given ? "0.8" : "a little less than all", keep, free.keeps.imag()),
            CauseOfWrongShare(bench, free));
    if (1 - keep > 2 * motionTolerance && IsAbout(std::abs(free.fromRest.velocity), g * free.dt))
        Reject(
            fmt::format("with a damping of {:.4g}, a particle at rest should gain a speed of {:.4g}, and gains {:.4g}",
                        keep, g * free.dt * keep, std::abs(free.fromRest.velocity)),
            "The damping comes before the acceleration is added, and should come after.");
    return given ? "applied once, after the acceleration" : fmt::format("a constant, measured as {:.4g}", keep);
}

std::string CheckIntegration(ParticleBench& bench) {
    const Motion& free = bench.Free();
    if (free.IsInert() || !free.StoresVelocity() || free.LosesAnAxis() || free.mixesAxes)
        throw NotYet();
    const Vector start = {0.0078125, -0.015625};
    const Particle after = bench.RunAlone({start, Motion::thrown}, ParticleBench::Quiet());
    const Vector move = after.position - start;
    const Vector step = after.velocity * free.dt;
    if (Near(move, step, 1.5e-3 * std::abs(step) + 1e-8))
        return "the position follows the new velocity";
    if (std::max(std::abs(after.position.real()), std::abs(after.position.imag())) >= wall && free.dependsOnPlace)
        throw NotYet();
    const Vector gain = free.fromRest.velocity * free.dt;
    const std::string mixed = "x and y are mixed up where the position is updated or stored.";
    const std::string halves = "Half the acceleration times dt squared comes in too, and the handout has no such term.";
    Reject(fmt::format("a particle whose new velocity is {} should move by {} in a step of {:.3g} s, and moves by {}",
                       Describe(after.velocity), Describe(step), free.dt, Describe(move)),
           FirstThatGives(
               move,
               {{0, "The position is not updated, or not stored."},
                {Motion::thrown * free.dt, "The position moves by the old velocity, and should move by the new one."},
                {step / free.keeps.real(), "The position moves before the velocity is damped, and should move after."},
                {after.velocity, "The velocity is not multiplied by dt."},
                {step * free.dt, "The velocity is multiplied by dt twice."},
                {step - start, "The position is replaced by the step, which should be added to it."},
                {-step, "The step is subtracted from the position."},
                {std::conj(step), "The step along y is subtracted."},
                {-std::conj(step), "The step along x is subtracted."},
                {2.0 * step, "The position is updated twice."},
                {step.real(), "Only x is updated."},
                {{0, step.imag()}, "Only y is updated."},
                {{step.real(), after.velocity.imag()}, "The velocity along y is not multiplied by dt."},
                {{after.velocity.real(), step.imag()}, "The velocity along x is not multiplied by dt."},
                {{step.real(), step.real()}, mixed},
                {{step.imag(), step.imag()}, mixed},
                {{step.imag(), step.real()}, mixed},
                {Vector(1, 1) * (start + step).real() - start, mixed},
                {Vector(1, 1) * (start + step).imag() - start, mixed},
                {Vector((start + step).imag(), (start + step).real()) - start, mixed},
                {gain / free.dt / free.keeps.real(),
                 "The position moves by the acceleration, and should move by the velocity."},
                {step + gain / free.keeps.real() / 2.0, halves},
                {Motion::thrown * free.dt + gain / free.keeps.real() / 2.0, halves}}));
}

} // namespace gpgpu
