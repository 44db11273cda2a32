// OpenGL's buffer functions without a window, so that a host class runs the same when it is headless. OpenGL's other
// functions then do nothing.
#pragma once

#include <gpgpu/gl.h>

#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace gpgpu {

struct VboListener {
    /// Before data is taken from the host's memory.
    std::function<void(const char* call, const void* data, std::size_t bytes)> reading;
    /// A call that OpenGL would refuse, in sentences.
    std::function<void(const char* call, const std::string& why)> refused;
};

void UseSoftwareVbos(VboListener listener);

// These work with either kind.
std::array<GLuint, 2> MakeVbos(std::span<const float> positions, std::span<const float> velocities);
std::vector<float> ReadVbo(GLuint vbo);

} // namespace gpgpu
