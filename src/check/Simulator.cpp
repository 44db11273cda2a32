#include "check/Simulator.h"

#include "base/Text.h"
#include "check/Installation.h"
#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <utility>

namespace gpgpu {
namespace {

#ifdef GPGPU_OCLGRIND_VERSION
constexpr std::string_view builtFor = GPGPU_OCLGRIND_VERSION;
#else
constexpr std::string_view builtFor;
#endif

constexpr const char* howToGetIt =
    "On Debian 12 and Ubuntu, `scripts/setup profile` in a checkout installs Oclgrind and its headers, and "
    "`scripts/build` then adds the plugin. With the .deb, `sudo apt install oclgrind` is enough. Elsewhere, build "
    "Oclgrind from github.com/jrprice/Oclgrind, as docs/profile.md says; on Windows, do all this in WSL";

Path FindOclgrind(const Path& plugin, const ScratchFolder& folder) {
    Path oclgrind = platform::FindProgram("oclgrind");
    if (oclgrind.empty())
        throw DeviceError(fmt::format("profiling takes the simulator Oclgrind, which is not on PATH.\n{}", howToGetIt));
    if (builtFor.empty())
        throw DeviceError(fmt::format("this gpgpu was built without its Oclgrind plugin.\n{}", howToGetIt));
    if (plugin.empty())
        throw DeviceError(
            "the Oclgrind plugin is not beside this program; use the gpgpu of a build folder or an install");
    platform::RunProgram({oclgrind.string(), "--version"}, 60, folder / "version");
    if (ReadText(folder / "version", 1 << 20).find(fmt::format("Oclgrind {}\n", builtFor)) == std::string::npos)
        throw DeviceError(
            fmt::format("the plugin was built for Oclgrind {}, and {} is another version. Put that one on "
                        "PATH, or build gpgpu again in a new build folder",
                        builtFor, oclgrind.string()));
    return oclgrind;
}

/// Our own program, in the environment that we have now.
std::vector<std::string> Finisher() {
    std::vector<std::string> command = {"/usr/bin/env"};
    std::vector<std::string> values;
    for (const char* name :
         {"LD_PRELOAD", "DYLD_INSERT_LIBRARIES", "LD_LIBRARY_PATH", "OCL_ICD_VENDORS", "GPGPU_DEVICE"}) {
        command.insert(command.end(), {"-u", name});
        if (const char* value = std::getenv(name))
            values.push_back(fmt::format("{}={}", name, value));
    }
    command.insert(command.end(), values.begin(), values.end());
    command.insert(command.end(),
                   {"/bin/sh", "-c", R"(exec "$0" profile --finish "$1")", platform::OwnExecutable().string()});
    return command;
}

} // namespace

Simulator::Simulator(warp::Settings settings) : folder("profile") {
    const Path installed = Installation::Find().profilePlugin;
    const Path oclgrind = FindOclgrind(installed, folder);
    settings.finisher = Finisher();
    settings.Write(folder.path);

    // The lists that it goes into are split at colons and spaces, which an installation's path may have.
    const std::string plugin = (folder / "plugin.so").string();
    if (plugin.find_first_of(": ") != std::string::npos)
        throw InputError("Oclgrind cannot load a plugin from " + folder.path.string() +
                         "; set TMPDIR to a folder without spaces and colons in its path");
    std::filesystem::create_symlink(installed, plugin);
    WriteFile(folder / "oclgrind.icd", "liboclgrind-rt-icd.so\n"); // for a program that loads OpenCL by hand
    launcher = {"/usr/bin/env",          "OCL_ICD_VENDORS=" + folder.path.string(),
                "GPGPU_DEVICE=oclgrind", "OCLGRIND_QUICK=0",
                "PYOPENCL_NO_CACHE=1", // a binary from its cache has no source
                "PYOPENCL_CTX=0",        fmt::format("{}={}", warp::folderVariable, folder.path.string())};
    launcher.insert(launcher.end(), {oclgrind.string(), "--plugins", plugin, "--build-options", asWritten, "--log",
                                     "/dev/null", "--global-mem-size", "2000000000", "--local-mem-size", "65536"});
#ifndef __APPLE__ // there a shell would drop what Oclgrind has preloaded
    // Before Oclgrind's own library, as warp/plugin/OpenGroups.h explains.
    launcher.insert(launcher.end(), {"/bin/sh", "-c", R"(LD_PRELOAD="$0:$LD_PRELOAD" exec "$@")", plugin});
#endif
}

platform::Ending Simulator::Run(const std::vector<std::string>& program, bool keepsOutput) const {
    std::filesystem::remove(folder / warp::launchesFile);
    std::vector<std::string> command = launcher;
    if (!keepsOutput)
        command.insert(command.begin(), {"/bin/sh", "-c", R"(exec "$@" >&2)", "sh"});
    command.insert(command.end(), program.begin(), program.end());
    return platform::RunInForeground(command);
}

platform::Ending Simulator::RunQuietly(const std::vector<std::string>& program, double seconds) const {
    std::vector<std::string> command = launcher;
    command.insert(command.end(), program.begin(), program.end());
    return platform::RunProgram(command, seconds);
}

std::vector<warp::Profile> Simulator::Launches() const {
    std::vector<warp::Profile> launches;
    warp::ForEachLaunch(folder.path, [&](warp::Profile launch) { launches.push_back(std::move(launch)); });
    return launches;
}

void ForgetLaunches() {
    if (const char* folder = std::getenv(warp::folderVariable))
        std::filesystem::remove(Path(folder) / warp::launchesFile);
}

} // namespace gpgpu
