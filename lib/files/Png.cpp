#include "files/Png.h"

#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <libdeflate.h>

#include <cstdlib>
#include <memory>

namespace {

/// Takes the place of stb's own compressor, which is where a stock stb_image_write spends its time.
unsigned char* CompressWithLibdeflate(unsigned char* data, int size, int* compressedSize, int /*quality*/) {
    const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
        libdeflate_alloc_compressor(1), libdeflate_free_compressor);
    if (!compressor)
        return nullptr;
    const std::size_t capacity = libdeflate_zlib_compress_bound(compressor.get(), size);
    auto* compressed = static_cast<unsigned char*>(std::malloc(capacity)); // stb frees it
    if (compressed != nullptr)
        *compressedSize =
            static_cast<int>(libdeflate_zlib_compress(compressor.get(), data, size, compressed, capacity));
    return compressed;
}

} // namespace

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#define STBIW_ZLIB_COMPRESS CompressWithLibdeflate
#define STBIW_CRC32(data, size) libdeflate_crc32(0, data, size)
#include <stb_image_write.h>

namespace gpgpu {

void WritePng(const Path& path, const Image& image) {
    // "Up" stores each row's difference from the one above. It suits smooth pictures, and saves trying all five
    // filters.
    [[maybe_unused]] static const int upFilter = stbi_write_force_png_filter = 2;
    int size = 0;
    const std::unique_ptr<unsigned char, void (*)(void*)> png(
        stbi_write_png_to_mem(image.pixels.data(), 0, static_cast<int>(image.width), static_cast<int>(image.height),
                              static_cast<int>(image.channels), &size),
        std::free);
    if (!png)
        throw WriteError("cannot write " + path.string() + ": out of memory; ask for a smaller size");
    WriteFile(path, {reinterpret_cast<const char*>(png.get()), static_cast<std::size_t>(size)});
}

} // namespace gpgpu
