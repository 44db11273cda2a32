#include "check/HostChecker.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/HostBuild.h"
#include "check/RightKernel.h"
#include "compute/CodeText.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"
#include "trace/Record.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t mostSourceBytes = 1 << 22;

const Lab& LabOfClass(const std::string& file, const std::string& text, const std::string& chosen) {
    const KernelSource code = {file, text, {}};
    std::vector<const Lab*> mentioned;
    std::vector<std::string> classes;
    for (const Lab& lab : Labs()) {
        if (lab.hostCourse == nullptr)
            continue;
        if (chosen.empty() ? Lower(Path(file).stem().string()) == Lower(lab.hostClass) : chosen == lab.name)
            return lab;
        if (chosen.empty() && code.Mentions(lab.hostClass))
            mentioned.push_back(&lab);
        classes.push_back(lab.hostClass);
    }
    if (mentioned.size() != 1)
        throw InputError(
            fmt::format("{} is not the file of one of the classes {}. For any other program, use `gpgpu trace`", file,
                        Join(classes)));
    return *mentioned.front();
}

std::string EndOfFile(const Path& path) {
    std::ifstream file(path.c_str(), std::ios::binary | std::ios::ate);
    std::string end(std::clamp<std::streamsize>(file.tellg(), 0, 1 << 15), 0);
    file.seekg(-std::ssize(end), std::ios::end).read(end.data(), std::ssize(end));
    return end;
}

/// For a run that ended without a word from the probe. `errors` is the end of what it printed.
Event ExplainEnd(const platform::Ending& ending, const std::string& errors, double timeout) {
    const auto says = [&](const char* words) { return errors.find(words) != std::string::npos; };
    const bool crashed = says(crashMark) || ending.kind == platform::Ending::Kind::Crashed;
    Event stop = {Event::Stops};
    for (std::size_t at = errors.find("[0x", errors.rfind("gpgpu: ")); at != std::string::npos;
         at = errors.find("[0x", at + 1))
        stop.numbers["callers"].push_back(static_cast<double>(std::strtoull(errors.c_str() + at + 1, nullptr, 16)));
    stop.texts["message"] =
        ending.kind == platform::Ending::Kind::TimedOut
            ? fmt::format(
                  "it timed out after {:g} s. Either a loop never ends, or this machine needs a longer --timeout.",
                  timeout)
        : says("__n < this->size()") || says("!this->empty()")
            ? "an index is past the end of a vector. Look at the loop's bound and at the vector's size: reserve() only "
              "makes room, and resize() gives it elements."
        : says("Assertion") ? "an assertion fails, and ends the program."
        : says("free()") || says("malloc()") || says("corrupted")
            ? "the program crashed, because its memory was damaged. Something wrote past the end of an array, or freed "
              "one twice."
        : crashed ? "the program crashed. It used memory that is not its own, as through a null pointer, an empty "
                    "vector or an index past the end."
                  : fmt::format("the program ends with status {} before Run() has returned. Look for a call of exit().",
                                ending.status);
    return stop;
}

class HostExamination : public HostBench {
public:
    HostExamination(const std::string& file, const std::string& text, const Lab& lab, const CheckOptions& options)
        : lab(lab), options(options), build(folder, file, text, lab), course(lab.hostCourse(*this)),
          ownKernel(ResolveInputPath(file).parent_path() / lab.solution) {}

    void Run(FileReport& report) {
        program = options.program.empty() ? build.Build()
                                          : Path(std::filesystem::absolute(ResolveInputPath(options.program)));
        report.checks.push_back(
            {buildStage,
             {Verdict::Passed,
              options.program.empty() ? "and links" : "as " + options.program + ", which must be up to date"}});
        ChooseSignature();
        report.device = DryRun().events.front().Text("device");

        std::vector<HostStage> stages = course.stages;
        stages.insert(stages.begin(), {"stack", {}, [this] { return CheckStack(); }});
        stages.push_back({"clean run", {}, [this] { return CheckCleanRun(); }});
        auto stage = stages.begin();
        try {
            for (; stage != stages.end(); ++stage)
                report.checks.push_back({stage->name, stage->run()});
        } catch (const HostFailure& failure) {
            // A failed call keeps the stages before its own from seeing what they need, or comes late for an earlier
            // one.
            const auto owner = std::find_if(stages.begin(), stages.end(), [&](const HostStage& other) {
                return std::count(other.calls.begin(), other.calls.end(), failure.failedCall) > 0;
            });
            const std::string line = build.LineOf(failure.callers);
            Fail(report, (owner != stages.end() ? owner : stage)->name,
                 failure.what() + (line.empty() ? "" : '\n' + line));
        } catch (const WrongResult& wrong) {
            Fail(report, stage->name, wrong.what());
        }
        if (stage == stages.end())
            return;
        const std::string failed = report.checks.back().name;
        const bool goesOn = options.pastFailures && course.ranWhole();
        for (; stage != stages.end(); ++stage) {
            if (stage->name == failed)
                continue;
            try {
                if (goesOn)
                    report.checks.push_back({stage->name, stage->run()});
                else
                    report.waiting.push_back(stage->name);
            } catch (const WrongResult&) { // the first failure may be the cause
                report.waiting.push_back(stage->name);
            }
        }
    }

