// gpgpu::lab::Main(), the program around a student's classes.
#include <gpgpu/GpuApplication.h>

#include "base/Strings.h"
#include "cli/Console.h"
#include "host/Exit.h"
#include "host/Probe.h"
#include "host/Session.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* hostExamples = R"(Examples:
  build/lab PerlinNoise.cl
  build/lab ParticleSystem.cl --particles 2000
  build/lab ParticleSystem.cl --headless --steps 300 -o splash.png

In the window, R resets, S saves a PNG, H shows or hides the other keys, and Esc quits.
Exit status: 0 done; 1 the class or its kernel went wrong; 2 bad usage, or a kernel that does not
compile; 3 no device, or a device or a write failed.)";

const lab::HostClass& ClassFor(const KernelSource& source, const std::vector<lab::HostClass>& classes) {
    std::vector<std::string> kernels;
    for (const lab::HostClass& known : classes) {
        if (source.Mentions(known.kernel))
            return known;
        kernels.push_back(known.kernel);
    }
    throw InputError(fmt::format("this program has no class for {}. Name its kernel function one of {}", source.name,
                                 Join(kernels)));
}

int RunProgramOf(const std::vector<lab::HostClass>& classes, const Arguments& arguments) {
    Flags flags(platform::OwnExecutable().filename().string(), "Run a kernel file with your own host class.",
                hostExamples);
    std::string path;
    SessionOptions options;
    std::string eventFile;
    bool signature = false;
    flags.Positional("KERNEL.cl", "A kernel file, or the name of a shipped one", path);
    options.common.DeclareUntimed(flags);
    flags.Group(HeadingOf("add"));
    flags.Number("--count", "Elements in each vector (default 1048576)", options.count, {1, 1 << 27});
    flags.Group(HeadingOf("perlin"));
    options.perlin.Declare(flags);
    flags.Group(HeadingOf("particles"));
    options.liquid.Declare(flags, "1000");
    flags.Group(""); // how `gpgpu check` starts it
    flags.Text("--events", "", "", eventFile);
    flags.Switch("--signature", "", signature);
    if (!flags.Parse(arguments))
        return Done;
    if (path.empty())
        throw InputError("name a kernel file, such as PerlinNoise.cl; --help has the rest");

    KernelSource source = LoadKernelToRun(path);
    const lab::HostClass& hostClass = ClassFor(source, classes);
    if (!eventFile.empty()) {
        Probe probe(eventFile);
        probe.Open(PickDevice(options.common.device.choice, 0, Prefer::Cpu), std::move(source), hostClass.kernel);
        if (signature)
            probe.TellSignature();
        probe.settings = options.Settle();
        probe.Run(hostClass);
    }

    const std::map<std::string, std::string> labs = {
        {"simple_add", "add"}, {"perlin_noise_texture", "perlin"}, {"updateParticles", "particles"}};
    if (labs.contains(hostClass.kernel)) {
        options.lab = labs.at(hostClass.kernel);
        for (const auto& other : labs)
            RefuseFlagsOf(flags, other.second, path, options.lab);
    }
    const Device device = PickAndSay(options.common.device);
    Session session(std::move(options), hostClass);
    session.Open(device, std::move(source), hostClass.kernel);
    session.Run();
    return Done;
}

} // namespace

int lab::Main(int argc, char** argv, std::initializer_list<HostClass> classes) {
    return RunMain(argc, argv, [&](const Arguments& arguments) { return RunProgramOf(classes, arguments); });
}

} // namespace gpgpu
