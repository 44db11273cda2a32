// Files are written whole or not at all: to a hidden neighbour first, which takes the real name on Commit().
#pragma once

#include "base/Path.h"

#include <fstream>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <system_error>

namespace gpgpu {

class AtomicFile {
public:
    /// "-" is standard output.
    explicit AtomicFile(const Path& path);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    void Write(std::string_view bytes);
    template <typename T>
    void WriteValues(std::span<const T> values) {
        Write({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
    }
    void Commit();

    /// Removes every unfinished file and stops all writers for good: for a program that is about to die.
    static void AbandonAll();
    /// Has AbandonAll() remove this scratch folder too.
    static void RemoveIfAbandoned(const Path& folder);
    /// Removes what a killed process left of `path`.
    static void RemoveLeftovers(const Path& path);

private:
    [[noreturn]] void Fail(std::error_code reason) const;

    std::string name;
    Path target;
    Path draft; ///< empty when writing straight to a pipe or a device
    std::ofstream file;
    std::ostream* stream = &file;
};

void WriteFile(const Path& path, std::string_view bytes);

/// With the folders above it, unless it is there.
void MakeFolder(const Path& folder);

/// Throws now what writing about `bytes` to `path` would throw later: no such folder, no permission, no room.
void CheckWritable(const Path& path, double bytes = 0);

/// ".png" for "Map.PNG".
std::string Extension(const Path& path);

} // namespace gpgpu
