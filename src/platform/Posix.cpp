#include "platform/Platform.h"

#include "base/Strings.h"
#include "base/Timing.h"

#include <gpgpu/Error.h>

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

extern char** environ; // NOLINT(readability-redundant-declaration): only glibc declares it

namespace gpgpu::platform {
namespace {

std::atomic<pid_t> foregroundChild = 0;
// They are never destroyed, because an interrupt may come while the program ends.
std::mutex& childrenLock = *new std::mutex;
std::set<pid_t>& backgroundChildren = *new std::set<pid_t>;

bool hasHadChildren = false;

bool IsSet(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != 0;
}

/// Returns the error number, or 0. The child gets the usual signals back, which Start() has changed.
int Spawn(const std::vector<std::string>& command, const posix_spawn_file_actions_t* files, pid_t& child) {
    std::vector<char*> arguments(command.size() + 1, nullptr);
    for (std::size_t i = 0; i < command.size(); i++)
        arguments[i] = const_cast<char*>(command[i].c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    const int error = posix_spawnp(&child, arguments[0], files, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

Ending EndingOf(int status) {
    if (WIFEXITED(status))
        return {Ending::Kind::Exited, WEXITSTATUS(status)};
    const int signal = WTERMSIG(status);
    const bool asked =
        signal == SIGINT || signal == SIGTERM || signal == SIGHUP || signal == SIGPIPE || signal == SIGKILL;
    return {asked ? Ending::Kind::Interrupted : Ending::Kind::Crashed, 128 + signal};
}

/// A child in the foreground has the first interrupt to itself, and the second one kills it.
int AwaitInterrupt(const sigset_t& interrupts) {
    for (int count = 0;; count++) {
        int signal = 0;
        sigwait(&interrupts, &signal);
        const pid_t child = foregroundChild;
        if (child == 0 || count == 2)
            return signal;
        const bool terminalSentIt = signal == SIGINT && tcgetpgrp(STDERR_FILENO) == getpgrp();
        if (count > 0 || !terminalSentIt)
            kill(child, count > 0 ? SIGKILL : signal);
    }
}

/// A child gets a moment to stop its own children, and a thread to reach the lock. The lock stays taken, so no thread
/// starts another or takes the end of its child for a result.
void StopChildren() {
    childrenLock.lock();
    for (const int signal : {SIGTERM, SIGKILL}) {
        for (const pid_t child : backgroundChildren)
            kill(child, signal);
        if (signal == SIGTERM && hasHadChildren)
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    if (const pid_t child = foregroundChild; child != 0)
        kill(child, SIGKILL);
}

} // namespace

const char listSeparator = ':';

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
        const int signal = AwaitInterrupt(interrupts);
        StopChildren();
        onInterrupt();
        // Dying of the signal itself is what makes a shell's loop stop too.
        std::signal(signal, SIG_DFL);
        pthread_sigmask(SIG_UNBLOCK, &interrupts, nullptr);
        std::raise(signal);
        _exit(128 + signal);
    }).detach();
    return {argv + 1, argv + argc};
}

void FailBackgroundReads() {
    std::signal(SIGTTIN, SIG_IGN);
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

Ending RunProgram(const std::vector<std::string>& command, double seconds, const Path& output, const Path& errors) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (const auto& [stream, path] : {std::pair{STDOUT_FILENO, &output}, {STDERR_FILENO, &errors}})
        posix_spawn_file_actions_addopen(&files, stream, path->empty() ? "/dev/null" : path->c_str(),
                                         O_WRONLY | O_CREAT | O_TRUNC, 0600);
    pid_t child = 0;
    std::unique_lock lock(childrenLock);
    const int error = Spawn(command, &files, child);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0)
        throw DeviceError("cannot start " + command[0] + ": " + std::generic_category().message(error));

    backgroundChildren.insert(child);
    hasHadChildren = true;
    const Stopwatch stopwatch;
    int status = 0;
    bool timedOut = false;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (!timedOut && stopwatch.Milliseconds() > seconds * 1000)
            timedOut = kill(child, SIGKILL) == 0;
        lock.unlock();
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        lock.lock();
    }
    backgroundChildren.erase(child);
    return timedOut ? Ending{Ending::Kind::TimedOut} : EndingOf(status);
}

Ending RunInForeground(const std::vector<std::string>& command) {
    pid_t child = 0;
    if (const int error = Spawn(command, nullptr, child); error != 0)
        throw InputError("cannot start " + command[0] + ": " + std::generic_category().message(error) +
                         (error == ENOENT ? "" : "; a script may need its interpreter, such as python3, before it"));
    foregroundChild = child;
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    foregroundChild = 0;
    return EndingOf(status);
}

bool LimitResources(std::size_t bytes) {
    const rlimit limit = {bytes, bytes};
    const rlimit none = {0, 0};
    return setrlimit(RLIMIT_AS, &limit) == 0 && setrlimit(RLIMIT_FSIZE, &limit) == 0 &&
           setrlimit(RLIMIT_CORE, &none) == 0;
}

void* MapNewFile(const Path& path, std::size_t bytes) {
    const int file = open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0)
        return nullptr;
    // Written out, because a hole in a file on a full disk would crash the first store to it.
    const std::vector<char> zeros(bytes);
    const bool written = write(file, zeros.data(), bytes) == static_cast<ssize_t>(bytes);
    void* memory = written ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0) : MAP_FAILED;
    close(file);
    return memory == MAP_FAILED ? nullptr : memory;
}

bool IsMapped(const void* start, std::size_t bytes) {
    const std::size_t intoPage = reinterpret_cast<std::uintptr_t>(start) % static_cast<std::size_t>(getpagesize());
    return msync(const_cast<char*>(static_cast<const char*>(start)) - intoPage, intoPage + bytes, MS_ASYNC) == 0;
}

void* FindOpenClFunction(const char* name) {
    return dlsym(RTLD_NEXT, name);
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
