#include "labs/particles/PushProfile.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::array shares = {0.15, 0.27, 0.39, 0.51, 0.63, 0.75, 0.87, 0.96}; // of the span
constexpr std::size_t middle = 3;
constexpr double furthest = 0.8;
constexpr const char* comparesSquare = "The square of the distance is compared with the radius.";

double Straight(double share) {
    return std::max(1 - share, 0.0);
}

double Parabola(double share) {
    return Straight(share) * Straight(share);
}

Vector UnitOf(Vector vector) {
    return vector == 0.0 ? vector : vector / std::abs(vector);
}

} // namespace

void RejectFlaws(const std::vector<std::optional<Flaw>>& flaws) {
    std::optional<Flaw> all;
    for (const std::optional<Flaw>& flaw : flaws)
        if (flaw && !all)
            all = flaw;
        else if (flaw && flaw->cause != unknownCause && all->cause.find(flaw->cause) == std::string::npos)
            all->cause += ' ' + flaw->cause;
    if (all)
        Reject(all->facts, all->cause);
}

PushProfile::PushProfile(ParticleBench& bench, PushSource pushSource) : bench(bench), source(std::move(pushSource)) {
    FindReach();
    if (IsAbsent())
        return;
    const bool given = !ArgumentFor("Radius").empty();
    span = endless ? (given ? GivenRadius() : 0.02) : given ? std::min(reach, GivenRadius()) : reach;
    for (const double share : shares)
        samples.push_back(KickAt(share * span));

    // Two pushes that cancel leave their rounding behind.
    const Vector fall = bench.RunAlone({}, ParticleBench::Loud()).velocity;
    if (!endless && std::all_of(samples.begin(), samples.end(),
                                [&](Vector sample) { return std::abs(sample) < 2e-5 * std::abs(fall); })) {
        reach = 0;
        return;
    }
    // An acceleration that is assigned, and not added to, takes gravity away wherever it acts.
    const Vector edge = KickAt(0.9995 * reach);
    replacesGravity = fall != 0.0 && !endless &&
                      Near(edge, -fall, 0.1 * std::abs(fall) + 0.002 * std::abs(samples[0] + fall)) &&
                      Near(edge, -fall, 0.7 * std::abs(fall));
    for (Vector& sample : samples)
        sample += replacesGravity ? fall : 0;
    const auto strongest =
        std::max_element(samples.begin(), samples.end(), [](Vector a, Vector b) { return std::abs(a) < std::abs(b); });
    heading = UnitOf(*strongest);
    if (!endless && !replacesGravity && Near(UnitOf(KickAt(0.04 * span)), -heading, 0.01) &&
        Near(heading, -source.away, 0.01))
        heading = -heading;
    for (const Vector sample : samples)
        sizes.push_back(Dot(sample, heading));
    const std::optional<Law> right = Fit(source.kind == PushSource::OfParticle ? Straight : Parabola);
    followsShape = right.has_value();
    law = right.value_or(Law{sizes[0], span});
}

Vector PushProfile::KickAt(double distance, const Physics& physics) const {
    const Vector kick = source.kick(source.away * distance, physics);
    if (!IsFinite(kick))
        Reject(fmt::format("a particle at {:.3g} from {} gets a velocity that is not a number", distance, source.name),
               "That comes of a division by 0, or of the root or a power of a negative number.");
    return kick;
}

void PushProfile::FindReach() {
    double beyond = furthest;
    double within = furthest;
    for (; within > 0.002 && KickAt(within) == 0.0; within *= 0.7)
        beyond = within;
    endless = within == furthest;
    for (int i = 0; i < 11 && !endless && within > 0.002; i++)
        (KickAt((within + beyond) / 2) != 0.0 ? within : beyond) = (within + beyond) / 2;
    reach = within > 0.002 ? within : 0;
}

