#include "cli/CommonOptions.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu {

void DeviceOptions::Declare(Flags& flags, const std::string& usual) {
    flags.Text("--device", "INDEX|TEXT", "A device from `gpgpu devices` (default: GPGPU_DEVICE, else " + usual + ")",
               choice);
    flags.Number("--lanes", "Values for each work-item of a tuned kernel: 1 as on a GPU, or 4, 8, 16", lanes, {1, 16});
}

void CommonOptions::Declare(Flags& flags) {
    DeclareUntimed(flags);
    flags.Number("--repeat", "Compute N times and report the median time", repeat, {1, 100000});
    flags.Switch("--json", "Print one JSON document; all else goes to standard error", json);
}

void CommonOptions::DeclareUntimed(Flags& flags) {
    device.Declare(flags);
    flags.Value("-o,--output", "FILE", "Write the result; the extension picks the format; may be repeated",
                [this](const std::string& path) { outputs.push_back(path); });
    flags.Value("--seed", "N", "Any 64-bit integer (default 0)", [this](const std::string& text) {
        if (!ParseSeed(text))
            throw InputError(fmt::format("'{}' is not a whole number that fits in 64 bits", text));
        seed = *ParseSeed(text);
    });
    flags.Switch("--headless", "No window", headless);
    flags.Switch("--no-panel", "A window without the side panel", noPanel);
    flags.Text("--screenshot", "FILE", "Save the window's picture as a PNG when the work is done, and quit",
               screenshot);
}

bool CommonOptions::WantsWindow() const {
    if (!screenshot.empty()) {
        CheckExtension(screenshot, {".png"});
        CheckWritable(screenshot);
        if (!platform::HasDisplay())
            throw DeviceError("--screenshot draws with OpenGL, and there is no display; put `xvfb-run -a` before the "
                              "command, or write a picture with -o");
        return true;
    }
    if (!headless && !platform::HasDisplay())
        Note("there is no display, so this runs headless");
    return !headless && platform::HasDisplay();
}

void CheckExtension(const std::string& path, const std::vector<std::string>& extensions) {
    if (std::find(extensions.begin(), extensions.end(), Extension(path)) == extensions.end())
        throw InputError(fmt::format("cannot tell how to write {}: end its name in {}", path, Join(extensions)));
}

} // namespace gpgpu
