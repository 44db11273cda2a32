// Builds a student's class into a program, and leads from what the compiler or a crash says back to the student's line.
#pragma once

#include "files/ScratchFolder.h"
#include "host/Event.h"
#include "labs/Labs.h"

#include <map>
#include <string>
#include <string_view>

namespace gpgpu {

/// This machine cannot build a class, however right that is.
class CannotBuild : public Error {
public:
    using Error::Error;
};

class HostBuild {
public:
    /// `text` is that of `file`. Its header is the one beside it, or else the starter's.
    HostBuild(const ScratchFolder& folder, const std::string& file, const std::string& text, const Lab& lab);

    /// Returns the program. Throws InputError with the first error if the class does not build.
    Path Build();
    /// "GpuPerlinNoise.cpp:31: " and that line, for the innermost of these that is in the class; or nothing.
    std::string LineOf(const Event::Values& callers) const;
    /// The same for the first large array that the compiler has seen.
    std::string LineOfLargeArray() const;

private:
    struct Source {
        std::string name; ///< the student's
        std::string text;
    };

    void AddSource(const std::string& copy, Source source);
    /// For a line of output that names a place in one of the sources; otherwise nothing.
    std::string Quote(std::string_view place) const;
    [[noreturn]] void RejectBuild() const;

    const ScratchFolder& folder;
    const Lab& lab;
    Path origin;                           ///< the student's folder
    std::map<std::string, Source> sources; ///< by the paths of their copies
    std::string log;
};

} // namespace gpgpu