std::string PushProfile::ArgumentFor(const std::string& what) const {
    const std::string name = source.kind == PushSource::OfParticle ? "repulsion"
                             : source.kind == PushSource::OfCursor && bench.lab.Declares("cursor" + what)
                                 ? "cursor"
                                 : "boundaryRepulsion";
    const Slot* slot = FindRole(bench.lab.Kernel().slots, name + what);
    return slot != nullptr ? '`' + slot->name + '`' : "";
}

double PushProfile::GivenRadius() const {
    return source.kind == PushSource::OfParticle ? ParticleBench::Loud().repulsionRadius
                                                 : ParticleBench::Loud().boundaryRadius;
}

std::optional<Law> PushProfile::Fit(Shape shape) const {
    // The faint end of a push drowns in rounding, so its radius may be a little more than its reach.
    std::optional<Law> best;
    double least = 0.012 * *std::max_element(sizes.begin(), sizes.end());
    for (int stretch = 0; stretch <= 30; stretch++) {
        const double radius = span * (1 + 0.001 * stretch);
        double overlap = 0;
        double weight = 0;
        for (std::size_t i = 0; i < shares.size(); i++) {
            overlap += sizes[i] * shape(shares[i] * span / radius);
            weight += std::pow(shape(shares[i] * span / radius), 2);
        }
        double worst = 0;
        for (std::size_t i = 0; i < shares.size(); i++)
            worst = std::max(worst, std::abs(sizes[i] - overlap / weight * shape(shares[i] * span / radius)));
        if (worst < least) {
            least = worst;
            best = Law{overlap / weight, radius};
        }
    }
    return best;
}

Flaw PushProfile::Absence() const {
    return {fmt::format("a particle near {} gets the same velocity as one far from it", source.name),
            fmt::format("There is no push from {} yet, or it does not reach the stored velocity.", source.name)};
}

std::optional<Flaw> PushProfile::FlawInDirection() const {
    const Vector away = source.away;
    const auto strongest = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    const Vector found = heading;
    const std::string facts =
        fmt::format("a particle at {:.3g} from {} should be pushed along {}, and is pushed along {}",
                    shares[strongest] * span, source.name, Describe(away), Describe(found));
    if (replacesGravity)
        return Flaw{fmt::format("a particle just within reach of {} does not fall", source.name),
                    "This push replaces the acceleration so far, and should be added to it."};
    if (found == 0.0)
        return std::nullopt; // it pushes only further out
    if (Near(found, away, 0.01))
        return FlawInOtherDirections();
    const std::string notAway = fmt::format("The push does not point away from {}: ", source.name);
    const bool slants = source.kind != PushSource::OfWall;
    const std::vector<std::pair<Vector, std::string>> models = {
        {-away, fmt::format("The push points towards {}, and should point away.", source.name)},
        {std::conj(away), notAway + "its y has the wrong sign."},
        {-std::conj(away), notAway + "its x has the wrong sign."},
        {{away.imag(), away.real()},
         notAway + (slants ? "its x and y are exchanged." : "it acts along the other axis.")},
        {{-away.imag(), -away.real()},
         notAway + (slants ? "its x and y are exchanged, and reversed." : "it acts along the other axis.")},
        {1, notAway + "it has no y."},
        {{0, 1}, notAway + "it has no x."}};
    for (const auto& [direction, cause] : models)
        if (Near(found, direction, 0.01))
            return Flaw{facts, cause};
    if (std::abs(std::abs(found.real()) - std::abs(found.imag())) < 0.01)
        return Flaw{
            facts,
            notAway +
                "both axes get the same size, as when one number is added to a vector, or a pair lacks its (float2)."};
    return Flaw{facts, unknownCause};
}

