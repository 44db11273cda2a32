#include "warp/Record.h"

#include "base/Text.h"

#include <gpgpu/Error.h>

#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>

namespace gpgpu::warp {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Place, file, line)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Site, place, space, kind)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Touch, lane, bytes, address)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Traffic, requests, lanes, bytes, cost, least, turns)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Example, group, warp, buffer, touches, traffic)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SiteProfile, site, traffic, worst, first)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LineWork, instructions, laneInstructions, floats, integers, barriers, idle,
                                   idleAtEdge, leavesLoop)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BufferUse, reads, warpReads, readByGroups, readInLaunch, writes, writtenByGroups,
                                   atomics, atomicWords, groups)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SourceFile, name, lines)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Phase::Visit, item, site, bytes, address)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Phase, visits, endsAtBarrier, barrier, partial)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Profile, kernel, program, warpSize, dimensions, globalSize, groupSize,
                                   groupWasChosen, localBytes, usesImages, groups, groupsCounted, stopped, errorCount,
                                   errors, sites, lines, buffers, entry, files, bufferNames, phases)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Settings, warpSize, exact, mayNotEnd, finisher)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job::Argument, form, value, buffer, offset, localBytes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, source, options, kernel, dimensions, offset, globalSize, groupSize, arguments)

namespace {

/// As CBOR, which unlike JSON takes a source in any encoding.
void AppendValue(const std::filesystem::path& path, const nlohmann::json& value) {
    std::string bytes;
    nlohmann::json::to_cbor(value, bytes);
    std::ofstream file;
    file.rdbuf()->pubsetbuf(nullptr, 0);
    file.open(path, std::ios::binary | std::ios::app);
    if (!file.write(bytes.data(), static_cast<std::streamsize>(bytes.size())))
        throw WriteError("cannot write " + path.string() + "; the disk may be full");
}

nlohmann::json ReadValue(const Path& path) {
    return nlohmann::json::from_cbor(ReadBytes(path, 1 << 30));
}

} // namespace

void Settings::Write(const Path& folder) const {
    AppendValue(folder / "settings", *this);
}

Settings Settings::Read(const Path& folder) {
    return ReadValue(folder / "settings");
}

void AppendLaunch(const Path& folder, const Profile& launch) {
    AppendValue(folder / launchesFile, launch);
}

void ForEachLaunch(const Path& folder, const std::function<void(Profile)>& visit) {
    std::ifstream file(folder / launchesFile, std::ios::binary);
    while (file.peek() != std::ifstream::traits_type::eof()) {
        const auto value = nlohmann::json::from_cbor(file, false, false);
        if (value.is_discarded())
            return;
        visit(value);
    }
}

void Job::Write(const Path& folder) const {
    AppendValue(folder / "job", *this);
}

Job Job::Read(const Path& folder) {
    return ReadValue(folder / "job");
}

Path Job::BufferFile(const Path& folder, std::uint64_t buffer) {
    return folder / ("buffer" + std::to_string(buffer));
}

} // namespace gpgpu::warp
