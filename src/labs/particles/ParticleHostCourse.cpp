// The stages of GpuParticleSystem, and those that come before its first frame.
#include "labs/particles/ParticleLab.h"

#include "labs/particles/ParticleHostFrames.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

/// Of a run that has passed CheckStart().
std::size_t ParticleCount(const HostRun& run) {
    return run.All(Event::CreatesVbos).at(0)->List("positions").size() / 2;
}

Verdict CheckStart(const HostRun& run) {
    if (run.Last(Event::CreatesVbos) == nullptr)
        run.Missing("CreateVbos is not called",
                    "Give it the positions and the velocities after InitPosVel(), so that the window can draw them.");
    const Event& start = *run.All(Event::CreatesVbos).front();
    const std::size_t count = start.Size("setting nrParticles");
    const Event::Values& positions = start.List("positions");
    for (const StatePart& part : StateParts()) {
        const Event::Values& values = start.List(part.name);
        const bool ownCount = !values.empty() && values.size() % 2 == 0 && values.size() != count &&
                              values.size() != 4 * count &&
                              start.List("positions").size() == start.List("velocities").size();
        if (values.size() != 2 * count && !ownCount)
            Reject(
                fmt::format("`{}` has {} floats, and {} particles need {}", part.name, values.size(), count, 2 * count),
                values.empty() ? "InitPosVel() does not fill it yet, or comes after CreateVbos(). reserve() only makes "
                                 "room: resize() gives a vector its elements."
                : values.size() == 4 * count
                    ? "push_back() adds to the end, so a vector that has its size already becomes twice as long."
                    : "Each particle has an x and a y.");
        if (const auto bad =
                std::find_if(values.begin(), values.end(), [](double value) { return !std::isfinite(value); });
            bad != values.end())
            Reject(fmt::format("{}[{}] starts as {}", part.name, bad - values.begin(), *bad),
                   "Something is divided by 0.");
    }
    std::set<std::pair<double, double>> spots;
    std::size_t atOrigin = 0;
    for (std::size_t i = 0; i < positions.size(); i += 2) {
        if (std::max(std::abs(positions[i]), std::abs(positions[i + 1])) > 0.9001)
            Reject(fmt::format("particle {} starts at ({:.3g}, {:.3g}), outside the box", i / 2, positions[i],
                               positions[i + 1]),
                   "The walls are at -0.9 and 0.9 on both axes, a little inside the window's -1 to 1.");
        spots.emplace(positions[i], positions[i + 1]);
        atOrigin += positions[i] == 0 && positions[i + 1] == 0 ? 1 : 0;
    }
    const std::size_t particles = positions.size() / 2;
    if (spots.size() < particles * 9 / 10)
        Reject(spots.size() == 1 ? fmt::format("all {} particles start on one spot", particles)
                                 : fmt::format("the {} particles start on only {} spots", particles, spots.size()),
               atOrigin == particles ? "All are at (0, 0): give each a place of its own."
               : atOrigin >= particles / 3
                   ? fmt::format("{} are left at (0, 0). Particle i has the floats 2 * i and 2 * i + 1.", atOrigin)
                   : "Particles on one spot have no direction to push each other in. A division of two integers, which "
                     "drops the fraction, is one way to get this.");
    return {Verdict::Passed, fmt::format("{} particles, each on a spot of its own", particles)};
}

Verdict CheckParticleBuffers(HostBench& bench) {
    const HostRun& run = bench.DryRun();
    const std::size_t count = ParticleCount(run);
    if (run.Last(Event::Launches) == nullptr)
        CheckCreatedBuffers(run, std::vector<std::size_t>(bench.Declares("nextPositions") ? 4 : 2, 2 * count),
                            "Each of the kernel's pointers needs one, with two floats for every particle.");
    for (const Event* launch : run.All(Event::Launches))
        for (const StatePart& part : StateParts())
            for (const std::string& name : {part.name, part.next}) {
                if (launch->Size("bytes " + name) == count * sizeof(float))
                    Reject(fmt::format("the buffer for `{}` has {} bytes, and needs {}", name, 4 * count, 8 * count),
                           "That is one float for each particle, and each has two.");
                CheckBufferSize(*launch, name, 2 * count, "two floats for each particle");
            }
    return {Verdict::Passed, "each has two floats for every particle"};
}

Verdict CheckParticleArguments(HostBench& bench) {
    const HostRun& run = bench.DryRun();
    const std::size_t count = ParticleCount(run);
    Verdict verdict = CheckArguments(bench, run);
    for (const Event* launch : run.All(Event::Launches)) {
        const auto same = [&](const std::string& left, const std::string& right) {
            return !launch->List("buffer " + left).empty() &&
                   launch->List("buffer " + left) == launch->List("buffer " + right);
        };
        for (const char* left : {"positions", "nextPositions"})
            for (const char* right : {"velocities", "nextVelocities"})
                if (same(left, right))
                    RejectAt(launch, fmt::format("`{}` and `{}` are given the same buffer", left, right),
                             "Each needs one of its own, or one overwrites the other.");
        if (const double given = launch->Number("values nrParticles");
            bench.Declares("nrParticles") && given != static_cast<double>(count))
            RejectAt(launch, fmt::format("there are {} particles, and `nrParticles` is given {}", count, given),
                     given == 2.0 * static_cast<double>(count)
                         ? "That is the number of floats, and each particle has two."
                         : "The kernel's loop over the others goes by it.");
        if (same("positions", "nextPositions") && verdict.status == Verdict::Passed)
            verdict = {Verdict::Remark, "the kernel reads and writes the same buffer, as it does after `a = b` on two "
                                        "cl::Buffers, which copies only the "
                                        "handle. The handout allows that race, but no two runs will agree"};
    }
    return verdict;
}