std::optional<Flaw> PushProfile::FlawInOtherDirections() const {
    const double distance = shares[middle] * span;
    for (const Vector away : {Vector(-0.6, -0.8), {-0.8, 0.6}, {0.96, -0.28}}) {
        if (source.kind == PushSource::OfWall)
            break;
        const Vector kick = source.kick(away * distance, ParticleBench::Loud());
        const bool pointsAway =
            Near(UnitOf(samples[middle]), source.away, 0.01); // or else only the size tells anything
        if (Near(pointsAway ? kick : std::abs(kick), pointsAway ? away * sizes[middle] : std::abs(sizes[middle]),
                 0.02 * std::abs(sizes[middle])))
            continue;
        return Flaw{
            fmt::format("at {:.3g} from {}, a particle on the side {} is pushed along {}, and {:.3g} times as hard as "
                        "one on the side {}",
                        distance, source.name, Describe(away), Describe(UnitOf(kick)), std::abs(kick / sizes[middle]),
                        Describe(source.away)),
            kick == 0.0 || Near(UnitOf(kick), away, 0.01)
                ? "The push depends on the side, so the distance is not the length of the vector between the two."
                : "The direction is right on one side only, so it is not that of the vector between the two."};
    }
    return std::nullopt;
}

std::optional<Flaw> PushProfile::FlawInReach() const {
    if (endless)
        return Flaw{fmt::format("a particle as far as {} from {} is still pushed", furthest, source.name),
                    sizes[0] == 0 && sizes[middle] == 0
                        ? "There is no push close by, so the test of the radius is the wrong way round."
                        : "The push goes on beyond the radius, where it should be 0."};
    const double radius = GivenRadius();
    const auto is = [&](double value) { return reach / value > 0.97 && reach / value < 1.005; };
    const std::string argument = ArgumentFor("Radius");
    if (argument.empty() || is(radius) || FlawInOtherDirections())
        return std::nullopt;
    const bool ofPair = source.kind == PushSource::OfParticle;
    const Physics given = ParticleBench::Loud();
    const std::string cause = is(ofPair ? given.boundaryRadius : given.repulsionRadius) &&
                                      bench.lab.Declares(ofPair ? "boundaryRepulsionRadius" : "repulsionRadius")
                                  ? fmt::format("That is the radius of the {}.", ofPair ? "boundary" : "particles")
                              : is(std::sqrt(radius)) ? comparesSquare
                              : is(radius * radius)   ? "The distance is compared with the square of the radius."
                              : source.kind == PushSource::OfWall && is(radius - 0.1)
                                  ? "The distance is measured to 1, and the wall is at 0.9."
                                  : "";
    if (cause.empty() && source.kind == PushSource::OfCursor) // it may have a radius of its own
        return std::nullopt;
    return Flaw{fmt::format("{} is {:.3g}, and the push from {} reaches {:.3g}", argument, radius, source.name, reach),
                cause.empty() ? "The push should end at that radius." : cause};
}

