// How a stranger's particle kernel is to be called.
#include "labs/particles/ParticleLab.h"

#include "labs/particles/Vector.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t mostFixedCount = 1 << 16;
constexpr float farAway = 50;

Vocabulary ParticleVocabulary(bool tuned) {
    const auto fixed = [](double value) { return [=](const RoleValues&) { return Numbers{value, value}; }; };
    const auto same = [](const char* name, std::size_t lane = 0) {
        return [=](const RoleValues& values) { return Numbers{values.at(name)[lane]}; };
    };
    Vocabulary known(ParticleLab::Offers(tuned));
    known.roles.insert(known.roles.end(), {{"cursorX", {"float"}, same("cursor", 0)},
                                           {"cursorY", {"float"}, same("cursor", 1)},
                                           {"cursorRadius", {"float"}, same("boundaryRepulsionRadius")},
                                           {"cursorStrength", {"float"}, same("boundaryRepulsionStrength")},
                                           {"cursorIsOn", {"int"}, fixed(1)},
                                           {"gravityVector",
                                            {"float2"},
                                            [](const RoleValues& values) {
                                                return Numbers{0, -values.at("gravity")[0]};
                                            }},
                                           {"wallAt", {"float"}, fixed(wall)},
                                           {"lowWallAt", {"float"}, fixed(-wall)},
                                           {"highCorner", {"float2"}, fixed(wall)},
                                           {"lowCorner", {"float2"}, fixed(-wall)},
                                           {"mass", {"float"}, fixed(1)}});
    const std::string cursor = "cursor mouse muis pointer cur";
    const std::string boundary = "bound wall border edge box muur rand bnd";
    const std::string particles = "repul repel rep particle part pair neigh inter afstoot";
    const std::string radius = "radius rad r dist range reach margin cutoff straal";
    const std::string strength = "strength str k force stiff gain push kracht sterkte coef";
    const std::string position = "pos position posities location loc coord xy p x";
    const std::string velocity = "vel velo vels speed snelh v";
    const std::string next = "next new out dst nieuw updated write";
    known.rules = {{"cursorIsOn", {cursor, "active on down pressed enabled has use valid inside"}},
                   {"cursorRadius", {cursor, radius}},
                   {"cursorStrength", {cursor, strength}},
                   {"cursorX", {cursor + " =cx =mx =mousex", "x =cx =mx =mousex"}},
                   {"cursorY", {cursor + " =cy =my =mousey", "y =cy =my =mousey"}},
                   {"cursor", {cursor}},
                   {"nextPositions", {position, next}},
                   {"nextVelocities", {velocity, next}},
                   {"velocities", {velocity}},
                   {"positions", {position}},
                   {"nrParticles", {"=n =np num nr nb number count total aantal =particles =nparticles =size"}},
                   {"dt", {"dt delta timestep frame =step =time =tijdstap"}},
                   {"dt", {"time", "step"}},
                   {"damping", {"damp demp"}},
                   {"gravity", {"grav =g zwaartekracht"}},
                   {"gravityVector", {"grav =g"}},
                   {"boundaryRepulsionRadius", {boundary, radius}},
                   {"boundaryRepulsionStrength", {boundary, strength}},
                   {"repulsionRadius", {particles, radius}},
                   {"repulsionStrength", {particles, strength}},
                   {"lowWallAt", {boundary, "min lo low lower"}},
                   {"lowCorner", {boundary, "min lo low lower"}},
                   {"highCorner", {boundary + " half limit"}},
                   {"wallAt", {boundary, "max hi high upper half limit extent"}},
                   {"wallAt", {"=bound =boundary =bounds =wall =limit =box =border half"}},
                   {"repulsionRadius", {radius}, true},
                   {"repulsionStrength", {strength + ' ' + particles}, true},
                   {"damping", {"friction drag wrijving"}, true},
                   {"boundaryRepulsionStrength", {boundary}, true}};
    known.inOrder = {"positions", "velocities", "nextPositions", "nextVelocities", "nrParticles"};
    known.settingsInArrays = true;
    return known;
}

