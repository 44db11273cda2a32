// PNG written row by row with libpng: for 16 bits, and for pictures larger than memory.
#pragma once

#include "base/Path.h"
#include "files/AtomicFile.h"

#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>

struct png_struct_def;
struct png_info_def;

namespace gpgpu {

class PngStream {
public:
    PngStream(const Path& path, std::size_t width, std::size_t height, int channels, int bits);
    ~PngStream();
    PngStream(const PngStream&) = delete;
    PngStream& operator=(const PngStream&) = delete;

    /// Whole rows, top first. 16-bit samples are in the machine's byte order.
    void Write(std::span<const std::byte> rows);
    void Commit();

private:
    template <typename Work>
    void Guarded(const Work& work);

    AtomicFile file;
    std::size_t rowBytes;
    png_struct_def* png = nullptr;
    png_info_def* info = nullptr;
    std::exception_ptr failure;
};

} // namespace gpgpu