std::string PushProfile::CauseOfShape() const {
    const bool ofPair = source.kind == PushSource::OfParticle;
    const std::string notNormalised = "The direction is not normalised, so the distance gets in twice.";
    const std::string multiplied = "The direction is multiplied by the distance, and should be divided by it.";
    const std::string grows = "The push grows with the distance, and should grow with closeness.";
    const std::string squares =
        "The closeness is taken from the square of the distance, and should be from the distance.";
    const std::string inverse = "The push is divided by the distance once too often, or by its square.";
    const std::vector<std::pair<Shape, std::string>> models = {
        {Straight, "The fall-off is linear, and should be a parabola."},
        {Parabola, "The fall-off is a parabola, and should be linear."},
        {[](double) { return 1.0; }, "The push is the same at every distance, and should grow with closeness."},
        {[](double s) { return s; }, grows},
        {[](double s) { return s * s; }, grows},
        {[](double s) { return s * s * s; }, grows},
        {[](double s) { return s * Straight(s); }, notNormalised},
        {[](double s) { return s * Parabola(s); }, notNormalised + (ofPair ? " The fall-off is also a parabola." : "")},
        {[](double s) { return s * s * Straight(s); }, multiplied},
        {[](double s) { return s * s * Parabola(s); }, multiplied},
        {[](double s) { return 1 - s * s; }, squares},
        {[](double s) { return Parabola(s * s); }, squares},
        {[](double s) { return 1 / s; },
         "The push goes with 1 / distance, and should go with closeness, which is 0 at the radius."},
        {[](double s) { return 1 / s / s; },
         "The push goes with 1 / distance squared, and should go with closeness, which is 0 at the radius."},
        {[](double s) { return Straight(s) / s; }, inverse},
        {[](double s) { return Parabola(s) / s; }, inverse},
        {[](double s) { return Parabola(s) * Straight(s); }, "The closeness is raised to the third power."},
        {[](double s) { return Parabola(s) * Parabola(s); }, "The closeness is raised to the fourth power."},
        {[](double s) { return std::sqrt(Straight(s)); }, "The push goes with the root of the closeness."}};
    for (const auto& [shape, cause] : models)
        if (Fit(shape))
            return cause;
    for (const bool root : {false, true}) {
        const auto at = [&](std::size_t i) { return root ? std::sqrt(std::abs(sizes[i])) : sizes[i]; };
        const double slope = (at(5) - at(0)) / (shares[5] - shares[0]);
        const auto isOnLine = [&](std::size_t i) {
            return std::abs(at(0) + slope * (shares[i] - shares[0]) - at(i)) < 0.004 * std::abs(slope);
        };
        const double zero = span * (shares[0] - at(0) / slope);
        const bool isLine = isOnLine(1) && isOnLine(middle) && isOnLine(4);
        if (isLine && std::abs(reach * reach / zero - 1) < 0.03)
            return comparesSquare;
        if (isLine)
            return fmt::format("The fall-off is {} that would reach 0 at a distance of {:.3g}, and closeness should be "
                               "0 at the radius.",
                               root ? "a parabola" : "a line", zero);
    }
    return unknownCause;
}

std::optional<Flaw> PushProfile::FlawInShape() const {
    // The handout gives the cursor no shape, so any will do that does not grow with the distance.
    const bool isFree = source.kind == PushSource::OfCursor && sizes.back() >= 0 &&
                        std::is_sorted(sizes.begin(), sizes.end(),
                                       [](double later, double earlier) { return later > 1.001 * earlier; });
    if (followsShape || isFree || FlawInReach() || FlawInOtherDirections())
        return std::nullopt;
    const Shape shape = source.kind == PushSource::OfParticle ? Straight : Parabola;
    return Flaw{fmt::format("at {} and at {} of its radius, the push from {} should be {:.2f} and {:.2f} of what it is "
                            "at {}, and is {:.2f} and {:.2f}",
                            shares[middle], shares[6], source.name, shape(shares[middle]) / shape(shares[0]),
                            shape(shares[6]) / shape(shares[0]), shares[0], sizes[middle] / sizes[0],
                            sizes[6] / sizes[0]),
                CauseOfShape()};
}

