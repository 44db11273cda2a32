// One writer for each file format. Each takes a grid's values in pieces, in the order in which they lie in memory.
#pragma once

#include "cli/Json.h"
#include "maps/Colouring.h"

#include <gpgpu/Generator.h>

#include <memory>
#include <span>
#include <string>

namespace gpgpu {

/// Grids up to this size are computed, and encoded, in one piece.
inline constexpr std::size_t inMemorySamples = 1 << 24;

struct SinkSettings {
    std::string path;
    noise::Grid grid; ///< for points, one axis
    const Colouring& colouring;
    int fps = 0;
    std::string sidecarPath;
    Json sidecar; ///< what it says of the recipe
};

class Sink {
public:
    virtual ~Sink() = default;
    virtual void Write(std::span<const float> values) = 0;
    /// Until this is called, nothing has changed on disk.
    virtual void Commit() = 0;
};

struct Format {
    enum Content { Floats, Heights, Picture };

    std::string extension;
    Content content; ///< all but Floats need a range
    bool isImage;    ///< two axes only, in whole rows
    bool hasSidecar;
    double bytesPerSample; ///< at least, for checking that there is room
    std::unique_ptr<Sink> (*open)(const SinkSettings&);

    bool TakesHeights() const { return content == Floats || extension == ".obj"; }
    bool IsVideo() const { return extension == ".y4m"; }
};

/// By the extension; "-" is video. Throws InputError if there is none such.
const Format& FormatOf(const std::string& path, bool sixteenBits);

} // namespace gpgpu
