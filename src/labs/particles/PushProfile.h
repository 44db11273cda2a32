// A push, measured against the distance from its source. Its scale is the kernel's own affair; its direction, its reach
// and its shape are not.
#pragma once

#include "labs/particles/ParticleBench.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

struct Flaw {
    std::string facts;
    std::string cause;
};
/// Throws WrongResult if there is any, with the first one's facts and the causes of all.
void RejectFlaws(const std::vector<std::optional<Flaw>>& flaws);

struct PushSource {
    enum Kind { OfWall, OfParticle, OfCursor } kind;
    std::string name; ///< "the floor"
    /// What it adds to the velocity of a particle that lies at `offset` from it.
    std::function<Vector(Vector offset, const Physics&)> kick;
    Vector away = {0.6, 0.8}; ///< the direction in which it is measured
};

class PushProfile {
public:
    PushProfile(ParticleBench& bench, PushSource source);

    bool IsAbsent() const { return reach == 0; }
    bool IsEndless() const { return endless; }
    /// For one that is absent.
    Flaw Absence() const;

    // For one that is not.
    std::optional<Flaw> FlawInDirection() const;
    std::optional<Flaw> FlawInReach() const;
    std::optional<Flaw> FlawInShape() const;
    /// Whether it is multiplied by its own strength and by dt, once each.
    std::optional<Flaw> FlawInFactors() const;
    /// For a right one: how it differs from ours, as ", ..."; or nothing.
    std::string Remark() const;

    Law law; ///< by the shape that the handout asks for
    bool followsShape = false;

private:
    using Shape = double (*)(double share);

    Vector KickAt(double distance, const Physics& physics = ParticleBench::Loud()) const;
    void FindReach();
    /// The law that this shape makes of the samples, if it fits them.
    std::optional<Law> Fit(Shape shape) const;
    std::string CauseOfShape() const;
    std::optional<Flaw> FlawInOtherDirections() const;
    /// The argument that should set its radius or its strength, if the kernel has it.
    std::string ArgumentFor(const std::string& what) const;
    double GivenRadius() const;

    ParticleBench& bench;
    PushSource source;
    double reach = 0; ///< the furthest distance with any push
    bool endless = false;
    double span = 0; ///< that the samples cover
    std::vector<Vector> samples;
    Vector heading;            ///< of the push, close by if it turns round further out
    std::vector<double> sizes; ///< of the samples, along that
    bool replacesGravity = false;
};

/// Looks for a source whose place is misread. `kick` takes the particle's place and the source's. Empty if none is
/// found.
std::string CauseOfMisreadPlace(const std::string& whose, const std::function<Vector(Vector, Vector)>& kick);

} // namespace gpgpu