/// Runs the kernel on a few particles, with only the first one's work-group launched.
class RoleTrial {
public:
    explicit RoleTrial(BoundKernel& kernel) : kernel(kernel) {
        for (const auto& [name, value] : {std::pair{"dt", 0.01},
                                          {"damping", 0.9},
                                          {"gravity", 9.8},
                                          {"repulsionRadius", 0.2},
                                          {"repulsionStrength", 2.0},
                                          {"boundaryRepulsionRadius", 0.2},
                                          {"boundaryRepulsionStrength", 2.0},
                                          {"nrParticles", 2.0}})
            kernel.Set(name, Numbers{value});
        kernel.Set("cursor", Numbers{usual, usual});
    }

    /// What every open number is: short as a step, and as a cursor far from the scenes.
    static constexpr double usual = 0.125;

    /// The first particle's new position and velocity, with a neighbour that has the number `other`.
    std::pair<Vector, Vector> Run(Vector place, Vector velocity, Vector neighbour = farAway, std::size_t other = 1) {
        const auto argumentOf = [&](const char* role, const char* otherwise) {
            return FindRole(kernel.slots, kernel.Declares(role) ? role : otherwise)->argument;
        };
        BoundKernel::Contents contents = Parked();
        const auto put = [&](const char* role, std::size_t index, Vector value) {
            contents[argumentOf(role, role)][2 * index] = static_cast<float>(value.real());
            contents[argumentOf(role, role)][2 * index + 1] = static_cast<float>(value.imag());
        };
        put("positions", 0, place);
        put("velocities", 0, velocity);
        put("positions", other, neighbour);
        put("velocities", other, 0);
        Launch(contents);
        const auto first = [&](cl_uint argument) { return Vector(contents[argument][0], contents[argument][1]); };
        return {first(argumentOf("nextPositions", "positions")), first(argumentOf("nextVelocities", "velocities"))};
    }

    BoundKernel::Contents Parked() const {
        BoundKernel::Contents contents;
        for (const Slot& slot : kernel.slots)
            if (slot.IsBuffer())
                contents[slot.argument].assign(2 * mostFixedCount, farAway);
        return contents;
    }

    void Launch(BoundKernel::Contents& contents) {
        const std::size_t items = kernel.RequiredGroup()[0] != 0 ? kernel.RequiredGroup()[0] : 2;
        kernel.Try(contents, cl::NDRange(items), cl::NDRange(items));
    }

    /// By what changes when the number does. Empty if nothing does.
    std::string RoleOf(Slot& number) {
        const auto with = [&](double factor, Vector place, Vector velocity, Vector neighbour = farAway) {
            number.constant = factor * usual;
            const auto result = Run(place, velocity, neighbour);
            number.constant = usual;
            return result;
        };
        const Vector clear = {-0.375, 0.375};
        const Vector moving = {0.5, 0.5};
        const auto [stillAt, velocityAtZero] = with(0, clear, moving);
        if (const Vector velocity = with(1, clear, moving).second; velocity != with(1.25, clear, moving).second)
            return velocityAtZero == 0.0 ? "damping" : stillAt == clear ? "dt" : "gravity";
        if (IsFinite(velocityAtZero) && stillAt == clear && with(1, clear, moving).first != clear)
            return velocityAtZero == 0.0 ? "" : "dt";

        // A push is proportional to its strength, and to nothing else.
        const auto ofPush = [&](Vector place, Vector neighbour, const char* strength,
                                const char* radius) -> std::string {
            const double once = with(1, place, 0, neighbour).second.real();
            const double twice = with(2, place, 0, neighbour).second.real();
            return once == twice ? "" : std::abs(twice / once - 2) < 1e-3 ? strength : radius;
        };
        if (std::string role = ofPush(clear, clear + 0.043, "repulsionStrength", "repulsionRadius"); !role.empty())
            return role;
        if (std::string role =
                ofPush({-wall + 0.043, 0.4}, farAway, "boundaryRepulsionStrength", "boundaryRepulsionRadius");
            !role.empty())
            return role;
        const Vector byCursor = {usual + 0.011, usual + 0.007};
        const Vector moved = {5 * usual + 0.011, usual + 0.007};
        if (with(5, moved, 0).second.real() > 0 && with(1, moved, 0).second.real() == 0 &&
            with(5, byCursor, 0).second.real() == 0)
            return "cursorX";
        if (with(5, byCursor, 0).second.real() == 0 && with(1, byCursor, 0).second.real() != 0)
            return "cursorY";
        return ofPush(byCursor, farAway, "cursorStrength", "cursorRadius");
    }

private:
    BoundKernel& kernel;
};

} // namespace

