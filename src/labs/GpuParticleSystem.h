// Lab 3: a liquid of particles.
#pragma once

#include "labs/GpuApplication.h"
#include "labs/Liquid.h"
#include "labs/ParticleGrid.h"
#include "labs/ParticleLaunch.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class GpuParticleSystem : public GpuApplication {
public:
    static constexpr const char* tunedEntry = "updateParticlesTuned";

    void DeclareFlags(Flags& flags) override;
    void Setup() override;
    Timings Compute() override;

    /// Takes the place of the flags, for a caller with a scene of its own. Setup() comes next.
    void StartFrom(const ParticleState& start, const Physics& with);
    bool Declares(const std::string& argument) const { return kernel.Declares(argument); }
    bool UpdatesInPlace() const { return !kernel.Declares("nextPositions"); }

    std::optional<std::size_t> steps;
    ParticleState state; ///< the host's copy

protected:
    void Verify() const override;
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".csv", ".npy", ".png"}; }
    void Save(const std::string& path) const override;
    std::string PictureName() const override { return "particles.png"; }
    void Show(Window& window) const override { window.Show(Cloud()); }
    bool Update(Window& window) override;
    void Refresh() override { Setup(); } // the liquid flows on under the new kernel
    void Plan(CommonOptions& options, bool inWindow) override;

private:
    void StartFromFlags();
    void Upload();
    void Advance(std::size_t count);
    void StepAllPairs();
    void Download();
    void Tune(Panel& panel);
    PointCloud Cloud() const;

    std::optional<std::size_t> particles;
    std::optional<double> seconds;
    std::string layout = "block";
    std::string loadFrom;
    PhysicsChoices choices;

    Physics physics;
    ParticleState initial;
    NamedKernel kernel;
    ParticlePlan plan; ///< for the all-pairs kernel
    cl::Buffer positions, velocities, nextPositions, nextVelocities;
    std::optional<ParticleGrid> grid; ///< for the tuned kernel
    Palette palette = Palette::Shipped("water");
    bool boxIsEmpty = false;     ///< in the latest frame
    double owedSeconds = 0;      ///< real time that the simulation has yet to cover
    double stepMilliseconds = 1; ///< of the latest steps
    double pace = 1;             ///< simulated time over real time
};

} // namespace gpgpu
