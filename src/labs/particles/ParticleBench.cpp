#include "labs/particles/ParticleBench.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

constexpr const char* lengthsAboveZero = R"(
float gpgpu_length(float2 v) { return fmax(length(v), 1e-9f); }
float gpgpu_sqrt(float x) { return x == 0 ? 1e-9f : sqrt(x); }
#undef length
#undef distance
#undef hypot
#undef sqrt
#define length(...) gpgpu_length(__VA_ARGS__)
#define distance(...) gpgpu_distance(__VA_ARGS__)
#define hypot(...) gpgpu_length((float2)(__VA_ARGS__))
#define sqrt(...) gpgpu_sqrt(__VA_ARGS__)
float gpgpu_distance(float2 a, float2 b) { return gpgpu_length(a - b); }
)";

} // namespace

Scene ParticleBench::Run(const Scene& scene, const Physics& physics, std::size_t unlaunched) {
    // A kernel that is not told the count gets as many as it counts on, and the spare ones are parked far away.
    const std::size_t group =
        lab.Declares("nrParticles") ? 1 : std::max<std::size_t>(lab.Kernel().RequiredGroup()[0], 1);
    const std::size_t launched = RoundUp(scene.size() - unlaunched, group);
    ParticleState state;
    for (std::size_t i = 0; i < std::max({scene.size(), launched, lab.fixedCount}); i++) {
        const Particle particle = i < scene.size() ? scene[i] : Particle{{-50 - static_cast<double>(i), 50}};
        for (const auto& [values, vector] :
             {std::pair{&state.positions, particle.position}, {&state.velocities, particle.velocity}})
            values->insert(values->end(), {static_cast<float>(vector.real()), static_cast<float>(vector.imag())});
    }
    lab.StartFrom(state, physics);
    lab.launchCount = launched;
    lab.steps = 1;
    lab.Setup();
    lab.Compute();
    Scene after;
    for (std::size_t i = 0; i < 2 * scene.size(); i += 2)
        after.push_back({{lab.state.positions[i], lab.state.positions[i + 1]},
                         {lab.state.velocities[i], lab.state.velocities[i + 1]}});
    return after;
}

bool ParticleBench::DividesByZeroLength() {
    const auto isFinite = [&] { return IsFinite(Run({{0, Motion::thrown}}, Loud())[0].velocity); };
    if (dividesByZero)
        return *dividesByZero;
    dividesByZero = false;
    try {
        if (!isFinite()) {
            lab.SwapPrologue(lengthsAboveZero);
            dividesByZero = isFinite();
        }
    } catch (const InputError&) { // it takes lengths of other types, or has a function of such a name
    }
    return *dividesByZero;
}

bool ParticleBench::CursorPushesFromAfar() {
    if (!cursorLeaks) {
        cursorLeaks = false;
        Physics physics = Loud();
        physics.cursor = {0.85F, 0.8F};
        const Particle first = RunAlone({}, physics);
        physics.cursor = {-0.8F, 0.85F};
        cursorLeaks = RunAlone({}, physics) != first;
    }
    return *cursorLeaks;
}

/// Right under the cursor there is no direction to push in.
Physics ParticleBench::WithoutCursor(Physics physics, Vector place) {
    const bool isOff = physics.boundaryStrength == 0 && lab.Declares("boundaryRepulsionStrength");
    if (physics.cursor == Loud().cursor && !isOff && CursorPushesFromAfar())
        physics.cursor = {static_cast<float>(place.real()), static_cast<float>(place.imag())};
    return physics;
}

Particle ParticleBench::RunAlone(const Particle& particle, const Physics& physics) {
    Physics tried = WithoutCursor(physics, particle.position);
    const Particle company = {{-0.625, 0.5}};
    for (const float radius : {physics.repulsionRadius, -1.0F}) {
        tried.repulsionRadius = radius;
        Particle after = Run({particle}, tried)[0];
        // A wrong guard may leave out the last particle, or the first.
        for (std::size_t index = 0; index < 2 && Near(after.velocity, particle.velocity, 1e-7) &&
                                    Near(after.position, particle.position, 1e-7);
             index++)
            after = Run(index == 0 ? Scene{particle, company} : Scene{company, particle}, tried)[index];
        if (IsFinite(after.velocity) && IsFinite(after.position))
            return after;
    }
    throw NotYet();
}

Vector ParticleBench::VelocityAmong(const std::vector<Vector>& places, std::size_t watched, const Physics& physics,
                                    std::size_t unlaunched) {
    Scene scene(places.size());
    std::transform(places.begin(), places.end(), scene.begin(), [](Vector place) { return Particle{place}; });
    const Physics used = WithoutCursor(physics, places[watched]);
    Scene after = Run(scene, used, unlaunched);
    // In place, those before it have moved by then, and far if the step is a constant. They get a velocity that undoes
    // that.
    if (const Vector keeps = Free().keeps;
        watched > 0 && lab.UpdatesInPlace() && !lab.Declares("dt") && std::min(keeps.real(), keeps.imag()) > 0.1) {
        for (std::size_t i = 0; i < watched; i++)
            scene[i].velocity = -after[i].velocity / keeps.real();
        after = Run(scene, used, unlaunched);
    }
    return Evened(after[watched].velocity);
}

double ParticleBench::MeasureStep(const Motion& free) {
    const double keep = free.keeps.real();
    const double fall = std::abs(free.fromRest.velocity) / 9.8;
    const double bySpeed = (free.fromThrown.position - free.fromRest.position).real() / Motion::thrown.real();
    const bool followsNew =
        Near(free.fromRest.position * keep, free.fromRest.velocity * bySpeed, 1e-3 * std::abs(free.fromRest.position));
    const bool dampsLate = std::abs(1 - keep) > 0.004 && std::abs(fall / (bySpeed * keep) - 1) < 0.0015;
    const double step = followsNew && !dampsLate && keep != 0 ? bySpeed / keep : bySpeed;
    return step > 1e-7 && step < 0.3 ? step : fall > 0 && fall < 0.3 ? fall / (keep > 0 ? keep : 1) : 1.0 / 60;
}

const Motion& ParticleBench::Free() {
    if (motion)
        return *motion;
    DividesByZeroLength();
    Motion free = {RunAlone({}, Quiet()), RunAlone({0, Motion::thrown}, Quiet())};
    const Vector byX =
        (RunAlone({0, Motion::thrown.real()}, Quiet()).velocity - free.fromRest.velocity) / Motion::thrown.real();
    const Vector byY =
        (RunAlone({0, {0, Motion::thrown.imag()}}, Quiet()).velocity - free.fromRest.velocity) / Motion::thrown.imag();
    free.keeps = {byX.real(), byY.imag()};
    free.mixesAxes = std::abs(byX.imag()) + std::abs(byY.real()) > 0.01;
    free.dependsOnPlace = RunAlone({{0.0625, -0.03125}}, Quiet()).velocity != free.fromRest.velocity;
    free.dt = lab.Declares("dt") ? Quiet().dt : MeasureStep(free);
    return motion.emplace(free);
}

Vector ParticleBench::Evened(Vector velocity) {
    const Vector keeps = Free().keeps;
    const bool differ = std::abs(keeps.real() - keeps.imag()) > 1e-4 && std::min(keeps.real(), keeps.imag()) > 0;
    return differ ? Vector(velocity.real() * keeps.imag() / keeps.real(), velocity.imag()) : velocity;
}

void ParticleBench::RequireVelocity() {
    if (const Motion& free = Free(); free.IsInert() || !free.StoresVelocity() || free.LosesAnAxis() || free.mixesAxes)
        throw NotYet();
}

} // namespace gpgpu