std::vector<Offer> ParticleLab::Offers(bool tuned) {
    const std::vector<std::string> pairs = {"float2*", "float*"};
    std::vector<Offer> offers = {{"positions", pairs}, {"velocities", pairs}, {"nrParticles", {"int", "uint"}}};
    for (const char* name : {"dt", "damping", "gravity", "repulsionRadius", "repulsionStrength",
                             "boundaryRepulsionRadius", "boundaryRepulsionStrength"})
        offers.push_back({name, {"float"}});
    offers.insert(offers.end(), {{"cursor", {"float2"}}, {"nextPositions", pairs}, {"nextVelocities", pairs}});
    for (const Offer& offer : tuned ? ParticleGrid::Offers() : std::vector<Offer>())
        offers.push_back(offer);
    return offers;
}

const Vocabulary& ParticleLab::Roles() const {
    static const Vocabulary plain = ParticleVocabulary(false);
    static const Vocabulary tuned = ParticleVocabulary(true);
    return entry == tunedEntry ? tuned : plain;
}

void ParticleLab::TryRoles(BoundKernel& kernel) {
    const std::vector<Slot*> buffers = OpenSlots(kernel.slots, &Slot::IsBuffer);
    std::vector<Slot*> numbers = OpenSlots(kernel.slots, &Slot::IsNumber);
    if (entry == tunedEntry || (buffers.empty() && numbers.empty()))
        return;
    BlameCrashesOnKernel();
    RoleTrial trial(kernel);
    for (Slot* number : numbers)
        number->constant = number->IsReal() ? RoleTrial::usual : 2;

    // The buffers take the handout's order, with the inputs before the outputs.
    std::vector<Slot*> pairs = buffers;
    std::stable_sort(pairs.begin(), pairs.end(),
                     [](auto* left, auto* right) { return left->readOnly > right->readOnly; });
    auto next = pairs.begin();
    for (const char* role : {"positions", "velocities", "nextPositions", "nextVelocities"})
        if (!kernel.Declares(role) && next != pairs.end() && ((*next)->type == "float*" || (*next)->type == "float2*"))
            (*next++)->Take(role, Slot::Order);
    if (!kernel.Declares("positions") || !kernel.Declares("velocities"))
        return;
    // Unless it is the second that a wall holds back.
    if (pairs.size() == 2 && pairs[0]->role == "positions" && pairs[1]->role == "velocities" &&
        std::abs(trial.Run(0.1, 30).second.real()) < 5 && std::abs(trial.Run(30, 0.1).first.real()) > 1.5) {
        pairs[0]->Take("velocities", Slot::Trial);
        pairs[1]->Take("positions", Slot::Trial);
    }

    std::vector<std::pair<Slot*, std::string>> found;
    for (Slot* number : numbers)
        if (number->IsReal())
            found.emplace_back(number, trial.RoleOf(*number));
    for (const auto& [number, role] : found)
        if (!role.empty() && !kernel.Declares(role))
            number->Take(role, Slot::Trial);
        else if (role.empty() && number->name.find_first_of("[.") != std::string::npos)
            number->Take("", Slot::Unused);
}

/// The last particle that still pushes the first tells how many the kernel takes there to be.
std::size_t ParticleLab::MeasureFixedCount() {
    if (Declares("nrParticles") || entry == tunedEntry || source.Mentions("get_global_size") ||
        source.Mentions("get_num_groups"))
        return 0;
    BlameCrashesOnKernel();
    RoleTrial trial(adapter.kernel);
    const Vector place = {-0.4, 0.4};
    const Vector alone = trial.Run(place, 0).second;
    std::size_t pushes = 0;
    for (std::size_t step = mostFixedCount / 2; step > 0; step /= 2)
        if (std::abs(trial.Run(place, 0, place + 0.004, pushes + step).second - alone) > 0)
            pushes += step;
    return pushes > 0 ? pushes + 1 : 0;
}

} // namespace gpgpu
