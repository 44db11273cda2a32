#include "commands/Commands.h"

#include "base/Shipped.h"
#include "base/Text.h"
#include "check/CheckReport.h"
#include "check/HostChecker.h"
#include "cli/Console.h"
#include "cli/FileWatcher.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"
#include "tutor/Follow.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <iterator>
#include <string>
#include <system_error>
#include <thread>
#include <vector>

namespace gpgpu {
namespace {

namespace fs = std::filesystem;

constexpr const char* checkExamples =
    R"(A kernel or a class is code, and runs with your rights: this is no sandbox. To mark a class's work,
use `gpgpu mark`, which has one.
Exit status: 0 all passed; 2 none could be read, compiled or called; 3 the driver failed, or there is no
compiler for a class; otherwise 1.

Examples:
  gpgpu check PerlinNoise.cl
  gpgpu check --watch ParticleSystem.cl
  gpgpu check --watch my-lab
  gpgpu check GpuPerlinNoise.cpp
  gpgpu check submissions/ --csv marks.csv)";

/// A folder stands for every .cl file below it, and every host class.
std::vector<std::string> FilesToCheck(const std::vector<std::string>& paths) {
    std::vector<std::string> files;
    for (const std::string& typed : paths) {
        const Path path = ResolveInputPath(typed);
        std::error_code ignored;
        if (!fs::is_directory(path, ignored)) {
            files.push_back(typed);
            continue;
        }
        const auto first = std::ssize(files);
        if (course::IsCourseFolder(path))
            throw InputError(fmt::format("{0} is a teacher's folder; `gpgpu exercises --test {0}` tests it", typed));
        for (auto entry = fs::recursive_directory_iterator(path, fs::directory_options::skip_permission_denied);
             entry != fs::recursive_directory_iterator(); ++entry)
            if (course::IsCourseFolder(entry->path()))
                entry.disable_recursion_pending();
            // macOS adds a "._" twin of every file to a zip.
            else if (entry->is_regular_file(ignored) &&
                     (Extension(entry->path()) == ".cl" || IsLabsHostFile(entry->path())) &&
                     !entry->path().filename().string().starts_with("._"))
                files.push_back(entry->path().lexically_normal().string());
        if (std::ssize(files) == first)
            throw InputError("there is no .cl file in " + typed + "; `gpgpu new` writes starter kernels");
        std::sort(files.begin() + first, files.end());
    }
    return files;
}

FileWatcher WatcherFor(const std::string& file) {
    return FileWatcher(IsHostFile(file) ? HostFilesToWatch(file) : FilesOfKernel(file));
}

int StatusOf(const std::vector<FileReport>& reports) {
    const auto all = [&](const auto& holds) { return std::all_of(reports.begin(), reports.end(), holds); };
    if (!all([](const FileReport& report) { return report.WasChecked() || report.Obstacle()->name == bindStage; }))
        return Failed;
    if (all([](const FileReport& report) { return report.Passed(); }))
        return Done;
    return all([](const FileReport& report) { return report.NeverRan(); }) ? BadInput : Wrong;
}

} // namespace

int CheckCommand(const Arguments& arguments) {
    Flags flags("gpgpu check", "Say whether a kernel or a host class is right, and if not, why.", checkExamples);
    std::vector<std::string> paths;
    CheckOptions options;
    std::string csv;
    std::string journal;
    bool encoded = false;
    std::size_t megabytes = 0;
    bool json = false;
    bool watch = false;
    bool smallCase = false;
    flags.Positionals("FILE", "Kernels (.cl), host classes (.cpp), or folders of them", paths);
    options.choice.Declare(flags);
    options.DeclareLimits(flags);
    flags.Text("--program", "FILE", "Your project's built program, to check a class without building it",
               options.program);
    flags.Switch("--watch",
                 "Check on every save, until Ctrl-C. In a course's folder, lead from one exercise to the next", watch);
    flags.Switch("--json", "Print a JSON list with one object for each file", json);
    flags.Text("--csv", "FILE", "Write one row for each file", csv);
    flags.Group(""); // how the checker and the marker start their own child processes
    flags.Text("--journal", "", "", journal);
    flags.Switch("--small-case", "", smallCase);
    flags.Switch("--for-marking", "", encoded);
    flags.Number("--memory", "", megabytes, {1, 1e6});
    if (!flags.Parse(arguments))
        return Done;
    if (paths.empty() && watch && IsFile(progressFile))
        paths = {"."};
    if (paths.empty())
        throw InputError("name a kernel file or a folder, as in `gpgpu check PerlinNoise.cl`");
    if (!journal.empty())
        RunCheckWorker(paths[0], options, journal, smallCase);
    if (megabytes != 0 && !platform::LimitResources(megabytes << 20))
        throw DeviceError("this system cannot cap a program's memory");
    if (encoded) {
        options.pastFailures = true;
        WriteFile("-", EncodeReport(CheckAnyFile(paths[0], options)));
        return Done;
    }
    if (!options.program.empty() && !IsFile(ResolveInputPath(options.program)))
        throw InputError("--program: there is no file " + options.program + "; build the project first");
    if (json || csv == "-")
        ReserveStandardOutput();
    if (!csv.empty()) {
        if (csv != "-") // `--csv a.cl b.cl` must not overwrite a kernel
            CheckExtension(csv, {".csv"});
        CheckWritable(csv);
    }

    if (watch && !json && csv.empty() && paths.size() == 1 && IsFile(ResolveInputPath(paths[0]) / progressFile)) {
        Progress progress(ResolveInputPath(paths[0]), options);
        FollowStudent(progress);
    }

    const std::vector<std::string> files = FilesToCheck(paths);
    std::vector<FileWatcher> watchers;
    std::vector<FileReport> reports;
    const auto publish = [&] {
        if (!csv.empty())
            WriteFile(csv, ReportsAsCsv(reports));
        if (json)
            ReportsAsJson(reports).Print();
    };
    for (const std::string& file : files) {
        KeepOnOneLine(file);
        if (!IsFile(ResolveInputPath(file)) && FindShipped("kernels/" + file))
            Warn("there is no " + file + " in this folder, so this checks the shipped one and not yours");
        if (watch)
            watchers.push_back(WatcherFor(file));
        ShowReport(reports.emplace_back(CheckAndKeep(file, options)), files.size() > 3);
    }
    if (files.size() > 1)
        Say(fmt::format(
            "{} of {} files passed",
            std::count_if(reports.begin(), reports.end(), [](const FileReport& report) { return report.Passed(); }),
            files.size()));
    publish();
    if (!watch)
        return StatusOf(reports);

    Say("Watching for saves; Ctrl-C stops.");
    for (;; std::this_thread::sleep_for(std::chrono::milliseconds(60))) {
        for (std::size_t i = 0; i < files.size(); i++) {
            if (!watchers[i].Changed())
                continue;
            watchers[i] = WatcherFor(files[i]);
            Say("");
            ShowReport(reports[i] = CheckAndKeep(files[i], options), false);
            publish();
        }
    }
}

} // namespace gpgpu
