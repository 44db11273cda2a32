// The OpenGL window. It draws whatever it was last shown, and handles the keys that are the same everywhere.
#pragma once

#include "view/Input.h"
#include "view/Panel.h"
#include "view/Scene.h"

#include <array>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {

struct WindowOptions {
    std::string title;
    std::string screenshot; ///< if set, the window stays hidden, saves its first frame there and closes
    bool panel = true;
    std::vector<Key> extraKeys; ///< to add to the list of keys
    std::vector<Key> mapKeys;   ///< likewise, while a flat map is on show
};

class Window {
public:
    /// Nothing, after a warning, if this machine cannot open one; for a screenshot that is an error.
    static std::unique_ptr<Window> Open(const WindowOptions& options);
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    /// False once the user has closed the window.
    bool BeginFrame();
    void EndFrame();

    void Show(const HeightField& field);
    void Show(const PointCloud& cloud);
    /// After that: the VBOs of its positions and its velocities, which are drawn whoever fills them.
    std::array<unsigned, 2> PointVbos() const;

    const Input& GetInput() const;
    Panel& GetPanel();
    /// How far a simulation should advance in this frame: 0 when paused, and never far, however long the frame took.
    double SecondsToAdvance() const;
    double FrameMilliseconds() const;

private:
    struct State;
    explicit Window(std::unique_ptr<State> state);
    void DrawScene();
    void SaveScreenshot();

    std::unique_ptr<State> state;
};

} // namespace gpgpu
