#include "view/Input.h"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <string_view>
#include <utility>

namespace gpgpu {
namespace {

struct Arrow {
    int key;
    std::size_t axis;
    float sign;
};
constexpr std::array<Arrow, 4> arrowKeys = {
    {{GLFW_KEY_RIGHT, 0, 1}, {GLFW_KEY_LEFT, 0, -1}, {GLFW_KEY_UP, 1, 1}, {GLFW_KEY_DOWN, 1, -1}}};

/// A tap may begin and end between two frames, and still has to count.
constexpr float secondsPerTap = 0.06F;

InputCollector& CollectorOf(GLFWwindow* window) {
    return *static_cast<InputCollector*>(glfwGetWindowUserPointer(window));
}

} // namespace

InputCollector::InputCollector(GLFWwindow* window) : window(window) {
    glfwSetWindowUserPointer(window, this);
    glfwSetKeyCallback(window,
                       [](GLFWwindow* from, int key, int, int action, int) { CollectorOf(from).OnKey(key, action); });
    glfwSetScrollCallback(window, [](GLFWwindow* from, double, double notches) {
        CollectorOf(from).pending.wheel += static_cast<float>(notches);
    });
    // Characters follow the keyboard's layout, which key codes do not.
    glfwSetCharCallback(window, [](GLFWwindow* from, unsigned code) { CollectorOf(from).OnCharacter(code); });
}

void InputCollector::OnKey(int key, int action) {
    digitKey = action != GLFW_RELEASE && key >= GLFW_KEY_0 && key <= GLFW_KEY_9 ? static_cast<char>(key) : 0;
    if (action != GLFW_PRESS)
        return;
    escape = escape || key == GLFW_KEY_ESCAPE;
    for (const Arrow& arrow : arrowKeys)
        if (key == arrow.key)
            pending.arrows[arrow.axis] += arrow.sign * secondsPerTap;
    // On a layout without Latin letters, a letter key counts as what it would be on a US keyboard.
    const char* name = key >= GLFW_KEY_A && key <= GLFW_KEY_Z ? glfwGetKeyName(key, 0) : nullptr;
    if (name != nullptr && static_cast<unsigned char>(*name) >= 128)
        pending.keys += static_cast<char>(key);
}

/// On AZERTY the row of digits types &é"' without Shift. Those count as the digits, unless they are keys of ours.
void InputCollector::OnCharacter(unsigned code) {
    const char typed = code < 128 ? static_cast<char>(code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code) : 0;
    if (digitKey != 0 && std::string_view("+-=[].0123456789").find(typed) == std::string_view::npos)
        pending.keys += digitKey;
    else if (typed != 0)
        pending.keys += typed;
}

/// The cursor is in window coordinates, which on a dense screen are not the framebuffer's pixels.
Vec2 InputCollector::ScenePoint(int sceneLeft) const {
    int width = 0;
    int height = 0;
    double x = 0;
    double y = 0;
    glfwGetWindowSize(window, &width, &height);
    glfwGetCursorPos(window, &x, &y);
    const double side = std::max(1, std::min(width - sceneLeft, height));
    return {static_cast<float>((2 * x - sceneLeft - width) / side), static_cast<float>((height - 2 * y) / side)};
}

Input InputCollector::Collect(double seconds, int sceneLeft, bool mouseIsFree, bool keysAreFree) {
    Input input = std::exchange(pending, Input());
    input.seconds = seconds;
    for (const Arrow& arrow : arrowKeys)
        if (glfwGetKey(window, arrow.key) == GLFW_PRESS)
            input.arrows[arrow.axis] += arrow.sign * static_cast<float>(std::min(seconds, 0.1));
    if (std::exchange(escape, false) && keysAreFree)
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    if (!keysAreFree) {
        input.keys.clear();
        input.arrows = {};
    }

    const Vec2 point = ScenePoint(sceneLeft);
    const bool left = glfwGetMouseButton(window, GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS;
    const bool right = glfwGetMouseButton(window, GLFW_MOUSE_BUTTON_RIGHT) == GLFW_PRESS;
    const bool shift = glfwGetKey(window, GLFW_KEY_LEFT_SHIFT) == GLFW_PRESS;
    if (dragging && mouseIsFree)
        (right || shift ? input.pan : input.drag) = Vec2{point[0] - lastPoint[0], point[1] - lastPoint[1]};
    dragging = (left || right) && mouseIsFree;
    lastPoint = point;
    if (mouseIsFree && glfwGetWindowAttrib(window, GLFW_HOVERED) != 0)
        input.cursor = point;
    double x = 0;
    glfwGetCursorPos(window, &x, nullptr);
    if (x < sceneLeft) // the panel's own answer is a frame old
        input.wheel = 0;
    return input;
}

} // namespace gpgpu
