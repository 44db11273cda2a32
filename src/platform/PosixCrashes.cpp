// Last words. Nothing in the handler may use the heap, which is what a stray kernel damages.
#include "platform/Platform.h"

#include <sys/resource.h>
#include <unistd.h>
#if __has_include(<execinfo.h>)
#include <execinfo.h>
#define GPGPU_HAS_BACKTRACE
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <string>
#include <vector>

namespace gpgpu::platform {
namespace {

struct LastWords {
    std::array<char, 2048> text;
    std::size_t size = 0;

    void Set(const std::string& message) { size = message.copy(text.data(), text.size()); }
};

LastWords onCrash;
LastWords onOverflow;
int crashStatus = 0;
bool listCallers = false;
std::uintptr_t stackTop = 0;
std::uintptr_t stackBottom = 0;
std::atomic_flag crashing;

void OnCrash(int signal, siginfo_t* details, void* /*context*/) {
    while (crashing.test_and_set()) // several of the driver's threads may crash at once
        pause();
    const auto address = reinterpret_cast<std::uintptr_t>(details->si_addr);
    const bool overflow = (signal == SIGSEGV || signal == SIGBUS) && address > stackBottom && address < stackTop;
    const LastWords& words = overflow ? onOverflow : onCrash;
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, words.text.data(), words.size);
#ifdef GPGPU_HAS_BACKTRACE
    if (std::array<void*, 64> callers{}; listCallers)
        backtrace_symbols_fd(callers.data(), backtrace(callers.data(), callers.size()), STDERR_FILENO);
#endif
    _exit(crashStatus);
}

} // namespace

void ExplainCrashes(const std::string& message, int status) {
    onCrash.Set(message);
    crashStatus = status;
    struct sigaction action {};
    action.sa_sigaction = OnCrash;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGILL, SIGTRAP})
        sigaction(signal, &action, nullptr);
}

void ExplainStackOverflow(const std::string& message) {
    onOverflow.Set(message);
    static std::array<char, 1 << 17> room; // the handler cannot run on a stack that is full
    stack_t spare{};
    spare.ss_sp = room.data();
    spare.ss_size = room.size();
    sigaltstack(&spare, nullptr);

    // A huge array jumps far past the stack's end, into a gap that the system keeps free.
    constexpr rlim_t gap = 64 << 20;
    rlimit limit{};
    getrlimit(RLIMIT_STACK, &limit);
    stackTop = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    stackBottom = stackTop - std::min<rlim_t>(limit.rlim_cur, 1 << 30) - gap;
}

std::vector<std::uintptr_t> Callers() {
    std::vector<std::uintptr_t> addresses;
#ifdef GPGPU_HAS_BACKTRACE
    std::array<void*, 64> callers{};
    addresses.resize(backtrace(callers.data(), callers.size()));
    for (std::size_t i = 0; i < addresses.size(); i++)
        addresses[i] = reinterpret_cast<std::uintptr_t>(callers[i]);
#endif
    return addresses;
}

void ListCallersOnCrash() {
    listCallers = !Callers().empty(); // the first call loads a library, which the handler must not
}

} // namespace gpgpu::platform
