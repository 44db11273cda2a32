#include "maps/Sinks.h"

#include "cli/CommonOptions.h"
#include "files/Exr.h"
#include "files/Npy.h"
#include "files/Png.h"
#include "files/PngStream.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

std::size_t WidthOf(const SinkSettings& settings) {
    return settings.grid.size[0];
}

std::size_t HeightOf(const SinkSettings& settings) {
    return settings.grid.Count() / WidthOf(settings);
}

std::vector<std::uint16_t> SixteenBits(std::span<const float> values, const Colouring& colouring) {
    std::vector<std::uint16_t> levels(values.size());
    Quantize(values, colouring.lower, colouring.upper, levels);
    return levels;
}

class FileSink : public Sink {
public:
    explicit FileSink(const SinkSettings& settings)
        : settings(settings), width(WidthOf(settings)), height(HeightOf(settings)), file(settings.path) {}
    void Commit() override { file.Commit(); }

protected:
    /// Gathers small pieces of text into large writes.
    template <typename... Values>
    void Print(fmt::format_string<Values...> format, Values&&... values) {
        fmt::format_to(fmt::appender(text), format, std::forward<Values>(values)...);
        if (text.size() > 1 << 16)
            Flush();
    }

    void Flush() {
        file.Write({text.data(), text.size()});
        text.clear();
    }

    void WriteFloats(std::span<const float> values) {
        if (!settings.colouring.heights)
            return file.WriteValues(values);
        std::vector<float> heights(values.size());
        std::transform(values.begin(), values.end(), heights.begin(),
                       [&](float value) { return settings.colouring.HeightOf(value); });
        file.WriteValues<float>(heights);
    }

    SinkSettings settings;
    std::size_t width;
    std::size_t height;
    AtomicFile file;
    std::size_t done = 0; ///< samples

private:
    fmt::memory_buffer text;
};

struct NpySink : FileSink {
    explicit NpySink(const SinkSettings& settings) : FileSink(settings) {
        file.Write(NpyHeader({settings.grid.size.rbegin(), settings.grid.size.rend()}));
    }
    void Write(std::span<const float> values) override { WriteFloats(values); }
};

/// One line for each row along x; a list has one value on each line.
struct CsvSink : FileSink {
    using FileSink::FileSink;
    void Write(std::span<const float> values) override {
        for (const float value : values)
            Print("{}{}", settings.colouring.HeightOf(value),
                  ++done % width == 0 || settings.grid.size.size() == 1 ? '\n' : ',');
        Flush();
    }
};

template <int bits>
struct RawSink : FileSink {
    using FileSink::FileSink;

    void Write(std::span<const float> values) override {
        if (bits == 16)
            file.WriteValues<std::uint16_t>(SixteenBits(values, settings.colouring));
        else
            WriteFloats(values);
    }

    void Commit() override {
        // The first three keys are the ones that Unreal Engine reads, in its spelling.
        Json sidecar = Json::Object({{"width", width},
                                     {"height", settings.grid.size.size() > 1 ? settings.grid.size[1] : 1},
                                     {"bbp", bits},
                                     {"version", 1},
                                     {"size", settings.grid.size},
                                     {"type", bits == 16 ? "uint16" : "float32"},
                                     {"byte_order", "little-endian"},
                                     {"row_order", "top row first, x fastest"},
                                     {"range", std::vector<double>{settings.colouring.lower, settings.colouring.upper}},
                                     {"origin", settings.grid.origin},
                                     {"step", settings.grid.step},
                                     {"shift", std::vector(settings.grid.shift.begin(), settings.grid.shift.end())}});
        if (const auto& heights = settings.colouring.heights; heights && bits == 32)
            sidecar.Add({{"heights", std::vector<double>{(*heights)[0], (*heights)[1]}}});
        sidecar.AddAll(settings.sidecar);
        AtomicFile beside(settings.sidecarPath);
        beside.Write(sidecar.Text());
        file.Commit();
        beside.Commit();
    }
};

struct ExrSink : FileSink {
    explicit ExrSink(const SinkSettings& settings) : FileSink(settings) {
        file.Write(ExrHeader(static_cast<std::int32_t>(width), static_cast<std::int32_t>(height)));
    }
    void Write(std::span<const float> values) override {
        for (; !values.empty(); values = values.subspan(width), done += width) {
            file.Write(ExrRowHeader(static_cast<std::int32_t>(done / width), static_cast<std::int32_t>(width)));
            WriteFloats(values.first(width));
        }
    }
};

/// Y is up, and the map's rows run along Z. Tiles lie side by side. A unit is a unit of the noise; with heights it is
/// the distance between samples, as for a height map in an engine.
struct ObjSink : FileSink {
    using FileSink::FileSink;

    void Write(std::span<const float> values) override {
        const noise::Grid& grid = settings.grid;
        const Colouring& range = settings.colouring;
        const double gain = range.upper > range.lower ? range.rise * grid.step / (range.upper - range.lower) : 0;
        const auto place = [&](std::size_t axis, std::size_t index) {
            return (static_cast<double>(grid.origin[axis]) + static_cast<double>(index)) *
                   (range.heights ? 1 : grid.step);
        };
        const auto share = [](std::size_t index, std::size_t count) {
            return static_cast<double>(index) / static_cast<double>(count - 1);
        };
        for (const float value : values) {
            const std::size_t column = done % width;
            const std::size_t row = done++ / width;
            Print("v {:.12g} {:.7g} {:.12g}\nvt {:.6g} {:.6g}\n", place(0, column),
                  range.heights ? range.HeightOf(value) : (value - range.lower) * gain, place(1, row),
                  share(column, width), 1 - share(row, height));
        }
    }

