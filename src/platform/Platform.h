// All that differs between systems. Posix.cpp and Windows.cpp are the two implementations.
#pragma once

#include "base/Path.h"

#include <cstdio>
#include <string>
#include <vector>

namespace gpgpu::platform {

/// Call first, before any thread exists. Returns the arguments after the program's name, in UTF-8. From here on Ctrl-C
/// calls `onInterrupt` on a thread of its own and then ends the program, and standard output is binary.
std::vector<std::string> Start(int argc, char** argv, void (*onInterrupt)());

/// From now on a crash prints `message` and exits with `status`.
void ExplainCrashes(const std::string& message, int status);

bool IsTerminal(std::FILE* stream);
bool HasDisplay();
Path OwnExecutable();
void SetEnvironment(const char* name, const char* value);

/// Call once GLFW has started. It unloads XInput when it ends, and under Wine a thread may still be running in that.
void KeepInputLibrary();

/// Where this system may keep a TrueType font for the panel, the best first.
std::vector<Path> InterfaceFonts();

/// The full path of a program on PATH, or an empty one.
Path FindProgram(const std::string& name);

struct Ending {
    enum class Kind { Exited, Crashed, TimedOut } kind;
    int status = 0;
};

/// Runs `command` (a full path, then arguments) with its output thrown away, and kills it after `seconds`.
Ending RunProgram(const std::vector<std::string>& command, double seconds);

/// Quotes `word` for this system's usual shell, if it needs it.
std::string QuoteForShell(const std::string& word);

} // namespace gpgpu::platform
