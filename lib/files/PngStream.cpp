#include "files/PngStream.h"

#include <gpgpu/Error.h>

#include <png.h>
#include <zlib.h>

#include <new>

namespace gpgpu {

/// Exceptions cannot pass through libpng, which is C. It reports by longjmp, and a failed write is kept until it
/// returns.
template <typename Work>
void PngStream::Guarded(const Work& work) {
    if (setjmp(png_jmpbuf(png)) != 0) // NOLINT(cert-err52-cpp)
        throw WriteError("the PNG could not be encoded; ask for a smaller size");
    work();
    if (failure)
        std::rethrow_exception(failure);
}

PngStream::PngStream(const Path& path, std::size_t width, std::size_t height, int channels, int bits)
    : file(path), rowBytes(width * channels * bits / 8),
      png(png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr)),
      info(png_create_info_struct(png)) {
    if (info == nullptr)
        throw std::bad_alloc();
    const auto write = [](png_structp from, png_bytep bytes, std::size_t size) {
        auto& self = *static_cast<PngStream*>(png_get_io_ptr(from));
        try {
            self.file.Write({reinterpret_cast<const char*>(bytes), size});
        } catch (const WriteError&) {
            self.failure = self.failure ? self.failure : std::current_exception();
        }
    };
    Guarded([&] {
        png_set_write_fn(png, this, write, [](png_structp) {});
        png_set_IHDR(png, info, static_cast<png_uint_32>(width), static_cast<png_uint_32>(height), bits,
                     channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        // Differences of noise hold few repeats, so looking for long ones costs time and saves nothing.
        png_set_filter(png, 0, PNG_FILTER_UP);
        png_set_compression_strategy(png, Z_RLE);
        png_write_info(png, info);
        png_set_swap(png);
    });
}

PngStream::~PngStream() {
    png_destroy_write_struct(&png, &info);
}

void PngStream::Write(std::span<const std::byte> rows) {
    Guarded([&] {
        for (std::size_t at = 0; at < rows.size(); at += rowBytes)
            png_write_row(png, reinterpret_cast<png_const_bytep>(&rows[at]));
    });
}

void PngStream::Commit() {
    Guarded([&] { png_write_end(png, nullptr); });
    file.Commit();
}

} // namespace gpgpu