    void Commit() override {
        for (std::size_t corner = 1; corner + width < width * height; corner++) // vertices count from 1
            if (corner % width != 0)
                Print("f {0}/{0} {2}/{2} {1}/{1}\nf {1}/{1} {2}/{2} {3}/{3}\n", corner, corner + 1, corner + width,
                      corner + width + 1);
        Flush();
        file.Commit();
    }
};

/// Uncompressed video: 4:4:4, in the studio range of BT.601. One sink takes all the frames.
struct Y4mSink : FileSink {
    explicit Y4mSink(const SinkSettings& settings) : FileSink(settings) {
        file.Write(fmt::format("YUV4MPEG2 W{} H{} F{}:1 Ip A1:1 C444\n", width, height, settings.fps));
    }

    void Write(std::span<const float> values) override {
        const std::vector<std::uint8_t> pixels = settings.colouring.Paint(values, width);
        const std::size_t count = width * height;
        const std::size_t last = settings.colouring.Channels() - 1;
        std::vector<std::uint8_t> planes(3 * count);
        for (std::size_t i = 0; i < count; i++) {
            const std::uint8_t* pixel = &pixels[i * (last + 1)];
            const int r = pixel[0];
            const int g = pixel[last / 2];
            const int b = pixel[last];
            planes[i] = static_cast<std::uint8_t>(16 + ((66 * r + 129 * g + 25 * b + 128) >> 8));
            planes[count + i] = static_cast<std::uint8_t>(128 + ((-38 * r - 74 * g + 112 * b + 128) >> 8));
            planes[2 * count + i] = static_cast<std::uint8_t>(128 + ((112 * r - 94 * g - 18 * b + 128) >> 8));
        }
        file.Write("FRAME\n");
        file.WriteValues<std::uint8_t>(planes);
    }
};

template <int bits>
class StreamedPngSink : public Sink {
public:
    explicit StreamedPngSink(const SinkSettings& settings)
        : settings(settings), png(settings.path, WidthOf(settings), HeightOf(settings),
                                  bits == 16 ? 1 : settings.colouring.Channels(), bits) {}

    void Write(std::span<const float> values) override {
        if (bits == 16)
            png.Write(std::as_bytes(std::span<const std::uint16_t>(SixteenBits(values, settings.colouring))));
        else
            png.Write(
                std::as_bytes(std::span<const std::uint8_t>(settings.colouring.Paint(values, WidthOf(settings)))));
    }
    void Commit() override { png.Commit(); }

private:
    SinkSettings settings;
    PngStream png;
};

class WholePngSink : public Sink {
public:
    explicit WholePngSink(SinkSettings settings) : settings(std::move(settings)) {}

    void Write(std::span<const float> values) override { pixels = settings.colouring.Paint(values, WidthOf(settings)); }
    void Commit() override {
        WritePng(settings.path, {WidthOf(settings), HeightOf(settings),
                                 static_cast<std::size_t>(settings.colouring.Channels()), std::move(pixels)});
    }

private:
    SinkSettings settings;
    std::vector<std::uint8_t> pixels;
};

template <typename Kind>
std::unique_ptr<Sink> OpenSink(const SinkSettings& settings) {
    return std::make_unique<Kind>(settings);
}

std::unique_ptr<Sink> OpenPng(const SinkSettings& settings) {
    return settings.grid.Count() <= inMemorySamples ? OpenSink<WholePngSink>(settings)
                                                    : OpenSink<StreamedPngSink<8>>(settings);
}

} // namespace

const Format& FormatOf(const std::string& path, bool sixteenBits) {
    static const Format deepPng = {".png", Format::Heights, true, false, 0.01, OpenSink<StreamedPngSink<16>>};
    static const std::vector<Format> formats = {
        {".png", Format::Picture, true, false, 0.002, OpenPng},
        {".npy", Format::Floats, false, false, 4, OpenSink<NpySink>},
        {".csv", Format::Floats, false, false, 8, OpenSink<CsvSink>},
        {".r16", Format::Heights, false, true, 2, OpenSink<RawSink<16>>},
        {".raw", Format::Heights, false, true, 2, OpenSink<RawSink<16>>},
        {".r32", Format::Floats, false, true, 4, OpenSink<RawSink<32>>},
        {".exr", Format::Floats, true, false, 4, OpenSink<ExrSink>},
        {".obj", Format::Heights, true, false, 80, OpenSink<ObjSink>},
        {".y4m", Format::Picture, true, false, 3, OpenSink<Y4mSink>},
    };
    const std::string name = path == "-" ? "video.y4m" : path;
    std::vector<std::string> extensions(formats.size());
    std::transform(formats.begin(), formats.end(), extensions.begin(),
                   [](const Format& format) { return format.extension; });
    CheckExtension(name, extensions);
    const std::size_t index = std::find(extensions.begin(), extensions.end(), Extension(name)) - extensions.begin();
    return index == 0 && sixteenBits ? deepPng : formats[index];
}

} // namespace gpgpu
