#include "labs/particles/ParticleReference.h"

#include "labs/particles/Vector.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

namespace gpgpu {

ParticleState ReferenceStep(const ParticleState& state, const Physics& physics, std::size_t most) {

    const auto at = [&](std::size_t i) { return Vector(state.positions[2 * i], state.positions[2 * i + 1]); };
    const auto cushion = [&](double d) {
        return physics.boundaryStrength * std::pow(std::max(1 - d / physics.boundaryRadius, 0.0), 2);
    };
    const std::vector<float> zeros(2 * std::min(most, state.Count()));
    ParticleState next{zeros, zeros};
    for (std::size_t me = 0; me < next.Count(); me++) {
        const Vector p = at(me);
        Vector a(cushion(wall + p.real()) - cushion(wall - p.real()),
                 cushion(wall + p.imag()) - cushion(wall - p.imag()) - physics.gravity);
        for (std::size_t other = 0; other < state.Count(); other++)
            if (const double d = std::sqrt(std::norm(p - at(other))); d > 0 && d < physics.repulsionRadius)
                a += (p - at(other)) / d * (physics.repulsionStrength * (1 - d / physics.repulsionRadius));
        if (const Vector away = p - Vector(physics.cursor[0], physics.cursor[1]); away != 0.0)
            a += away / std::abs(away) * cushion(std::abs(away));

        for (const auto& [i, acceleration] : {std::pair{2 * me, a.real()}, {2 * me + 1, a.imag()}}) {
            const double v = (state.velocities[i] + acceleration * physics.dt) * physics.damping;
            const double moved = state.positions[i] + v * physics.dt;
            next.positions[i] = static_cast<float>(std::clamp<double>(moved, -wall, wall));
            next.velocities[i] = std::abs(moved) > wall ? 0 : static_cast<float>(v);
        }
    }
    return next;
}

} // namespace gpgpu
