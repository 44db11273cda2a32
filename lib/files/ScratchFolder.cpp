#include "files/ScratchFolder.h"

#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <filesystem>
#include <random>
#include <system_error>

namespace gpgpu {

ScratchFolder::ScratchFolder(const std::string& purpose)
    : path(std::filesystem::absolute(std::filesystem::temp_directory_path()) /
           fmt::format("gpgpu-{}-{:08x}", purpose, std::random_device{}())) {
    if (!std::filesystem::create_directory(path))
        throw WriteError("cannot create " + path.string() + "; try again");
    AtomicFile::RemoveIfAbandoned(path);
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
}

} // namespace gpgpu
