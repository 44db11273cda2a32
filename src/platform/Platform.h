// All that differs between systems. Posix.cpp and Windows.cpp are the two implementations.
#pragma once

#include "base/Path.h"

#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

namespace gpgpu::platform {

/// Call first, before any thread exists. Returns the arguments after the program's name, in UTF-8. From here on Ctrl-C
/// calls `onInterrupt` on a thread of its own and then ends the program, and standard output is binary.
std::vector<std::string> Start(int argc, char** argv, void (*onInterrupt)());

/// From now on a crash prints `message` and exits with `status`.
void ExplainCrashes(const std::string& message, int status);
/// After that, gives an overflow of this thread's stack a message of its own.
void ExplainStackOverflow(const std::string& message);

/// The return addresses on this thread's stack, innermost first; none on a system that does not tell.
std::vector<std::uintptr_t> Callers();
/// Has a crash's message followed by those, one on each line, as "[0x4011f2]".
void ListCallersOnCrash();

/// From now on, reading the terminal while in the background fails, and does not stop the program.
void FailBackgroundReads();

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
    enum class Kind { Exited, Crashed, Interrupted, TimedOut } kind;
    int status = 0; ///< as a shell would give it
};

/// Runs `command` (a full path, then arguments), and kills it after `seconds`. Its two streams go to these files,
/// or nowhere. Several threads may call it at once.
Ending RunProgram(const std::vector<std::string>& command, double seconds, const Path& output = {},
                  const Path& errors = {});
/// Runs `command` as a shell would, on this program's own streams. Ctrl-C ends it, and not us. Throws InputError if it
/// cannot be started.
Ending RunInForeground(const std::vector<std::string>& command);

/// Caps the memory of this process and of each that it starts, and the size of any file that they write. Returns false
/// where that cannot be done.
bool LimitResources(std::size_t bytes);

/// Creates a file of zeros and maps it until the process ends. What is stored there outlasts a crash. Null if that
/// fails.
void* MapNewFile(const Path& path, std::size_t bytes);
/// Whether this memory is still there, and was not given back to the system.
bool IsMapped(const void* start, std::size_t bytes);
/// The OpenCL library's own function, even where the program has one of the same name.
void* FindOpenClFunction(const char* name);

/// Between the entries of a list such as PATH.
extern const char listSeparator;

/// Quotes `word` for this system's usual shell, if it needs it.
std::string QuoteForShell(const std::string& word);

} // namespace gpgpu::platform