std::optional<Flaw> PushProfile::FlawInFactors() const {
    const Physics given = ParticleBench::Loud();
    const double distance = shares[2] * span;
    const auto doubling = [&](float Physics::*factor) {
        Physics physics = given;
        physics.*factor *= 2;
        return std::abs(KickAt(distance, physics)) / std::abs(samples[2]);
    };
    const auto is = [](double ratio, double value) { return std::abs(ratio / value - 1) < 0.02; };
    if (samples[2] == 0.0 || replacesGravity || endless)
        return std::nullopt;
    const bool ofPair = source.kind == PushSource::OfParticle;
    if (const std::string argument = ArgumentFor("Strength"); !argument.empty()) {
        const double ratio = doubling(ofPair ? &Physics::repulsionStrength : &Physics::boundaryStrength);
        const bool takesOther = !is(doubling(ofPair ? &Physics::boundaryStrength : &Physics::repulsionStrength), 1);
        const bool hasOwn = source.kind == PushSource::OfCursor && is(ratio, 1) && !takesOther;
        if (!is(ratio, 2) && !hasOwn)
            return Flaw{
                fmt::format("with twice the {}, the push from {} should be twice as strong, and the factor is {:.3g}",
                            argument, source.name, ratio),
                takesOther       ? fmt::format("It has the strength of the {}.", ofPair ? "boundary" : "particles")
                : is(ratio, 1)   ? "It is not multiplied by its strength."
                : is(ratio, 4)   ? "The strength is squared too."
                : is(ratio, 0.5) ? "It is divided by its strength."
                                 : "It is not proportional to its strength."};
    }
    // Where gravity has the same mistake, that stage has it.
    Physics longer = given;
    longer.dt *= 2;
    const double ofGravity =
        std::abs(bench.RunAlone({}, longer).velocity) / std::abs(bench.RunAlone({}, given).velocity);
    if (const double ratio = doubling(&Physics::dt); bench.lab.Declares("dt") && !is(ratio, 2) &&
                                                     !is(ratio, ofGravity) &&
                                                     !is(ratio / 2, bench.Free().keeps.real() < 0.1 ? 2 : 1))
        return Flaw{
            fmt::format("with twice the dt, {} should change the velocity twice as much, and the factor is {:.3g}",
                        source.name, ratio),
            ratio < 2 ? "This push is an acceleration, and is not multiplied by dt."
                      : "This push is multiplied by dt twice."};
    return std::nullopt;
}

std::string PushProfile::Remark() const {
    const Physics given = ParticleBench::Loud();
    const double perAcceleration = std::abs(bench.RunAlone({}, given).velocity) / 9.8;
    const double strength = source.kind == PushSource::OfParticle ? given.repulsionStrength : given.boundaryStrength;
    std::string remark = ArgumentFor("Radius").empty() ? fmt::format(", within {:.3g}", law.reach) : "";
    if (followsShape &&
        std::abs(bench.Free().fromRest.velocity.imag() / bench.Free().dt / bench.Free().keeps.imag() + 9.8) < 0.1) {
        if (ArgumentFor("Strength").empty())
            remark += fmt::format(", with a strength of {:.3g}", law.peak / perAcceleration);
        else if (std::abs(law.peak / perAcceleration / strength - 1) > 0.03)
            remark += fmt::format(", and {:.3g} times as hard as ours, which the handout leaves open",
                                  law.peak / perAcceleration / strength);
    }
    return remark;
}

std::string CauseOfMisreadPlace(const std::string& whose, const std::function<Vector(Vector, Vector)>& kick) {
    for (const double step : {0.03, 0.005}) {
        const Vector beside(0.6 * step, 0.8 * step);
        const Vector place = {0.6, -0.3}; // far from each of its mirror images, as those are from each other
        const Vector near = place + beside;
        if (kick(place, {near.imag(), near.real()}) != 0.0)
            return fmt::format("The x and y of {} are exchanged.", whose);
        if (kick(place, -near) != 0.0)
            return fmt::format("The place of {} is added, and should be subtracted.", whose);
        if (kick({0.3, 0.3}, {0.3 + step, -0.5}) != 0.0 && kick({0.3, 0.3}, {-0.5, -0.5}) == 0.0)
            return fmt::format("The y of {} is not used, or its x stands in for that.", whose);
        if (kick({0.3, 0.3}, {-0.5, 0.3 + step}) != 0.0 && kick({0.3, 0.3}, {-0.5, -0.5}) == 0.0)
            return fmt::format("The x of {} is not used, or its y stands in for that.", whose);
        if (kick(place, std::conj(near)) != 0.0)
            return fmt::format("The y of {} has the wrong sign.", whose);
    }
    return "";
}

} // namespace gpgpu
