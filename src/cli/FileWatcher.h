// Notices when files are saved, by looking at them now and then. That works on every system, and survives editors that
// save by replacing the file.
#pragma once

#include "base/Path.h"
#include "base/Timing.h"

#include <cstdint>
#include <filesystem>
#include <system_error>
#include <utility>
#include <vector>

namespace gpgpu {

class FileWatcher {
public:
    explicit FileWatcher(std::vector<Path> files) : files(std::move(files)), seen(Look()), settled(seen) {}

    /// If the files are the same ones as before, a save that has not been reported yet still will be.
    void Follow(std::vector<Path> others) {
        if (others != files)
            *this = FileWatcher(std::move(others));
    }

    /// True once after each save, when the files have stopped changing.
    bool Changed() {
        if (sinceLook.Milliseconds() < 100)
            return false;
        sinceLook.Lap();
        const Stamps now = Look();
        const bool changed = now == seen && now != settled;
        seen = now;
        if (changed)
            settled = now;
        return changed;
    }

private:
    using Stamps = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;

    Stamps Look() const {
        Stamps stamps;
        std::error_code missing;
        for (const Path& file : files)
            stamps.emplace_back(std::filesystem::last_write_time(file, missing),
                                std::filesystem::file_size(file, missing));
        return stamps;
    }

    std::vector<Path> files;
    Stamps seen;
    Stamps settled;
    Stopwatch sinceLook;
};

} // namespace gpgpu
