// Owns GLFW, a window that fits the screen, and its OpenGL context.
#pragma once

#include "view/Gl.h"
#include "view/Window.h"

namespace gpgpu {

struct GlContext : Uncopyable {
    /// Throws DeviceError if this machine cannot open one.
    explicit GlContext(const WindowOptions& options);
    ~GlContext();

    GLFWwindow* window = nullptr;
    float scale = 1; ///< window coordinates for each unit of the layout; more than 1 on a dense screen

private:
    void FitScreen();
};

} // namespace gpgpu
