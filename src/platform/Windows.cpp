#include "platform/Platform.h"

#include <gpgpu/Error.h>

#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

namespace gpgpu::platform {
namespace {

void (*interruptHandler)() = nullptr;
// Not on the heap, which is what a stray kernel damages.
std::array<char, 2048> crashMessage, overflowMessage;
DWORD crashMessageSize = 0;
DWORD overflowMessageSize = 0;
UINT crashStatus = 0;
std::atomic<bool> childTakesInterrupt = false;

// The manifest makes UTF-8 the program's code page, so paths convert between that and Windows' UTF-16.
std::wstring Widen(const std::string& text) {
    return Path(text).wstring();
}

BOOL WINAPI OnConsoleEvent(DWORD /*event*/) {
    if (childTakesInterrupt.exchange(false)) // the console sends it there too
        return TRUE;
    interruptHandler();
    TerminateProcess(GetCurrentProcess(), 130);
    return TRUE;
}

LONG WINAPI OnCrash(EXCEPTION_POINTERS* exception) {
    const bool overflow =
        exception->ExceptionRecord->ExceptionCode == EXCEPTION_STACK_OVERFLOW && overflowMessageSize > 0;
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), (overflow ? overflowMessage : crashMessage).data(),
              overflow ? overflowMessageSize : crashMessageSize, &written, nullptr);
    TerminateProcess(GetCurrentProcess(), crashStatus);
    return EXCEPTION_EXECUTE_HANDLER;
}

/// Returns the error code, or 0.
int Spawn(const std::vector<std::string>& command, STARTUPINFOW startup, HANDLE& process) {
    std::wstring line;
    for (const std::string& word : command)
        line += Widen(QuoteForShell(word)) + L' ';
    startup.cb = sizeof startup;
    PROCESS_INFORMATION child{};
    if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &startup, &child))
        return static_cast<int>(GetLastError());
    CloseHandle(child.hThread);
    process = child.hProcess;
    return 0;
}

Ending Await(HANDLE process, DWORD milliseconds) {
    const bool timedOut = WaitForSingleObject(process, milliseconds) == WAIT_TIMEOUT;
    if (timedOut) {
        TerminateProcess(process, 1);
        WaitForSingleObject(process, 5000);
    }
    DWORD status = 0;
    GetExitCodeProcess(process, &status);
    CloseHandle(process);
    // An unhandled exception ends a process with its code, such as 0xC0000005.
    return {timedOut                   ? Ending::Kind::TimedOut
            : status == CONTROL_C_EXIT ? Ending::Kind::Interrupted
            : status >> 28 == 0xC      ? Ending::Kind::Crashed
                                       : Ending::Kind::Exited,
            static_cast<int>(status)};
}

} // namespace

const char listSeparator = ';';

std::vector<std::string> Start(int /*argc*/, char** /*argv*/, void (*onInterrupt)()) {
    interruptHandler = onInterrupt;
    SetConsoleCtrlHandler(OnConsoleEvent, TRUE);
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    SetConsoleOutputCP(CP_UTF8);
    _setmode(_fileno(stdout), _O_BINARY);
    DWORD mode = 0;
    if (GetConsoleMode(GetStdHandle(STD_OUTPUT_HANDLE), &mode))
        SetConsoleMode(GetStdHandle(STD_OUTPUT_HANDLE), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);

    int count = 0;
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int i = 1; i < count; i++)
        arguments.push_back(std::filesystem::path(wide[i]).string());
    LocalFree(wide);
    return arguments;
}

void ExplainCrashes(const std::string& message, int status) {
    crashMessageSize = static_cast<DWORD>(message.copy(crashMessage.data(), crashMessage.size()));
    crashStatus = static_cast<UINT>(status);
    SetUnhandledExceptionFilter(OnCrash);
}

void ExplainStackOverflow(const std::string& message) {
    overflowMessageSize = static_cast<DWORD>(message.copy(overflowMessage.data(), overflowMessage.size()));
    ULONG roomForHandler = 1 << 15;
    SetThreadStackGuarantee(&roomForHandler);
}

std::vector<std::uintptr_t> Callers() {
    return {};
}

void ListCallersOnCrash() {}

void FailBackgroundReads() {}