    const HostRun& Try(const std::string& prologue = "", const std::vector<std::string>& flags = {}) override {
        const std::string key = prologue + Join(flags);
        if (!runs.contains(key)) {
            WriteFile(folder / "Right.cl",
                      RightKernel(lab, course, ownSignature ? signature : std::vector<Parameter>(), prologue));
            runs[key] = RunProbe(folder / "Right.cl", flags);
            if (runs[key].events.empty())
                RejectStart(runs[key]);
        }
        return runs[key];
    }

    const HostRun* TryOwnKernel() override {
        return ownSignature ? &(runs["own kernel"] = RunProbe(ownKernel, {})) : nullptr;
    }

private:
    void Fail(FileReport& report, const std::string& stage, const std::string& message) const {
        std::erase_if(report.checks, [&](const CheckResult& check) { return check.name == stage; });
        report.checks.push_back({stage, {Verdict::Failed, message + caveat}});
    }

    HostRun RunProbe(const Path& kernel, std::vector<std::string> command) {
        // Values that differ from each other and from 0, so that arguments in the wrong order show.
        command.insert(command.begin(), {program.string(), kernel.string(), "--events", (folder / "events").string(),
                                         "--seed", "7", "--count", "4099"});
        if (!options.device.choice.empty())
            command.insert(command.end(), {"--device", options.device.choice});
        std::error_code ignored;
        std::filesystem::remove(folder / "events", ignored);
        const platform::Ending ending = platform::RunProgram(command, options.timeout, {}, folder / "errors");
        errors = EndOfFile(folder / "errors");

        HostRun run = {Event::DecodeAll(IsFile(folder / "events") ? ReadBytes(folder / "events", 1 << 30) : "")};
        run.overflowed = errors.find(overflowMark) != std::string::npos;
        if (const Event* stop = run.Last(Event::Stops))
            run.stop = *stop;
        else if (run.Last(Event::Ends) == nullptr)
            run.stop = ExplainEnd(ending, errors, options.timeout);
        return run;
    }

    /// The program ended before the class was made. All that came before is ours and the driver's, but for its globals.
    [[noreturn]] void RejectStart(const HostRun& run) const {
        if (const std::size_t at = errors.find("error: "); at != std::string::npos)
            throw DeviceError(std::string(Trim(std::string_view(errors).substr(at + 7, 2000))));
        if (!IsFile(folder / "events") && options.program.empty())
            throw InputError(
                "the program ends before main() begins, so the constructor of a global variable has failed: " +
                run.stop.value_or(Event()).Text("message"));
        throw DeviceError(
            options.program.empty()
                ? "a kernel that is known to be right was not built in time; raise --timeout, or try another --device"
                : options.program +
                      " did not run the class; it must be built from the project that `gpgpu new --host` writes");
    }

    /// The student's host code is written for their own kernel, whose arguments may be fewer or in another order.
    void ChooseSignature() {
        std::vector<Parameter> declared;
        const HostRun run = IsFile(ownKernel) ? RunProbe(ownKernel, {"--signature"}) : HostRun();
        for (const Event* event : run.All(Event::Declares))
            declared.push_back({event->Text("name"), event->Text("type"), event->Number("const") != 0});
        signature = AsOffered(declared, lab, course);
        ownSignature = !signature.empty();
        signatureSource = ownSignature ? "your " + lab.solution : "the starter's " + lab.solution;
        if (ownSignature)
            return;
        if (IsFile(ownKernel))
            caveat = fmt::format(
                "\nYour {} {}, so the class ran with the arguments of the starter's.", lab.solution,
                declared.empty()
                    ? "does not compile"
                    : "lacks a buffer that the lab needs, or has an argument of a type that it does not know");
        for (const Offer& offer : course.offers)
            signature.push_back({offer.name, offer.types.front()});
    }

