#include "commands/Commands.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "check/Installation.h"
#include "cli/Console.h"
#include "cli/Flags.h"
#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

namespace gpgpu {

namespace {

/// The folder of this gpgpu's CMake package, as it stands between quotes.
std::string PackageForCMake() {
    std::string folder;
    for (const char letter : Installation::Find().package.generic_string())
        folder.append(std::string_view("\\\"$;").find(letter) != std::string_view::npos ? 1 : 0, '\\')
            .push_back(letter);
    return folder;
}

} // namespace

int NewCommand(const Arguments& arguments) {
    Flags flags("gpgpu new",
                "Write the starter kernels and a short guide. A file that is already there is left as it is.",
                "Examples:\n  gpgpu new my-lab\n  gpgpu new my-lab --host");
    std::string typed;
    flags.Positional("DIR", "The folder, which is created if need be", typed);
    bool host = false;
    flags.Switch("--host", "Also the host code: a CMake project with a worked example, and two classes with gaps",
                 host);
    if (!flags.Parse(arguments))
        return Done;
    if (typed.empty())
        throw InputError("name a folder for the starter kernels, as in `gpgpu new my-lab`");

    const Path folder = typed;
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
        throw WriteError(fmt::format("cannot create the folder {}: {}; choose another name", typed, error.message()));
    for (const ShippedFile& file : ShippedFiles()) {
        const bool isHost = file.path.starts_with("starters/") || file.path.starts_with("src/labs/");
        if (isHost ? !host : !file.path.starts_with("kernels/exercises/"))
            continue;
        const Path path = folder / Path(file.path).filename();
        const bool exists = std::filesystem::exists(std::filesystem::symlink_status(path));
        if (!exists)
            WriteFile(path, isHost ? ReplaceAll(std::string(file.text), "@PACKAGE@", PackageForCMake())
                                   : std::string(file.text));
        Say(exists ? "Kept " + path.string() + ", which already exists" : "Wrote " + path.string());
    }
    Say("Start with " + (folder / "README.md").string() +
        (host ? ", and go on to " + (folder / "HOST.md").string() : ""));
    return Done;
}

} // namespace gpgpu
