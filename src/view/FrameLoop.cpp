#include "view/FrameLoop.h"

#include "cli/Console.h"

#include <gpgpu/Error.h>

#include <string>
#include <utility>

namespace gpgpu {
namespace {

/// Returns whether `work` came to its end.
bool Try(std::string& problem, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Error& error) {
        if (problem != error.what())
            Complain(error.what());
        problem = error.what();
        return false;
    }
}

} // namespace

FrameLoop::FrameLoop(Window& window, FileWatcher watcher, FrameWork work)
    : window(window), watcher(std::move(watcher)), work(std::move(work)) {}

bool FrameLoop::Next() {
    if (!window.BeginFrame())
        return false;
    Panel& panel = window.GetPanel();
    work.describe(panel);
    for (const std::string* problem : {&ofFile, &ofResult, &ofSaving})
        if (!problem->empty())
            panel.Problem(*problem);

    if (watcher.Changed() && Try(ofFile, work.reload)) {
        ofFile = ofResult = "";
        watcher.Follow(work.files());
    }
    Try(ofResult, [&] {
        if (work.update())
            ofResult.clear();
    });
    if (window.GetInput().Pressed('S') && Try(ofSaving, work.save))
        ofSaving.clear();
    window.EndFrame();
    return true;
}

void RunFrames(Window& window, FileWatcher watcher, FrameWork work) {
    FrameLoop loop(window, std::move(watcher), std::move(work));
    while (loop.Next()) {
    }
}

} // namespace gpgpu
