// What stands behind a host class's calls to its base: a window, or the checker's probe.
#pragma once

#include "host/Workbench.h"

#include <array>
#include <span>
#include <string>

namespace gpgpu {

class Backstage : public Workbench {
public:
    /// Null in gpgpu itself, whose harness takes a class through its steps and shows the result.
    static Backstage* current;

    virtual void ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest) = 0;
    virtual void WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows) = 0;
    virtual std::array<GLuint, 2> CreateVbos(std::span<const float> positions, std::span<const float> velocities) = 0;
    virtual bool NextFrame(lab::GpuApplication& application) = 0;

    lab::Settings settings; ///< that a new object starts with

protected:
    /// Lets cl:: calls that name no context or queue use ours.
    void BecomeCurrent();
};

} // namespace gpgpu