    /// The handout warns of this. A megabyte runs here, and is all the stack that Windows gives.
    Verdict CheckStack() {
        constexpr double windowsStack = 1 << 20;
        const HostRun& run = DryRun();
        double used = 0;
        for (const Event& event : run.events)
            used = std::max(used, event.Number("stack"));
        if (!run.overflowed && used < windowsStack)
            return {Verdict::Passed, "no huge array lies on it"};
        const std::string line = build.LineOfLargeArray();
        if (run.overflowed && line.empty())
            throw HostFailure("the stack overflowed. Either a function calls itself without end, or a huge array is a "
                              "local variable and should be a std::vector.",
                              &run.stop.value());
        Reject(run.overflowed ? "the stack overflowed"
                              : fmt::format("the class puts {:.1f} MB on the stack, and Windows gives a program 1 MB",
                                            used / windowsStack),
               "An array that is a local variable lies on the stack: make it a std::vector, which keeps its elements "
               "on the heap." +
                   (line.empty() ? "" : '\n' + line));
    }

    Verdict CheckCleanRun() {
        const HostRun& run = Try();
        run.RejectIfStopped();
        Verdict verdict = {Verdict::Passed, "no call fails, and nothing piles up"};
        for (const Event* finding : run.All(Event::Finds)) {
            if (finding->Number("early") != 0) // it may have been withdrawn since
                continue;
            if (finding->Number("severity") == static_cast<double>(trace::Severity::Error) ||
                finding->Text("kind") == "leak")
                run.RejectFinding(finding->Text("kind"));
            if (verdict.status == Verdict::Passed)
                verdict = {Verdict::Remark, finding->Text("message")};
        }
        return verdict;
    }

    const Lab& lab;
    const CheckOptions& options;
    ScratchFolder folder{"check"};
    HostBuild build;
    HostCourse course;
    Path ownKernel;
    bool ownSignature = false;
    std::string caveat; ///< for a failure, if the student's own kernel could not be followed
    Path program;
    std::map<std::string, HostRun> runs;
    std::string errors; ///< the end of what the latest run printed
};

} // namespace

bool IsHostFile(const Path& path) {
    return Extension(path) == ".cpp" || Extension(path) == ".cc" || Extension(path) == ".cxx";
}

bool IsKernelText(const std::string& text) {
    const KernelSource code = {"", text};
    return !KernelsDeclaredIn(text).empty() && !code.Mentions("Run") && !code.Mentions("main");
}

FileReport CheckAnyFile(const std::string& file, const CheckOptions& options) {
    bool isClass = IsHostFile(file);
    try {
        isClass = isClass && !IsKernelText(ReadText(ResolveInputPath(file), mostSourceBytes));
    } catch (const InputError&) { // its check says so
    }
    return isClass ? CheckHostFile(file, options) : CheckFile(file, options);
}

bool IsLabsHostFile(const Path& path) {
    const auto isForUs = [](const Path& file) {
        try {
            return IsFile(file) && ReadText(file, mostSourceBytes).find("gpgpu/GpuApplication.h") != std::string::npos;
        } catch (const InputError&) {
            return false;
        }
    };
    return std::any_of(Labs().begin(), Labs().end(),
                       [&](const Lab& lab) { return path.filename() == lab.hostClass + ".cpp"; }) &&
           (isForUs(path) || isForUs(Path(path).replace_extension(".h")));
}

std::vector<Path> HostFilesToWatch(const std::string& file) {
    const Path path = ResolveInputPath(file);
    std::vector<Path> files = {path, Path(path).replace_extension(".h")};
    for (const Lab& lab : Labs())
        if (path.stem() == lab.hostClass)
            files.emplace_back(path.parent_path() / lab.solution);
    return files;
}

FileReport CheckHostFile(const std::string& file, const CheckOptions& options) {
    FileReport report{file};
    try {
        const std::string text = ReadText(ResolveInputPath(file), mostSourceBytes);
        const Lab& lab = LabOfClass(file, text, options.choice.lab);
        report.lab = lab.name;
        // PoCL would otherwise compile again for each shape of work-group.
        platform::SetEnvironment("POCL_WORK_GROUP_SPECIALIZATION", "0");
        HostExamination(file, text, lab, options).Run(report);
    } catch (const InputError& error) {
        report.checks = {{buildStage, {Verdict::Failed, error.what()}}};
    } catch (const CannotBuild& error) {
        report.checks = {{buildStage, {Verdict::Unchecked, error.what()}}};
    } catch (const DeviceError& error) {
        throw DeviceError(fmt::format("{} was not checked: {}", file, error.what()));
    }
    return report;
}

} // namespace gpgpu
