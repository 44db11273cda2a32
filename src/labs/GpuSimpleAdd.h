// Lab 1: C = A + B.
#pragma once

#include "labs/GpuApplication.h"

#include <string>
#include <vector>

namespace gpgpu {

class GpuSimpleAdd : public GpuApplication {
public:
    void DeclareFlags(Flags& flags) override;
    void Setup() override;
    Timings Compute() override;

    /// What C holds before the kernel runs; no sum is ever this.
    static constexpr double unwritten = 16000000;

    std::size_t count = 1 << 20;
    std::size_t wantedGroup = 256;
    std::vector<double> a, b, c; ///< a double holds every element type that a kernel may use

protected:
    void Verify() const override;
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".csv", ".npy", ".png"}; }
    void Save(const std::string& path) const override;
    std::string PictureName() const override { return "addition.png"; }
    void Show(Window& window) const override;
    bool Update(Window& window) override;
    void Plan(CommonOptions& /*options*/, bool /*inWindow*/) override { countAtStart = count; }

private:
    void MakeInputs(bool fractions);
    template <typename Element>
    Timings Add();

    NamedKernel kernel;
    cl::Buffer bufferA, bufferB, bufferC;
    std::size_t countAtStart = 0; ///< for `R`
};

} // namespace gpgpu