bool IsTerminal(std::FILE* stream) {
    DWORD mode = 0; // _isatty() would say yes to NUL too
    return GetConsoleMode(GetStdHandle(stream == stderr ? STD_ERROR_HANDLE : STD_OUTPUT_HANDLE), &mode) != 0;
}

bool HasDisplay() {
    return true;
}

Path OwnExecutable() {
    std::wstring path(32768, 0);
    path.resize(GetModuleFileNameW(nullptr, path.data(), static_cast<DWORD>(path.size())));
    return std::filesystem::path(path);
}

void SetEnvironment(const char* name, const char* value) {
    _putenv_s(name, value);
}

void KeepInputLibrary() {
    HMODULE library = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN, L"xinput1_4.dll", &library);
}

std::vector<Path> InterfaceFonts() {
    std::wstring windows(MAX_PATH, 0);
    windows.resize(GetWindowsDirectoryW(windows.data(), MAX_PATH));
    const std::filesystem::path fonts = std::filesystem::path(windows) / "Fonts";
    return {fonts / "segoeui.ttf", fonts / "tahoma.ttf", fonts / "arial.ttf"};
}

Path FindProgram(const std::string& name) {
    std::wstring path(32768, 0);
    path.resize(SearchPathW(_wgetenv(L"PATH"), Widen(name).c_str(), L".exe", static_cast<DWORD>(path.size()),
                            path.data(), nullptr));
    return std::filesystem::path(path);
}

Ending RunProgram(const std::vector<std::string>& command, double seconds, const Path& output, const Path& errors) {
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    STARTUPINFOW startup{};
    startup.dwFlags = STARTF_USESTDHANDLES;
    for (const auto& [stream, path] : {std::pair{&startup.hStdOutput, &output}, {&startup.hStdError, &errors}})
        *stream = CreateFileW(path->empty() ? L"NUL" : path->c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                              &inherited, path->empty() ? OPEN_EXISTING : CREATE_ALWAYS, 0, nullptr);
    HANDLE child = nullptr;
    const int error = Spawn(command, startup, child);
    CloseHandle(startup.hStdOutput);
    CloseHandle(startup.hStdError);
    if (error != 0)
        throw DeviceError("cannot start " + command[0] + ": " + std::system_category().message(error));
    return Await(child, static_cast<DWORD>(seconds * 1000));
}

Ending RunInForeground(const std::vector<std::string>& command) {
    HANDLE child = nullptr;
    if (const int error = Spawn(command, {}, child); error != 0)
        throw InputError("cannot start " + command[0] + ": " + std::system_category().message(error));
    childTakesInterrupt = true;
    const Ending ending = Await(child, INFINITE);
    childTakesInterrupt = false;
    return ending;
}

bool LimitResources(std::size_t /*bytes*/) {
    return false;
}

void* MapNewFile(const Path& path, std::size_t bytes) {
    HANDLE file = CreateFileW(path.c_str(), GENERIC_READ | GENERIC_WRITE,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, CREATE_NEW, 0, nullptr);
    if (file == INVALID_HANDLE_VALUE)
        return nullptr;
    HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READWRITE, 0, static_cast<DWORD>(bytes), nullptr);
    CloseHandle(file);
    if (mapping == nullptr)
        return nullptr;
    void* memory = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, bytes);
    CloseHandle(mapping);
    return memory;
}

bool IsMapped(const void* start, std::size_t bytes) {
    MEMORY_BASIC_INFORMATION region{};
    const char* const end = static_cast<const char*>(start) + bytes;
    for (const char* at = static_cast<const char*>(start); at < end;
         at = static_cast<const char*>(region.BaseAddress) + region.RegionSize)
        if (VirtualQuery(at, &region, sizeof region) == 0 || region.State != MEM_COMMIT)
            return false;
    return true;
}

void* FindOpenClFunction(const char* name) {
    return reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"OpenCL.dll"), name));
}

std::string QuoteForShell(const std::string& word) {
    if (!word.empty() && word.find_first_of(" \t\n\"&|<>^(){};,*") == std::string::npos)
        return word;
    // Backslashes are doubled only where a quote follows them.
    std::string quoted = "\"";
    std::size_t backslashes = 0;
    for (const char c : word) {
        if (c == '"')
            quoted.append(backslashes + 1, '\\');
        backslashes = c == '\\' ? backslashes + 1 : 0;
        quoted += c;
    }
    return quoted.append(backslashes, '\\') + '"';
}

} // namespace gpgpu::platform
