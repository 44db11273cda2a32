// Runs GpuPerlinNoise on anyone's kernel, plain or tuned, at any size and on any device.
#pragma once

#include "harness/HostCourse.h"
#include "harness/Stage.h"
#include "host/PerlinControls.h"
#include "labs/GpuPerlinNoise.h"

#include <array>
#include <bit>
#include <string>
#include <vector>

namespace gpgpu {

class PerlinLab : public Harness, public PerlinControls {
public:
    static constexpr const char* tunedEntry = "perlin_noise_tuned";
    static const std::vector<Offer>& Offers();

    void DeclareFlags(Flags& flags) override { Declare(flags); }
    void Setup() override;
    void SetupSmall(const Flags& flags) override;
    Timings Compute() override;
    const Vocabulary& Roles() const override;

    bool TakesSize() const { return Declares("width") || Declares("side") || Declares("sides"); }
    bool TakesScale() const { return Declares("scale") || Declares("cellSize"); }
    /// Whether the launch has one dimension. Its groups then lie side by side, in as many rows as they would as
    /// squares.
    bool flatLaunch = false;
    /// Exchanges the launch's two sizes, for an oblong picture from a kernel that takes its row from id 0.
    bool turnedLaunch = false;
    /// What the results hold before the kernel runs: a NaN that no computation gives.
    float blank = std::bit_cast<float>(0x7FC5A5A5U);

    // After Setup(): the groups to launch, the work-items in a group, and the pixels that each of those computes.
    std::array<std::size_t, 2> groups{};
    std::array<std::size_t, 2> group{};
    std::array<std::size_t, 2> itemPixels{};

    /// It has the results after Compute(). Whatever the kernel did not write is `blank`.
    GpuPerlinNoise lesson;

protected:
    void Verify() const override;
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".png", ".npy"}; }
    void Save(const std::string& path) const override;
    std::string PictureName() const override { return "perlin_noise.png"; }
    bool IsFlat() const override;
    void Show(Window& window) const override;
    bool Update(Window& window) override;
    std::string BuildOptions() const override { return Defines(); }
    void Plan(CommonOptions& options, bool inWindow) override;

private:
    void TryRoles(BoundKernel& kernel) override;
    std::array<std::size_t, 2> HandoutGroup(const BoundKernel& kernel) const;
    bool IsFlatLaunch() const;
    void ChooseGroup();
    void Launch(const trace::Launch& asked);

    bool anyGroupSize = false;
};

Course PerlinCourse(Harness& harness);
HostCourse PerlinHostCourse(HostBench& bench);

} // namespace gpgpu
