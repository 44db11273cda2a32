#include "platform/Platform.h"

#include "base/Strings.h"
#include "base/Timing.h"

#include <gpgpu/Error.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <thread>
#include <vector>

extern char** environ; // NOLINT(readability-redundant-declaration): only glibc declares it

namespace gpgpu::platform {
namespace {

std::atomic<pid_t> runningChild = 0;
std::atomic_flag crashing;
// Not on the heap, which is what a stray kernel damages.
std::array<char, 2048> crashMessage;
std::size_t crashMessageSize = 0;
int crashStatus = 0;

void OnCrash(int /*signal*/) {
    while (crashing.test_and_set()) // several of the driver's threads may crash at once
        pause();
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, crashMessage.data(), crashMessageSize);
    _exit(crashStatus);
}

bool IsSet(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != 0;
}

} // namespace

std::vector<std::string> Start(int argc, char** argv, void (*onInterrupt)()) {
    // A closed pipe or a file size limit should be a failed write, with a message.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    // Blocked everywhere and awaited in one thread, because drivers install handlers of their own.
    sigset_t interrupts;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    struct sigaction hangUp {};
    if (sigaction(SIGHUP, nullptr, &hangUp) == 0 && hangUp.sa_handler != SIG_IGN) // not under nohup
        sigaddset(&interrupts, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &interrupts, nullptr);
    std::thread([=] {
        int signal = 0;
        sigwait(&interrupts, &signal);
        if (const pid_t child = runningChild; child != 0)
            kill(child, SIGKILL);
        onInterrupt();
        // Dying of the signal itself is what makes a shell's loop stop too.
        std::signal(signal, SIG_DFL);
        pthread_sigmask(SIG_UNBLOCK, &interrupts, nullptr);
        std::raise(signal);
        _exit(128 + signal);
    }).detach();
    return {argv + 1, argv + argc};
}

void ExplainCrashes(const std::string& message, int status) {
    crashMessageSize = message.copy(crashMessage.data(), crashMessage.size());
    crashStatus = status;
    for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGILL, SIGTRAP})
        std::signal(signal, OnCrash);
}

bool IsTerminal(std::FILE* stream) {
    return isatty(fileno(stream)) != 0;
}

bool HasDisplay() {
#ifdef __APPLE__
    return !IsSet("SSH_CONNECTION");
#else
    return IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY");
#endif
}

Path OwnExecutable() {
#ifdef __APPLE__
    std::array<char, 4096> path{};
    auto size = static_cast<std::uint32_t>(path.size());
    _NSGetExecutablePath(path.data(), &size);
    return path.data();
#else
    return std::filesystem::read_symlink("/proc/self/exe");
#endif
}

void SetEnvironment(const char* name, const char* value) {
    setenv(name, value, 1);
}

void KeepInputLibrary() {}

std::vector<Path> InterfaceFonts() {
#ifdef __APPLE__
    return {"/System/Library/Fonts/Supplemental/Arial.ttf", "/System/Library/Fonts/Helvetica.ttc"};
#else
    std::vector<Path> fonts;
    // As Debian, Arch, Fedora and openSUSE lay them out.
    for (const char* font : {"truetype/dejavu/DejaVuSans.ttf", "TTF/DejaVuSans.ttf", "dejavu-sans-fonts/DejaVuSans.ttf",
                             "truetype/DejaVuSans.ttf", "truetype/noto/NotoSans-Regular.ttf",
                             "noto/NotoSans-Regular.ttf", "google-noto/NotoSans-Regular.ttf"})
        fonts.emplace_back(Path("/usr/share/fonts") / font);
    return fonts;
#endif
}

Path FindProgram(const std::string& name) {
    const char* folders = std::getenv("PATH");
    for (const std::string_view folder : Split(folders != nullptr ? folders : "", ':'))
        if (Path path = Path(folder) / name; !folder.empty() && access(path.c_str(), X_OK) == 0)
            return path;
    return {};
}

Ending RunProgram(const std::vector<std::string>& command, double seconds) {
    std::vector<char*> arguments(command.size() + 1, nullptr);
    for (std::size_t i = 0; i < command.size(); i++)
        arguments[i] = const_cast<char*>(command[i].c_str());
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    const int error = posix_spawn(&child, arguments[0], &files, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0)
        throw DeviceError("cannot start " + command[0] + ": " + std::generic_category().message(error));

    runningChild = child;
    const Stopwatch stopwatch;
    int status = 0;
    bool timedOut = false;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (!timedOut && stopwatch.Milliseconds() > seconds * 1000)
            timedOut = kill(child, SIGKILL) == 0;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    runningChild = 0;
    if (timedOut)
        return {Ending::Kind::TimedOut};
    return WIFEXITED(status) ? Ending{Ending::Kind::Exited, WEXITSTATUS(status)} : Ending{Ending::Kind::Crashed};
}

std::string QuoteForShell(const std::string& word) {
    const auto plain = [](char c) {
        return IsWordCharacter(c) || std::string_view("-+.,/=:").find(c) != std::string_view::npos;
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), plain))
        return word;
    return "'" + ReplaceAll(word, "'", "'\\''") + "'";
}

} // namespace gpgpu::platform
