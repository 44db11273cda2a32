#include "view/GlContext.h"

#include "cli/Console.h"
#include "platform/Platform.h"

#include <gpgpu/Error.h>

#include <GLFW/glfw3.h>

#include <algorithm>
#include <string>

namespace gpgpu {
namespace {

constexpr int sceneWidth = 800;
constexpr int sceneHeight = 720;

struct Area {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
};

/// The screen less its task bars, in window coordinates. Empty if the system does not tell.
Area WorkArea() {
    Area area;
    GLFWmonitor* monitor = glfwGetPrimaryMonitor();
    if (monitor == nullptr)
        return area;
    glfwGetMonitorWorkarea(monitor, &area.x, &area.y, &area.width, &area.height);
#ifdef GLFW_PLATFORM_WAYLAND
    if (glfwGetPlatform() == GLFW_PLATFORM_WAYLAND) { // which answers in pixels
        float density = 1;
        glfwGetMonitorContentScale(monitor, &density, nullptr);
        area.width = static_cast<int>(static_cast<float>(area.width) / density);
        area.height = static_cast<int>(static_cast<float>(area.height) / density);
    }
#endif
    return area;
}

} // namespace

GlContext::GlContext(const WindowOptions& options) {
    if (glfwInit() == GLFW_TRUE) {
        platform::KeepInputLibrary();
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
        glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        window = glfwCreateWindow(sceneWidth + (options.panel ? panelWidth : 0), sceneHeight,
                                  Printable(options.title).c_str(), nullptr, nullptr);
    }
    if (window == nullptr) {
        const char* description = nullptr;
        glfwGetError(&description);
        const std::string reason = description != nullptr ? description : "no reason given";
        glfwTerminate();
        throw DeviceError("cannot open an OpenGL 3.3 window (" + reason +
                          "); check the display and the graphics driver");
    }
    glfwSetWindowSizeLimits(window, 400, 200, GLFW_DONT_CARE, GLFW_DONT_CARE);
    if (options.screenshot.empty()) {
        FitScreen();
        glfwShowWindow(window);
    }
    glfwMakeContextCurrent(window);
    gladLoadGL(glfwGetProcAddress);
    glfwSwapInterval(1);
}

GlContext::~GlContext() {
    glfwTerminate();
}

/// GLFW has scaled the window by the screen's density, whether or not there is room for that.
void GlContext::FitScreen() {
    int width = 0;
    int height = 0;
    glfwGetWindowSize(window, &width, &height);
    const Area area = WorkArea();
    int titleBar = 0;
    glfwGetWindowFrameSize(window, nullptr, &titleBar, nullptr, nullptr);
    if (area.height > 0 && (width > area.width || height + titleBar > area.height)) {
        // Not every system knows the frame's size yet, so leave room for one. The panel shrinks to its own size at
        // most.
        const double share = 0.9 * std::min(1.0 * area.width / width, 1.0 * area.height / height);
        width = std::min(std::max(static_cast<int>(width * share), width * sceneHeight / height), area.width * 9 / 10);
        height = static_cast<int>(height * share);
        glfwSetWindowSize(window, width, height);
        glfwSetWindowPos(window, area.x + (area.width - width) / 2, area.y + (area.height - height + titleBar) / 2);
    }
    scale = std::max(1.0F, static_cast<float>(height) / sceneHeight);
}

} // namespace gpgpu
