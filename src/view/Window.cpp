#include "view/Window.h"

#include "cli/Console.h"
#include "files/Png.h"
#include "view/GlContext.h"
#include "view/PointRenderer.h"
#include "view/TerrainRenderer.h"

#include <gpgpu/Error.h>

#include <GLFW/glfw3.h>

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <thread>
#include <utility>

namespace gpgpu {
namespace {

constexpr double shortestFrame = 1.0 / 60;
constexpr double longestCatchUp = 0.1;

std::unique_ptr<Panel> MakePanel([[maybe_unused]] const GlContext& context, bool wanted) {
#ifdef GPGPU_HAS_IMGUI
    if (wanted)
        return MakeImGuiPanel(context.window, context.scale);
#else
    if (wanted)
        Note("this build has no panel, because Dear ImGui was not found; H prints the keys");
#endif
    return std::make_unique<Panel>();
}

} // namespace

struct Window::State {
    explicit State(const WindowOptions& options)
        : options(options), context(options), collector(context.window), panel(MakePanel(context, options.panel)) {}

    bool Orbits() const { return terrain && !terrain->IsFlat(); }

    /// Only those that do something to what is on show.
    std::vector<Key> Keys() const {
        std::vector<Key> keys;
        if (Orbits())
            keys = {{"Arrows, drag", "rotate"}, {"Wheel", "zoom"}};
        else if (terrain)
            keys = options.mapKeys;
        keys.insert(keys.end(), options.extraKeys.begin(), options.extraKeys.end());
        if (animated)
            keys.insert(keys.end(), {{"Space", "pause"}, {".", "step"}});
        keys.insert(keys.end(),
                    {{"R", "reset"}, {"S", "save a PNG"}, {"H", "show or hide these keys"}, {"Esc", "quit"}});
        return keys;
    }

    WindowOptions options;
    GlContext context; // before all that needs it, so that it goes last
    InputCollector collector;
    std::unique_ptr<Panel> panel;
    std::optional<TerrainRenderer> terrain;
    std::optional<PointRenderer> points;
    Input input;
    Camera camera;
    Stopwatch sinceFrame;
    double frameMilliseconds = 0;
    bool animated = false; ///< whether anyone has asked how far to advance
    bool paused = false;
    bool showKeys = true;
};

Window::Window(std::unique_ptr<State> state) : state(std::move(state)) {}
Window::~Window() = default;

std::unique_ptr<Window> Window::Open(const WindowOptions& options) {
    WindowOptions settled = options;
    settled.panel = options.panel && options.screenshot.empty();
    try {
        return std::unique_ptr<Window>(new Window(std::make_unique<State>(settled)));
    } catch (const DeviceError& error) {
        if (!options.screenshot.empty())
            throw;
        Warn(std::string(error.what()) + ". This runs headless");
        return nullptr;
    }
}

bool Window::BeginFrame() {
    GLFWwindow* window = state->context.window;
    glfwPollEvents();
    while (glfwGetWindowAttrib(window, GLFW_ICONIFIED) != 0 && glfwWindowShouldClose(window) == 0)
        glfwWaitEvents();
    const double milliseconds = state->sinceFrame.Lap();
    state->frameMilliseconds += (milliseconds - state->frameMilliseconds) * 0.2;
    Panel& panel = *state->panel;
    if (state->options.screenshot.empty())
        state->input =
            state->collector.Collect(milliseconds / 1000, panel.Width(), !panel.WantsMouse(), !panel.WantsKeys());
    const Input& input = state->input;
    if (glfwWindowShouldClose(window) != 0 && input.keys.empty()) // keys typed just before Esc still count
        return false;

    if (state->Orbits()) {
        state->camera.Orbit(-1.6F * (input.arrows[0] + input.drag[0]), 1.6F * (input.arrows[1] - input.drag[1]));
        state->camera.Zoom(input.wheel);
    }
    if (input.Pressed('R'))
        state->camera = {};
    state->paused = state->paused != input.Pressed(' ') || input.Pressed('.');
    state->showKeys = state->showKeys != input.Pressed('H');

    panel.Begin();
    return true;
}

void Window::EndFrame() {
    Panel& panel = *state->panel;
    panel.Heading(state->paused && state->animated ? "Keys (paused)" : "Keys");
    panel.Keys(state->showKeys ? state->Keys() : std::vector<Key>{{"H", "show the keys"}});
    if (state->input.Pressed('H') && panel.Width() == 0)
        for (const Key& key : state->Keys())
            Say(fmt::format("{:<14}{}", key.name, key.action));
    if (!state->options.screenshot.empty()) {
        SaveScreenshot();
        glfwSetWindowShouldClose(state->context.window, GLFW_TRUE);
        return;
    }
    DrawScene();
    panel.Draw();
    glfwSwapBuffers(state->context.window);
    // Not every driver waits for the screen.
    std::this_thread::sleep_for(std::chrono::duration<double>(shortestFrame - state->sinceFrame.Milliseconds() / 1000));
}

void Window::DrawScene() {
    int windowWidth = 0;
    int width = 0;
    int height = 0;
    glfwGetWindowSize(state->context.window, &windowWidth, nullptr);
    glfwGetFramebufferSize(state->context.window, &width, &height);
    const int left = state->panel->Width() * width / std::max(windowWidth, 1);
    width = std::max(width - left, 1);
    height = std::max(height, 1);

    glClearColor(backgroundColour[0] / 255, backgroundColour[1] / 255, backgroundColour[2] / 255, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    if (state->terrain) {
        glViewport(left, 0, width, height);
        state->terrain->Draw(state->camera, static_cast<float>(width) / static_cast<float>(height));
    }
    if (state->points) {
        const int side = std::min(width, height);
        glViewport(left + (width - side) / 2, (height - side) / 2, side, side);
        state->points->Draw(side);
    }
}

/// A hidden window owns no pixels, so the scene goes to a framebuffer of ours, which ends with the context.
void Window::SaveScreenshot() {
    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(state->context.window, &width, &height);
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (const auto& [attachment, format] :
         {std::pair{GL_COLOR_ATTACHMENT0, GL_RGBA8}, {GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24}}) {
        GLuint storage = 0;
        glGenRenderbuffers(1, &storage);
        glBindRenderbuffer(GL_RENDERBUFFER, storage);
        glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage);
    }
    DrawScene();

    Image image(width, height, 3);
    for (int row = 0; row < height; row++) // OpenGL counts rows from the bottom
        glReadPixels(0, height - 1 - row, width, 1, GL_RGB, GL_UNSIGNED_BYTE, &image.pixels[image.width * 3 * row]);
    WritePng(state->options.screenshot, image);
    Say("Wrote " + state->options.screenshot);
}

void Window::Show(const HeightField& field) {
    (state->terrain ? *state->terrain : state->terrain.emplace()).Upload(field);
}

void Window::Show(const PointCloud& cloud) {
    (state->points ? *state->points : state->points.emplace()).Upload(cloud);
}

std::array<unsigned, 2> Window::PointVbos() const {
    return state->points ? state->points->Vbos() : std::array<unsigned, 2>{};
}

const Input& Window::GetInput() const {
    return state->input;
}

Panel& Window::GetPanel() {
    return *state->panel;
}

double Window::SecondsToAdvance() const {
    state->animated = true;
    if (state->paused)
        return state->input.Pressed('.') ? shortestFrame : 0;
    return std::min(state->input.seconds, longestCatchUp);
}

double Window::FrameMilliseconds() const {
    return state->frameMilliseconds;
}

} // namespace gpgpu
