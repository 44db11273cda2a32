// Runs GpuSimpleAdd on anyone's vector addition, and verifies and plots the sums.
#pragma once

#include "harness/HostCourse.h"
#include "harness/Stage.h"
#include "labs/GpuSimpleAdd.h"

#include <string>
#include <vector>

namespace gpgpu {

class AddLab : public Harness {
public:
    static const std::vector<Offer>& Offers();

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
    void Launch(const trace::Launch& asked);

    GpuSimpleAdd lesson;
    std::size_t countAtStart = 0; ///< for `R`
};

Course AddCourse(Harness& harness);
HostCourse AddHostCourse(HostBench& bench);

} // namespace gpgpu
