#include "commands/Commands.h"

#include "cli/Console.h"
#include "commands/LabSetup.h"

#include <string>
#include <utility>

namespace gpgpu {
namespace {

constexpr const char* overview = R"(An OpenCL teaching lab and noise engine.

  gpgpu KERNEL.cl [options]     run the lab or the exercise whose kernel the file defines
  gpgpu devices                 list platforms and devices
  gpgpu new DIR                 write starters: --all for the whole course, --host for host code
  gpgpu exercises               list the course, with what passes and what is next
  gpgpu hint                    give one more hint for the exercise at hand
  gpgpu check FILE...           say whether a kernel or a host class is right, and if not, why
  gpgpu mark FOLDER -o FILE     mark a class's hand-ins, with feedback for each student
  gpgpu trace -- PROGRAM...     say what is wrong with any OpenCL program's host code
  gpgpu profile KERNEL.cl       count what a GPU would make of it; also -- PROGRAM...
  gpgpu noise RECIPE [options]  generate noise
  gpgpu bench                   compare kernels, devices and schedulers
  gpgpu --version

Each command has a --help of its own. This one is for running a lab.)";

constexpr const char* labExamples = R"(Examples:
  gpgpu Addition.cl --count 1000 --headless
  gpgpu PerlinNoise.cl --size 1024x512 --improved -o terrain.png
  gpgpu ParticleSystemTuned.cl --particles 5000 --seconds 1 --headless -o splash.png -o splash.csv
  gpgpu --exercise mandelbrot --set limit=200 --headless -o set.png

In the window, R resets, S saves a PNG, H shows or hides the other keys, and Esc quits.
Exit status: 0 done; 1 a kernel's result is wrong; 2 bad usage or input, or a kernel that does not
compile; 3 no device, or a device or a write failed.)";

} // namespace

int LabCommand(const Arguments& arguments) {
    Flags flags("gpgpu", overview, labExamples);
    std::string path;
    CommonOptions options;
    LabSetup lab;
    bool noGuards = false;
    flags.Positional("KERNEL.cl",
                     "A kernel file, or the name of a shipped one. Without it, --exercise runs its solution", path);
    options.Declare(flags);
    flags.Switch("--no-guards", "No guard zones after the buffers, for running under Oclgrind", noGuards);
    lab.Declare(flags);
    if (!flags.Parse(arguments))
        return Done;
    if (path.empty() && !lab.NamesExercise())
        throw InputError("name a kernel file, as in `gpgpu PerlinNoise.cl`; `gpgpu --help` has the rest");
    if (options.json)
        ReserveStandardOutput();

    KernelSource source = lab.Load(path);
    Harness& application = lab.Choose(source, flags, path);
    application.seed = options.seed;
    application.guardBuffers = !noGuards;
    lab.Open(application, PickAndSay(options.device), std::move(source));
    application.Run(options);
    return Done;
}

} // namespace gpgpu
