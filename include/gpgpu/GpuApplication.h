// The base of a host class. It brings an open device, the built kernel file and the window; the class adds its buffers,
// its launch and what it does with the result. Link to the CMake target gpgpu::lab.
#pragma once

// OpenCL 1.2, which every vendor has. A call that fails throws cl::Error.
#define CL_HPP_TARGET_OPENCL_VERSION 120
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#define CL_HPP_ENABLE_EXCEPTIONS
#include <CL/opencl.hpp>

#include <gpgpu/gl.h> // OpenGL 3.3

#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace gpgpu::lab {

/// What the flags, the sliders and the keys have chosen. Each has the type and the name of the kernels' argument.
struct Settings {
    cl_uint count = 0; ///< elements in each vector

    int width = 0; ///< of the picture, in pixels
    int height = 0;
    float scale = 0; ///< lattice cells for each pixel
    cl_uint seed = 0;

    int nrParticles = 0;
    // HandleUserInput() changes all from here on.
    float dt = 0; ///< seconds in a step
    float damping = 0;
    float gravity = 0;
    float repulsionRadius = 0;
    float repulsionStrength = 0;
    float boundaryRepulsionRadius = 0;
    float boundaryRepulsionStrength = 0;
    cl_float2 cursor = {}; ///< far away, unless it is over the window
    int steps = 0;         ///< how many steps of dt this frame needs to keep up with the clock
    bool reset = false;    ///< true for one frame after R is pressed
};

class GpuApplication : public Settings {
public:
    /// All members are ready by the time that a subclass's own are initialised.
    GpuApplication();
    virtual ~GpuApplication() = default;

    /// The whole of the host's work. When the kernel file is saved, or a slider changes a picture, it is called again
    /// on a new object.
    virtual void Run() = 0;

    cl::Device device;
    cl::Context context;
    cl::CommandQueue queue;
    cl::Program program; ///< the kernel file, built

protected:
    /// Shows `heights`, row by row, as a terrain whose colours run from `lowest` to `highest`.
    void ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest);
    /// Writes a grey picture from one byte for each pixel, with row 0 on top.
    void WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows);

    /// Makes the two VBOs from which the window draws particles, and fills them. Each holds x, y, x, y, ...
    void CreateVbos(std::span<const float> positions, std::span<const float> velocities);
    /// Draws what the VBOs hold, and updates the settings for the next frame. False when it is time to return from
    /// Run().
    bool HandleUserInput();

    GLuint positionVbo = 0;
    GLuint velocityVbo = 0;
};

struct HostClass {
    std::string kernel; ///< the function that a file must define to be run by this class
    std::unique_ptr<GpuApplication> (*create)();
};

template <typename Class>
HostClass For(const std::string& kernel) {
    return {kernel, []() -> std::unique_ptr<GpuApplication> { return std::make_unique<Class>(); }};
}

/// A whole program: reads the flags, builds the kernel file that they name, and runs its class. Returns the exit
/// status.
int Main(int argc, char** argv, std::initializer_list<HostClass> classes);

} // namespace gpgpu::lab
