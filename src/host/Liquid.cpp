#include "host/Liquid.h"

#include "base/Random.h"
#include "files/Matrix.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gpgpu {
namespace {

const std::vector<std::string> stateColumns = {"x", "y", "vx", "vy"};

constexpr float poolDepth = 0.72F;  // two fifths of the box
constexpr float rowHeight = 0.866F; // of a hexagonal packing, in spacings
constexpr float cushionRadius = 0.08F;
constexpr float earthGravity = 9.8F;
constexpr float dragPerSecond = 1.8F;

} // namespace

float RestSpacing(std::size_t count) {
    // A handful of particles stay small, and make a puddle.
    return std::sqrt(2 * wall * poolDepth / rowHeight / static_cast<float>(std::max<std::size_t>(count, 500)));
}

/// A spring of stiffness s swings at sqrt(s) radians a second, and the integration blows up at 2 radians a step. A
/// particle has a spring of strength / radius to each neighbour, and a splash packs more of those in than rest does.
float Physics::StableStep(std::size_t count) const {
    const float reach = repulsionRadius / RestSpacing(count);
    const float stiffness =
        repulsionStrength / repulsionRadius * std::max(6.0F, 4 * reach * reach) + 2 * boundaryStrength / boundaryRadius;
    return std::min(1.0F / 240, 1.1F / std::sqrt(stiffness));
}

Physics PhysicsChoices::For(std::size_t count) const {
    const float spacing = RestSpacing(count);
    Physics physics;
    physics.gravity = gravity.value_or(earthGravity);
    physics.cursor = cursor;

    // A particle on the floor carries a column of poolDepth / spacing others. The strength is what holds that up with
    // an overlap of about a seventh, which leaves the pool nearly as dense at the top as at the bottom.
    physics.repulsionRadius = repulsionRadius.value_or(1.08F * spacing);
    physics.repulsionStrength = repulsionStrength.value_or(4.5F * earthGravity * poolDepth / spacing);
    // A cushion can carry strength x radius / 3. Three times the pool's weight lets the cursor clear a hole at any
    // depth.
    physics.boundaryRadius = boundaryRadius.value_or(cushionRadius);
    physics.boundaryStrength = boundaryStrength.value_or(9 * earthGravity * poolDepth / cushionRadius);

    physics.dt = dt.value_or(physics.StableStep(count));
    physics.damping = damping.value_or(std::exp(-dragPerSecond * physics.dt));
    return physics;
}

bool ParticleState::AllEscaped() const {
    for (std::size_t i = 0; i < positions.size(); i += 2)
        if (std::abs(positions[i]) <= 1 && std::abs(positions[i + 1]) <= 1)
            return false;
    return true;
}

ParticleState ParticleState::Block(std::size_t count, std::uint64_t seed) {
    const float spacing = 1.06F * RestSpacing(count);
    const auto columns = static_cast<std::size_t>(1.15F / spacing);
    Random random(seed);
    const auto jitter = [&] { return static_cast<float>(random.Uniform(-0.05, 0.05)); };
    ParticleState state{{}, std::vector<float>(2 * count)};
    for (std::size_t i = 0; i < count; i++) {
        const std::size_t row = i / columns;
        const float along = static_cast<float>(i % columns) + 0.5F * static_cast<float>(row % 2);
        state.positions.push_back(-0.81F + spacing * (along + jitter()));
        state.positions.push_back(-0.73F + spacing * (rowHeight * static_cast<float>(row) + jitter()));
    }
    return state;
}

ParticleState ParticleState::Uniform(std::size_t count, std::uint64_t seed) {
    Random random(seed);
    ParticleState state{std::vector<float>(2 * count), std::vector<float>(2 * count)};
    for (float& coordinate : state.positions)
        coordinate = static_cast<float>(random.Uniform(-wall, wall));
    return state;
}

ParticleState ParticleState::Load(const std::string& path) {
    const Matrix matrix = ReadMatrix(path, stateColumns, 4);
    if (matrix.Rows() > maxParticles)
        throw InputError(fmt::format("{} has {} particles; the limit is {}", path, matrix.Rows(), maxParticles));
    ParticleState state;
    for (std::size_t i = 0; i < matrix.values.size(); i++) {
        if (std::abs(matrix.values[i]) > 1e9)
            throw InputError(fmt::format("{}: {} of particle {} is {}; the limit is 1e9, and the box is -0.9 to 0.9",
                                         path, stateColumns[i % 4], i / 4, matrix.values[i]));
        (i % 4 < 2 ? state.positions : state.velocities).push_back(static_cast<float>(matrix.values[i]));
    }
    return state;
}

void ParticleState::Save(const std::string& path) const {
    std::vector<float> rows;
    rows.reserve(4 * Count());
    for (std::size_t i = 0; i < positions.size(); i += 2)
        rows.insert(rows.end(), {positions[i], positions[i + 1], velocities[i], velocities[i + 1]});
    WriteMatrix(path, stateColumns, rows);
}

} // namespace gpgpu
