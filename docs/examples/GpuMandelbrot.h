// A fourth lab, as an example: the Mandelbrot set.
#pragma once

#include "Console.h"
#include "GpuApplication.h"
#include "Png.h"

namespace gpgpu {

class GpuMandelbrot : public GpuApplication {
public:
    void DeclareFlags(Flags& flags) override {
        flags.Number("--limit", "Steps to try (default 60)", limit, {1, 10000});
    }

    void Setup() override {
        kernel = NamedKernel(EntryKernel(), {{"escape", {"float*"}}, {"side", {"int"}}, {"limit", {"int"}}});
        buffer = Allocate("escape", escape.size() * sizeof(float));
        kernel.Set("escape", buffer);
        kernel.Set("side", static_cast<cl_int>(side));
    }

    Timings Compute() override {
        kernel.Set("limit", limit);
        Stopwatch stopwatch;
        queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(side, side));
        queue.finish();
        const double computing = stopwatch.Lap();
        queue.enqueueReadBuffer(buffer, CL_TRUE, 0, escape.size() * sizeof(float), escape.data());
        return {.kernel = computing, .download = stopwatch.Lap()};
    }

protected:
    void Verify() const override {
        if (escape[side / 2 * side + side * 3 / 4] != 1)
            throw WrongResult("c = 0 escaped, and it never should");
    }

    void Summarize(Json& report) const override {
        const double area = 9.0 * static_cast<double>(std::count(escape.begin(), escape.end(), 1.0F)) / (side * side);
        Say("The set's area is about " + std::to_string(area));
        report.Add({{"area", area}});
    }

    std::vector<std::string> Formats() const override { return {".png"}; }
    std::string PictureName() const override { return "mandelbrot.png"; }

    void Save(const std::string& path) const override {
        Image image(side, side, 1);
        Quantize(escape, 0, 1, image.pixels);
        WritePng(path, image);
    }

    void Show(Window& window) const override { window.Show(HeightField{escape, side, side, 0, 1, &palette}); }

private:
    static constexpr std::size_t side = 512;
    cl_int limit = 60;
    NamedKernel kernel;
    cl::Buffer buffer;
    std::vector<float> escape = std::vector<float>(side * side);
    Palette palette = Palette::Shipped("fire");
};

} // namespace gpgpu
