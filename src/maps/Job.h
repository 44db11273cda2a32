// Computes one graph over a grid or a list of points, and writes it to files of any size in a fixed amount of memory.
#pragma once

#include "cli/Console.h"
#include "maps/Layout.h"
#include "maps/RecipeFile.h"
#include "maps/Sampler.h"
#include "maps/Sinks.h"

#include <cstdint>
#include <deque>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {

struct JobResult {
    std::optional<noise::Range> range; ///< of what was computed
    double samples = 0;
    double milliseconds = 0; ///< computing them once, without the build and the files
    double buildMilliseconds = 0;
    std::vector<std::string> written;
    std::size_t skipped = 0;
};

class Job {
public:
    /// Throws at once for whatever can be known to fail: a format, a size, a folder, the room on the disk.
    Job(NoiseOptions options, const RecipeFile& recipe);

    JobResult Run(noise::Generator& generator);

    std::string KernelSource(noise::Generator& generator) const;

    const noise::Grid& Grid() const { return whole; }
    const std::optional<PointList>& Points() const { return points; }

private:
    struct Output {
        std::string pattern;
        const Format& format;
        std::shared_ptr<Sink> video = {};        ///< open from the first frame to the last
        std::shared_future<void> videoTurn = {}; ///< its latest write
    };

    /// Whether what is written depends on the range.
    bool IsScaled(const Output& output) const { return output.format.content != Format::Floats || options.heights; }
    void CheckOutput(const Output& output) const;
    void CheckRoom() const;
    std::string SidecarOf(const Output& output, const Unit& unit) const;
    bool IsDone(const Output& output, const Unit& unit) const;
    std::vector<std::int64_t> UnitsToWrite();
    void Measure(Sampler& sampler);
    void Write(Sampler& sampler, Output& output, const Unit& unit, ProgressBar& progress);
    void Queue(std::shared_future<void> task, std::size_t samples);

    NoiseOptions options;
    Scene scene;
    std::optional<PointList> points;
    noise::Grid whole;
    Layout layout;
    Colouring colouring;
    Json about;
    std::vector<Output> outputs;
    JobResult result;
    bool measured = false;
    std::deque<std::pair<std::shared_future<void>, std::size_t>> writing; ///< last, so that it is waited for first
};

} // namespace gpgpu
