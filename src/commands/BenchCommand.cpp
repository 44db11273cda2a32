#include "commands/Commands.h"

#include "base/Strings.h"
#include "bench/BenchReport.h"
#include "cli/CommonOptions.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "host/Workbench.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <thread>
#include <vector>

namespace gpgpu {

int BenchCommand(const Arguments& arguments) {
    const std::vector<Experiment> experiments = {{"kernels", PlainAgainstTuned},
                                                 {"schedulers", Schedulers},
                                                 {"dimensions", CostAgainstDimension},
                                                 {"particles", ParticlesAgainstCount},
                                                 {"groups", WorkGroupSizes},
                                                 {"store", StoreLimit},
                                                 {"ladders", Ladders}};
    std::vector<std::string> names(experiments.size());
    std::transform(experiments.begin(), experiments.end(), names.begin(),
                   [](const Experiment& experiment) { return experiment.name; });

    Flags flags("gpgpu bench", "Compare kernels, devices and schedulers on this machine, in about two minutes.",
                "Examples:\n  gpgpu bench\n  gpgpu bench --only groups -o groups.html");
    DeviceOptions device;
    std::vector<std::string> outputs;
    std::string only;
    BenchReport report;
    bool json = false;
    device.Declare(flags);
    flags.Switch("--full", "The whole sweep: full sizes, more thread counts, longer runs", report.full);
    flags.Choice("--only", names, "Just this experiment", only);
    flags.Value("-o,--output", "FILE",
                "A .html, .json or .csv report; may be repeated (default: all three as gpgpu-bench.*)",
                [&](const std::string& path) { outputs.push_back(path); });
    flags.Switch("--json", "Print the JSON report; the tables go to standard error", json);
    if (!flags.Parse(arguments))
        return Done;
    if (json)
        ReserveStandardOutput();
    if (outputs.empty())
        outputs = {"gpgpu-bench.html", "gpgpu-bench.json", "gpgpu-bench.csv"};
    for (const std::string& path : outputs) {
        CheckExtension(path, {".html", ".json", ".csv"});
        CheckWritable(path);
    }

    const BenchSettings settings{PickDevice(device.choice, device.lanes), report.full};
    NotePassedOver();
    for (const Device& known : UsableDevices())
        report.machine.push_back(
            fmt::format("OpenCL device {}: {} ({}, {} compute units, {}){}", known.index, known.name, known.type,
                        known.computeUnits, known.platform,
                        known.index == settings.device.index ? ", which the experiments use" : ""));
    report.machine.push_back(fmt::format("Host: {} hardware threads", std::thread::hardware_concurrency()));
    Say(Join(report.machine, "\n"));
    for (const Experiment& experiment : experiments) {
        if (!only.empty() && only != experiment.name)
            continue;
        Note("measuring " + experiment.name);
        for (const Chart& chart : experiment.run(settings)) {
            Say(AsText(chart));
            report.charts.emplace_back(experiment.name, chart);
        }
    }
    for (const std::string& path : outputs)
        WriteFile(path, Extension(path) == ".html"  ? report.AsHtml()
                        : Extension(path) == ".csv" ? report.AsCsv()
                                                    : report.AsJson().Text());
    Say("\nWrote " + Join(outputs));
    if (json)
        report.AsJson().Print();
    return Done;
}

} // namespace gpgpu
