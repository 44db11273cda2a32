#include "platform/Platform.h"

#include <gpgpu/Error.h>

#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

namespace gpgpu::platform {
namespace {

void (*interruptHandler)() = nullptr;
// Not on the heap, which is what a stray kernel damages.
std::array<char, 2048> crashMessage;
DWORD crashMessageSize = 0;
UINT crashStatus = 0;

// The manifest makes UTF-8 the program's code page, so paths convert between that and Windows' UTF-16.
std::wstring Widen(const std::string& text) {
    return Path(text).wstring();
}

BOOL WINAPI OnConsoleEvent(DWORD /*event*/) {
    interruptHandler();
    TerminateProcess(GetCurrentProcess(), 130);
    return TRUE;
}

LONG WINAPI OnCrash(EXCEPTION_POINTERS* /*exception*/) {
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), crashMessage.data(), crashMessageSize, &written, nullptr);
    TerminateProcess(GetCurrentProcess(), crashStatus);
    return EXCEPTION_EXECUTE_HANDLER;
}

} // namespace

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

Ending RunProgram(const std::vector<std::string>& command, double seconds) {
    std::wstring line;
    for (const std::string& word : command)
        line += Widen(QuoteForShell(word)) + L' ';
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    STARTUPINFOW startup{};
    startup.cb = sizeof startup;
    startup.dwFlags = STARTF_USESTDHANDLES;
    startup.hStdOutput = startup.hStdError =
        CreateFileW(L"NUL", GENERIC_WRITE, FILE_SHARE_WRITE, &inherited, OPEN_EXISTING, 0, nullptr);
    PROCESS_INFORMATION child{};
    const BOOL started =
        CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &startup, &child);
    const auto error = static_cast<int>(GetLastError());
    CloseHandle(startup.hStdOutput);
    if (!started)
        throw DeviceError("cannot start " + command[0] + ": " + std::system_category().message(error));

    const bool timedOut = WaitForSingleObject(child.hProcess, static_cast<DWORD>(seconds * 1000)) == WAIT_TIMEOUT;
    if (timedOut) {
        TerminateProcess(child.hProcess, 1);
        WaitForSingleObject(child.hProcess, 5000);
    }
    DWORD status = 0;
    GetExitCodeProcess(child.hProcess, &status);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    if (timedOut)
        return {Ending::Kind::TimedOut};
    // An unhandled exception ends a process with its code, such as 0xC0000005.
    return status > 255 ? Ending{Ending::Kind::Crashed} : Ending{Ending::Kind::Exited, static_cast<int>(status)};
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
