#include "commands/Commands.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/Installation.h"
#include "check/TraceReport.h"
#include "cli/CommonOptions.h"
#include "cli/Console.h"
#include "commands/ProgramArguments.h"
#include "files/AtomicFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* traceExamples =
    R"(The program keeps its own input and output, and the report goes to standard error.
Exit status: 0 no error was found; 1 there was one, or the program crashed; 2 bad usage, or the program
cannot be started; 3 it cannot be traced here.

Examples:
  gpgpu trace -- ./vector_add 1000
  gpgpu trace -o report.html -- python3 demo.py)";

constexpr const char* stillChecks = "`gpgpu check` needs no layers, and still checks a lab's host class";

/// The last in the list is the nearest to the program.
void AddLayer(const Path& layer, const ScratchFolder& folder) {
    if (layer.string().find(platform::listSeparator) != std::string::npos)
        throw DeviceError(
            fmt::format("the loader cannot be given {}, because of the '{}' in that path; move gpgpu to another folder",
                        layer.string(), platform::listSeparator));
    const char* others = std::getenv("OPENCL_LAYERS");
    std::string layers = others != nullptr ? others : "";
    if (layers.find(layer.string()) == std::string::npos)
        layers += (layers.empty() ? "" : std::string(1, platform::listSeparator)) + layer.string();
    platform::SetEnvironment("OPENCL_LAYERS", layers.c_str());
    platform::SetEnvironment("PYOPENCL_NO_CACHE", "1"); // a binary from its cache has no names and types of arguments
    platform::SetEnvironment(trace::folderVariable, folder.path.string().c_str());
}

/// For a program that left no record. Our own program makes calls for certain, so it shows whose doing that is.
std::string WhyNoLayer(const ScratchFolder& folder) {
    const int status = platform::RunProgram({platform::OwnExecutable().string(), "devices"}, 60).status;
    if (!std::filesystem::is_empty(folder.path))
        return "";
    return status != 0
               ? "there is no OpenCL device here, so nothing could be traced; `gpgpu devices` says how to get one"
               : fmt::format("this system's OpenCL loader has no layers, so the program ran without being traced. "
                             "ocl-icd 2.3 and Khronos's "
                             "loader have them; Apple's and Wine's do not. {}",
                             stillChecks);
}

} // namespace

int TraceCommand(const Arguments& arguments) {
    Flags flags("gpgpu trace", "Run any OpenCL program, and say what is wrong with its host code.", traceExamples);
    std::vector<std::string> outputs;
    std::vector<std::string> command;
    flags.Positionals("PROGRAM", "After --: the program and its arguments", command);
    flags.Value("-o,--output", "FILE", "A .json report, or a .html one with a timeline; may be repeated",
                [&](const std::string& path) { outputs.push_back(path); });
    const auto dashes = std::find(arguments.begin(), arguments.end(), "--");
    if (!flags.Parse({arguments.begin(), dashes}))
        return Done;
    if (!command.empty() || dashes == arguments.end() || dashes + 1 == arguments.end())
        throw InputError(fmt::format("name the program after --, as in `gpgpu trace -- {}`",
                                     command.empty() ? "./vector_add" : Join(command, " ")));
    command.assign(dashes + 1, arguments.end());
    for (const std::string& path : outputs) {
        CheckExtension(path, {".json", ".html"});
        CheckWritable(path);
    }
    CheckStartable(command[0]);
    ReserveStandardOutput();

    const Path layer = Installation::Find().traceLayer;
    if (layer.empty())
        throw DeviceError(fmt::format(
            "the tracing layer is not beside this program; use the gpgpu of a build folder or an install. {}",
            stillChecks));
    const ScratchFolder folder("trace");
    AddLayer(layer, folder);

    TraceReport report;
    report.command = CommandLine(command);
    report.begin = trace::Nanoseconds();
    report.ending = platform::RunInForeground(command);
    report.end = trace::Nanoseconds();
    report.Read(folder);
    if (const std::string why = report.record ? "" : WhyNoLayer(folder); !why.empty())
        throw DeviceError(why);

    report.Print();
    if (!report.record)
        Note("either the program made none, or it brings an OpenCL loader of its own that has no layers");
    for (const std::string& path : outputs) {
        WriteFile(path, Extension(path) == ".html" ? report.AsHtml() : report.AsJson().Text());
        Say("Wrote " + path);
    }
    return report.Count(trace::Severity::Error) > 0 ? Wrong : Done;
}

} // namespace gpgpu
