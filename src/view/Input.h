// What the user did since the last frame.
#pragma once

#include <array>
#include <optional>
#include <string>

struct GLFWwindow;

namespace gpgpu {

using Vec2 = std::array<float, 2>;

struct Input {
    double seconds = 0;         ///< since the last frame
    std::string keys;           ///< the characters typed, letters in upper case
    Vec2 arrows{};              ///< seconds' worth of right and up
    Vec2 drag{};                ///< with the left button; the scene's shorter side is 2 long, and y points up
    Vec2 pan{};                 ///< likewise with the right button, or with Shift
    float wheel = 0;            ///< notches away from the user
    std::optional<Vec2> cursor; ///< from the scene's centre, in the same units, if it is over the scene

    bool Pressed(char key) const { return keys.find(key) != std::string::npos; }
};

/// Gathers GLFW's events into an Input.
class InputCollector {
public:
    explicit InputCollector(GLFWwindow* window);
    InputCollector(const InputCollector&) = delete;
    InputCollector& operator=(const InputCollector&) = delete;

    /// The scene begins `sceneLeft` window coordinates from the left edge.
    Input Collect(double seconds, int sceneLeft, bool mouseIsFree, bool keysAreFree);

private:
    void OnKey(int key, int action);
    void OnCharacter(unsigned code);
    Vec2 ScenePoint(int sceneLeft) const;

    GLFWwindow* window;
    Input pending;
    Vec2 lastPoint{};
    char digitKey = 0; ///< the digit on the key that is down, if it has one
    bool dragging = false;
    bool escape = false;
};

} // namespace gpgpu
