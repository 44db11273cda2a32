// The loop of every window. An error in it ends nothing: it is printed once, and stays in the panel until the work that
// failed next succeeds.
#pragma once

#include "cli/FileWatcher.h"
#include "view/Window.h"

#include <functional>
#include <string>
#include <vector>

namespace gpgpu {

struct FrameWork {
    std::function<void(Panel&)> describe;     ///< the top of the panel
    std::function<std::vector<Path>()> files; ///< to watch after a reload
    std::function<void()> reload;             ///< when one of those has been saved
    std::function<bool()> update;             ///< sliders, keys and animation; returns whether there is a new result
    std::function<void()> save;               ///< on `S`
};

class FrameLoop {
public:
    /// `watcher` is as old as the result on show, so that a save made while that was being computed counts too.
    FrameLoop(Window& window, FileWatcher watcher, FrameWork work);

    /// One frame. False once the user has closed the window.
    bool Next();

private:
    Window& window;
    FileWatcher watcher;
    FrameWork work;
    std::string ofFile; ///< the problems on show
    std::string ofResult;
    std::string ofSaving;
};

/// Returns when the user has closed the window.
void RunFrames(Window& window, FileWatcher watcher, FrameWork work);

} // namespace gpgpu
