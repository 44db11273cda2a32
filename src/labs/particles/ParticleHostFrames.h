// What a particle host class does from frame to frame: its steps, its downloads, the VBOs, the cursor and the reset.
#pragma once

#include "harness/HostCourse.h"

#include <array>
#include <string>
#include <vector>

namespace gpgpu {

/// One half of the particles' state.
struct StatePart {
    std::string name; ///< of the argument that a step reads
    std::string next; ///< and of the one that it writes, unless it works in place
    std::string vbo;
};
const std::array<StatePart, 2>& StateParts();
const StatePart& OtherPart(const StatePart& part);
std::string CauseOfShortCopy(std::size_t bytes, std::size_t floats);

class ParticleFrames {
public:
    /// From a run that has created its VBOs.
    explicit ParticleFrames(const HostRun& run);

    /// Whether every frame has a step, and every step room for all the particles.
    bool AreWhole() const;
    Verdict CheckUpload() const;
    Verdict CheckSteps() const;
    Verdict CheckDownloads() const;
    Verdict CheckVbos() const;
    Verdict CheckCursor() const;
    Verdict CheckReset() const;

private:
    struct Step {
        const Event* launch;
        const Event* result;
    };
    struct Frame {
        const Event* begin;
        const Event* end = nullptr;
        std::size_t firstStep = 0; ///< its steps, as indices
        std::size_t endStep = 0;

        bool Resets() const { return begin->Number("setting reset") != 0; }
    };

    static const Event::Values& Input(const Step& step, const StatePart& part);
    static const Event::Values& Output(const Step& step, const StatePart& part);
    /// Whether step `index` starts from where the one before it ended.
    bool Continues(std::size_t index, const StatePart& part) const;
    std::vector<const Event*> Between(Event::Kind kind, const Event* after, const Event* before) const;
    /// To the buffer that `launch` reads this part from; null if there is none.
    const Event* LastUpload(const Event* after, const Event& launch, const StatePart& part) const;
    /// The frames that have ended, and in which nothing but steps should happen.
    std::vector<Frame> PlainFrames() const;
    std::string CauseOfBreak(std::size_t index, const StatePart& part) const;
    void CheckDownload(const Frame& frame, const StatePart& part) const;
    std::size_t FirstStepAfterReset(std::size_t frame) const;
    void CheckRestart(std::size_t index, const Frame& frame, const StatePart& part) const;

    const HostRun& run;
    const Event& start;
    std::size_t floats; ///< in each part
    std::vector<Step> steps;
    std::vector<Frame> frames;
};

} // namespace gpgpu