Verdict CheckParticleLaunch(HostBench& bench) {
    const HostRun& run = bench.DryRun();
    const std::size_t count = ParticleCount(run);
    if (run.Last(Event::Launches) == nullptr)
        run.Missing("the kernel is not launched yet", "It needs one work-item for each particle.");
    const Event* launch = run.All(Event::Launches).front();
    const auto items = static_cast<std::size_t>(launch->List("items")[0]);
    const std::size_t group = launch->List("group").empty() ? 1 : static_cast<std::size_t>(launch->List("group")[0]);
    const std::string facts = fmt::format("the launch has {} work-items for {} particles", items, count);
    if (launch->List("items")[1] * launch->List("items")[2] != 1)
        RejectAt(launch, fmt::format("the launch has {} dimensions", launch->Size("axes")),
                 "The particles are a list, so it needs one, with a work-item for each.");
    if (launch->Number("offset") != 0)
        RejectAt(launch, fmt::format("the launch starts at the offset {}", launch->Number("offset")),
                 "The order is offset, global size, local size, and the offset should be cl::NullRange.");
    if (items < count && launch->Size("axes") > 0)
        RejectAt(launch, facts,
                 group > 1 && items == count / group * group
                     ? "The number of groups is rounded down, and must be rounded up."
                 : group > 1 && (items == DivideUp(count, group) || items == count / group)
                     ? "That is the number of groups. The global size counts all work-items."
                     : "Each particle needs one.");
    if (items >= 2 * count && items >= count + group)
        RejectAt(launch, facts,
                 items < 2 * count + group ? "That is one for each float. A work-item moves a whole particle, x and y."
                                           : "Each particle needs one, and no more.");
    if (run.Last(Event::Launched) == nullptr)
        run.RejectIfStopped();
    if (items > count && launch->List("values nrParticles").empty())
        RejectAt(launch, facts,
                 "The kernel is not told their number, so the extra work-items would go past the buffers' ends.");
    if (const HostRun* own = items > count ? bench.TryOwnKernel() : nullptr) {
        if (own->stop && own->stop->Text("kind") == "out-of-bounds")
            RejectAt(launch, facts,
                     "Your kernel has no guard, so the extra ones go past the buffers' ends. Make those from "
                     "nrParticles on return at once.");
        if (!own->stop)
            return {Verdict::Passed, "rounded up to whole groups, with no overrun by your kernel"};
    }
    if (items > count)
        return {Verdict::Remark, facts + ", so your kernel must make those from nrParticles on do nothing"};
    return {Verdict::Passed, "one work-item for each particle"};
}

Verdict CheckParticleFlags(HostBench& bench) {
    const std::vector<const Event*> launches = bench.DryRun().All(Event::Launches);
    try {
        return CheckBufferFlags(bench);
    } catch (const HostFailure&) {
        if (launches.size() < 2 || launches[1]->List("buffer positions") != launches[0]->List("buffer nextPositions"))
            throw;
        Reject("a buffer is created with CL_MEM_READ_ONLY or CL_MEM_WRITE_ONLY",
               "The two pairs take turns, so the kernel reads and writes all four: use CL_MEM_READ_WRITE.");
    }
}

} // namespace

HostCourse ParticleHostCourse(HostBench& bench) {
    const auto inFrames = [&bench](Verdict (ParticleFrames::*check)() const) {
        return [&bench, check] {
            if (bench.Try().Last(Event::CreatesVbos) == nullptr)
                CheckStart(bench.Try());
            return (ParticleFrames(bench.Try()).*check)();
        };
    };
    return {ParticleLab::Offers(),
            {{"nrParticles", "((int)get_global_size(0))"},
             {"dt", "0.003f"},
             {"damping", "0.995f"},
             {"gravity", "9.8f"},
             {"repulsionRadius", "0.04f"},
             {"repulsionStrength", "800.0f"},
             {"boundaryRepulsionRadius", "0.08f"},
             {"boundaryRepulsionStrength", "800.0f"},
             {"cursor", "((float2)(9.0f))"},
             {"nextPositions", "((global float2*)positions)"},
             {"nextVelocities", "((global float2*)velocities)"}},
            {{"start inside the box", {}, [&] { return CheckStart(bench.DryRun()); }},
             {"buffer sizes", {"clCreateBuffer"}, [&] { return CheckParticleBuffers(bench); }},
             {"upload", {"clEnqueueWriteBuffer"}, [&] { return ParticleFrames(bench.DryRun()).CheckUpload(); }},
             {"arguments", {"clCreateKernel", "clSetKernelArg"}, [&] { return CheckParticleArguments(bench); }},
             {"launch", {"clEnqueueNDRangeKernel"}, [&] { return CheckParticleLaunch(bench); }},
             {"buffer flags", {}, [&] { return CheckParticleFlags(bench); }},
             {"steps", {"clEnqueueCopyBuffer"}, inFrames(&ParticleFrames::CheckSteps)},
             {"download", {"clEnqueueReadBuffer", "clEnqueueMapBuffer"}, inFrames(&ParticleFrames::CheckDownloads)},
             {"VBOs",
              {"glBindBuffer", "glBufferSubData", "glBufferData", "glMapBuffer", "glMapBufferRange"},
              inFrames(&ParticleFrames::CheckVbos)},
             {"cursor", {}, inFrames(&ParticleFrames::CheckCursor)},
             {"reset", {}, inFrames(&ParticleFrames::CheckReset)}},
            [&] {
                const auto ranWhole = [](const HostRun& run) {
                    return !run.stop && run.Last(Event::CreatesVbos) != nullptr && ParticleFrames(run).AreWhole();
                };
                return ranWhole(bench.DryRun()) && ranWhole(bench.Try());
            }};
}

} // namespace gpgpu
