// The rules on what a program does again in every frame: leak and repeated-work. A frame is whatever lies between two
// launches, so that a hundred buffers made at the start are not a habit.
#pragma once

#include "trace/Findings.h"
#include "trace/Model.h"

#include <array>
#include <cstdint>
#include <map>
#include <string>

namespace gpgpu::trace {

enum class ObjectKind { Context, Queue, Program, Kernel, Buffer, Event };

class Habits {
public:
    explicit Habits(Findings& findings) : findings(findings) {}

    void Launched() { frame++; }
    /// `likeness` is the same for objects that could stand in for each other, and empty if none can.
    void Created(ObjectKind kind, const std::string& likeness);
    void Destroyed(ObjectKind kind);
    void Built(std::uint64_t hashOfSourceAndOptions);

    /// Before the upload counts as a change. The host's memory must hold the data.
    void Uploading(Buffer& buffer, const Transfer& transfer);
    void Downloaded(Buffer& buffer, const Transfer& transfer);

private:
    struct Pile {
        std::uint64_t alive = 0;
        std::uint64_t growths = 0; ///< frames in which it rose above its height
        std::uint64_t height = 0;
        std::uint64_t lastGrowth = 0;
        bool everShrank = false;
    };
    struct Streak {
        std::uint64_t frames = 0;
        std::uint64_t last = 0;
    };

    /// In how many frames this has been done so far.
    std::uint64_t CountFrames(const std::string& deed);

    Findings& findings;
    std::uint64_t frame = 1;
    std::array<Pile, 6> piles;
    std::map<std::string, Streak> streaks;
};

} // namespace gpgpu::trace
