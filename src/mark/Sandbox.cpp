#include "mark/Sandbox.h"

#include "base/Strings.h"
#include "check/Installation.h"
#include "platform/Platform.h"

#include <gpgpu/Error.h>

#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace gpgpu {

std::vector<std::string> SandboxPrefix(const Path& folder, std::size_t megabytes) {
    const Path bubblewrap = platform::FindProgram("bwrap");
    if (bubblewrap.empty())
        throw DeviceError("--sandbox needs bubblewrap, which is for Linux and is not installed, so nothing was run. "
                          "Install it: sudo apt install bubblewrap");
    std::vector<std::string> command = {bubblewrap.string(),
                                        "--unshare-all",
                                        "--die-with-parent",
                                        "--new-session",
                                        "--cap-drop",
                                        "ALL",
                                        "--clearenv",
                                        "--proc",
                                        "/proc",
                                        "--dev",
                                        "/dev",
                                        "--size",
                                        std::to_string(megabytes << 17),
                                        "--tmpfs",
                                        "/tmp"};
    const auto show = [&](const Path& path) {
        if (path.is_absolute())
            command.insert(command.end(), {"--ro-bind-try", path.string(), path.string()});
    };
    // Where these are links they must stay so, because a driver finds its own files by going up from them.
    for (const char* path : {"/bin", "/sbin", "/lib", "/lib32", "/lib64"})
        if (std::error_code ignored; std::filesystem::is_symlink(path, ignored))
            command.insert(command.end(), {"--symlink", std::filesystem::read_symlink(path).string(), path});
        else
            show(path);
    for (const char* path : {"/usr", "/sys/devices/system", "/etc/OpenCL", "/etc/alternatives", "/etc/ld.so.cache"})
        show(path);
    const Installation installation = Installation::Find();
    for (const Path& path : {platform::OwnExecutable(), installation.includes, installation.labLibrary,
                             installation.profilePlugin, folder})
        show(path);

    if (std::error_code ignored; !installation.includes.empty()) // in a build folder it is a link
        show(std::filesystem::canonical(installation.includes / "gpgpu/GpuApplication.h", ignored));

    // A driver that lives elsewhere is found through the first two.
    const auto set = [&](const char* name, const char* value) {
        command.insert(command.end(), {"--setenv", name, value});
    };
    for (const char* name : {"OCL_ICD_VENDORS", "LD_LIBRARY_PATH", "PATH", "CXX", "GPGPU_DEVICE", "RUSTICL_ENABLE"})
        if (const char* value = std::getenv(name)) {
            set(name, value);
            if (const std::string_view variable = name; variable == "OCL_ICD_VENDORS" || variable == "LD_LIBRARY_PATH")
                for (const std::string_view path : Split(value, ':'))
                    show(path);
        }
    set("HOME", "/tmp");
    // Every thread reserves address space, which is what is capped.
    set("MALLOC_ARENA_MAX", "2");
    set("POCL_MAX_PTHREAD_COUNT", "2");
    set("OCLGRIND_NUM_THREADS", "1");
    command.insert(command.end(),
                   {"--remount-ro", "/dev", "--remount-ro", "/proc", "--remount-ro", "/", "--chdir", "/tmp", "--"});
    return command;
}

} // namespace gpgpu
