// One step of the particle lab on the host, in double precision: the formula of docs/labs.md, word for word.
#pragma once

#include "host/Liquid.h"

namespace gpgpu {

/// Returns the first `most` particles. Particles on the very same spot do not push each other here.
ParticleState ReferenceStep(const ParticleState& state, const Physics& physics, std::size_t most = maxParticles);

} // namespace gpgpu
