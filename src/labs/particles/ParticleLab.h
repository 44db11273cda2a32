// Runs GpuParticleSystem on anyone's kernel: double-buffered, in place, or the tuned one with its grid.
#pragma once

#include "harness/HostCourse.h"
#include "harness/Stage.h"
#include "host/ParticleControls.h"
#include "labs/GpuParticleSystem.h"
#include "labs/particles/ParticleGrid.h"
#include "labs/particles/ParticleLaunch.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class ParticleLab : public Harness, public ParticleControls {
public:
    static constexpr const char* tunedEntry = "updateParticlesTuned";
    static std::vector<Offer> Offers(bool tuned = false);

    void DeclareFlags(Flags& flags) override;
    void Setup() override;
    void SetupSmall(const Flags& flags) override;
    Timings Compute() override;

    /// Takes the place of the flags, for a caller with a scene of its own. Setup() comes next.
    void StartFrom(const ParticleState& start, const Physics& with);
    bool UpdatesInPlace() const { return !Declares("nextPositions"); }

    const Vocabulary& Roles() const override;

    ParticleState state; ///< the host's copy
    /// After Setup(): the number of particles that is written into the kernel, or 0.
    std::size_t fixedCount = 0;
    /// Where it is not 0, only so many of the first particles are counted and get a work-item.
    std::size_t launchCount = 0;
    std::size_t wantedGroup = 64;

protected:
    void Verify() const override;
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".csv", ".npy", ".png"}; }
    void Save(const std::string& path) const override { SaveParticles(path, state); }
    std::string PictureName() const override { return "particles.png"; }
    void Show(Window& window) const override { window.Show(CloudOf(state.positions, state.velocities)); }
    bool Update(Window& window) override;
    void Refresh() override { Setup(); } // the liquid flows on under the new kernel
    void Plan(CommonOptions& options, bool inWindow) override;

private:
    void TryRoles(BoundKernel& kernel) override;
    std::size_t MeasureFixedCount();
    void StartFromFlags();
    /// Runs a step of the lesson's with `state` as its vectors.
    void OnState(void (GpuParticleSystem::*step)());
    void Upload();
    void Advance(std::size_t count);
    void Launch();
    void Download();

    std::optional<double> seconds;
    std::string layout = "block";
    std::string loadFrom;
    bool isSmall = false;

    GpuParticleSystem lesson;
    ParticleState initial;

    ParticlePlan plan;                ///< for the all-pairs kernel
    std::optional<ParticleGrid> grid; ///< for the tuned one
    bool boxIsEmpty = false;          ///< in the latest frame
};

Course ParticleCourse(Harness& harness);
HostCourse ParticleHostCourse(HostBench& bench);

} // namespace gpgpu
