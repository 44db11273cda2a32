// What passes between the plugin, inside the profiled program, and `gpgpu profile`: files in one scratch folder.
#pragma once

#include "base/Path.h"
#include "warp/Profile.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace gpgpu::warp {

constexpr const char* folderVariable = "GPGPU_PROFILE_FOLDER";
/// In that folder. Deleting it makes the plugin start afresh.
constexpr const char* launchesFile = "launches";

struct Settings {
    std::uint32_t warpSize = 32;
    bool exact = false;     ///< count every group, however long it takes
    bool mayNotEnd = false; ///< a kernel that had to be stopped is not run to its end
    /// Runs the job in the folder that is added to it as a last argument, on a real device.
    std::vector<std::string> finisher;

    void Write(const Path& folder) const;
    static Settings Read(const Path& folder);
};

/// In a single write, so that several processes may share the file.
void AppendLaunch(const Path& folder, const Profile& launch);
/// In order. One that its program was killed in the middle of writing is left out.
void ForEachLaunch(const Path& folder, const std::function<void(Profile)>& visit);

/// A whole launch, for a real device to run. Its buffers are files beside it, which the results replace.
struct Job {
    struct Argument {
        enum Form { Value, Buffer, Local } form = Value;
        std::vector<std::uint8_t> value; ///< none for a null pointer
        std::uint64_t buffer = 0;
        std::uint64_t offset = 0;
        std::uint64_t localBytes = 0;
    };

    std::string source;
    std::string options;
    std::string kernel;
    std::uint32_t dimensions = 1;
    Sizes offset{}, globalSize{}, groupSize{};
    std::vector<Argument> arguments;

    void Write(const Path& folder) const;
    static Job Read(const Path& folder);
    static Path BufferFile(const Path& folder, std::uint64_t buffer);
    /// It is there once all results are.
    static Path DoneFile(const Path& folder) { return folder / "done"; }
};

} // namespace gpgpu::warp
