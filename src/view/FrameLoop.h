// The loop of every window. An error in it ends nothing: it is printed once, and stays in the panel until the work that
// failed next succeeds.
#pragma once

#include "base/Path.h"
#include "view/Window.h"

#include <functional>
#include <vector>

namespace gpgpu {

struct FrameWork {
    std::function<void(Panel&)> describe;     ///< the top of the panel
    std::function<std::vector<Path>()> files; ///< to watch
    std::function<void()> reload;             ///< when one of those has been saved
    std::function<bool()> update;             ///< sliders, keys and animation; returns whether there is a new result
    std::function<void()> save;               ///< on `S`
};

/// Returns when the user has closed the window.
void RunFrames(Window& window, const FrameWork& work);

} // namespace gpgpu
