#include "bench/Experiment.h"

#include "labs/add/AddLab.h"
#include "labs/particles/ParticleLab.h"
#include "labs/particles/ParticleReference.h"
#include "labs/perlin/PerlinLab.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

/// Leaves the lab computed once, which is also its warm-up.
void Start(Harness& lab, const BenchSettings& settings, const std::string& file, const std::string& entry) {
    lab.Open(settings.device, LoadShippedKernel(file), entry);
    lab.Setup();
    lab.Compute();
    lab.Check();
}

/// Spread evenly, with as many neighbours each as 100,000 particles have at radius 0.011.
class ParticleTrial {
public:
    ParticleTrial(const BenchSettings& settings, std::size_t count, bool tuned)
        : start(ParticleState::Uniform(count, 1)) {
        physics = {1e-4F, 1, 9.8F, 0.011F * std::sqrt(1e5F / static_cast<float>(count)), 1, 0.06F, 100};
        lab.StartFrom(start, physics);
        lab.steps = 1;
        Start(lab, settings, tuned ? "ParticleSystemTuned.cl" : "ParticleSystem.cl",
              tuned ? ParticleLab::tunedEntry : "updateParticles");
        VerifyClose("one particle step", lab.state.velocities, ReferenceStep(start, physics, 100).velocities, 1e-6);
        lab.steps = tuned ? 20 : 1; // the first step finds the particles unsorted, and no later one does
    }

    Timings Step() {
        Timings timings = lab.Compute();
        timings.kernel /= static_cast<double>(lab.steps.value_or(1));
        return timings;
    }

private:
    ParticleState start;
    Physics physics;
    ParticleLab lab;
};

/// Returns the kernel's time.
double AddTimes(Chart& chart, const BenchSettings& settings, const std::string& row,
                const std::function<Timings()>& compute) {
    std::vector<double> transfers;
    const double kernel = MedianOfRuns(settings, [&] {
        const Timings timings = compute();
        transfers.push_back(timings.upload + timings.download);
        return timings.kernel;
    });
    chart.Set(row, "compute", kernel);
    chart.Set(row, "transfer", Median(transfers));
    return kernel;
}

} // namespace

std::vector<Chart> PlainAgainstTuned(const BenchSettings& settings) {
    Chart times{"Plain and tuned kernels",
                "Tuning shrinks the computing and leaves the transfer, which then matters most. Addition has too "
                "little to compute to be worth the trip.",
                Chart::Bars, "kernel", "ms"};
    Chart gains{"What tuning gains", "Both gains come from doing less work, not from doing the same work faster.",
                Chart::Bars, "lab", "times as fast"};

    AddLab add;
    add.count = 1 << 22;
    Start(add, settings, "Addition.cl", "simple_add");
    AddTimes(times, settings, "Addition, 4 million", [&] { return add.Compute(); });

    PerlinLab plain;
    PerlinLab tuned;
    plain.width = plain.height = tuned.width = tuned.height = 2048;
    Start(plain, settings, "PerlinNoise.cl", "perlin_noise_texture");
    Start(tuned, settings, "PerlinNoiseTuned.cl", PerlinLab::tunedEntry);
    VerifyClose("the tuned Perlin kernel", tuned.lesson.outputNoise, plain.lesson.outputNoise, 1e-4);
    VerifyClose("its reduction", {tuned.lesson.lowest, tuned.lesson.highest},
                {plain.lesson.lowest, plain.lesson.highest}, 1e-4);
    const double plainPerlin = AddTimes(times, settings, "Perlin 2048x2048, plain", [&] { return plain.Compute(); });
    gains.Set("Perlin 2048x2048", "speed-up",
              plainPerlin / AddTimes(times, settings, "Perlin 2048x2048, tuned", [&] { return tuned.Compute(); }));

    const std::size_t count = settings.full ? 100000 : 16000;
    ParticleTrial pairs(settings, count, false);
    ParticleTrial grid(settings, count, true);
    const std::string name = fmt::format("{} particles", count);
    const double allPairs = AddTimes(times, settings, name + ", plain", [&] { return pairs.Step(); });
    gains.Set(name, "speed-up", allPairs / AddTimes(times, settings, name + ", tuned", [&] { return grid.Step(); }));
    return {times, gains};
}

std::vector<Chart> ParticlesAgainstCount(const BenchSettings& settings) {
    Chart chart{"Particles against count",
                "Four times the particles cost all pairs sixteen times as much, and the grid four times. For a few, "
                "the grid's extra launches cost more than they save.",
                Chart::LogLines, "particles", "ms a step"};
    for (std::size_t count = 16; count <= (settings.full ? 1U << 20 : 1U << 18); count *= 4) {
        for (const bool tuned : {false, true}) {
            if (!tuned && count > (settings.full ? 1U << 16 : 1U << 14))
                continue;
            ParticleTrial trial(settings, count, tuned);
            chart.Set(std::to_string(count), tuned ? "grid" : "all pairs",
                      MedianOfRuns(settings, [&] { return trial.Step().kernel; }));
        }
    }
    return {chart};
}

std::vector<Chart> WorkGroupSizes(const BenchSettings& settings) {
    Chart chart{"The work-group's size",
                "Adding 4 million numbers. Each group costs something to start, and a small one leaves SIMD lanes or a "
                "GPU's cores idle.",
                Chart::LogLines, "work-items in a group", "ms"};
    AddLab lab;
    lab.count = 1 << 22;
    lab.Open(settings.device, LoadShippedKernel("Addition.cl"), "simple_add");
    for (lab.wantedGroup = 1; lab.wantedGroup <= std::min<std::size_t>(settings.device.largestGroup, 1024);
         lab.wantedGroup *= settings.full ? 2 : 4) {
        lab.Setup();
        lab.Compute();
        lab.Check();
        chart.Set(std::to_string(lab.wantedGroup), "simple_add",
                  MedianOfRuns(settings, [&] { return lab.Compute().kernel; }));
    }
    return {chart};
}

} // namespace gpgpu
