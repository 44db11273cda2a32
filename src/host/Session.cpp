#include "host/Session.h"

#include "base/ErrorName.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "files/Npy.h"
#include "files/Png.h"
#include "host/Exit.h"
#include "host/SoftwareVbos.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <tuple>
#include <utility>

namespace gpgpu {
namespace {

constexpr const char* askTheChecker = "`gpgpu check` on the class's .cpp file can tell more";

/// False, after a note, if there is nothing at all: that is how a starter begins.
bool HasValues(const char* function, std::size_t values, int columns, int rows) {
    if (values == 0)
        Note(fmt::format("{} is given an empty vector, so there is nothing to see yet", function));
    else if (columns < 1 || rows < 1 || values < static_cast<std::size_t>(columns) * rows)
        throw WrongResult(fmt::format("{} is given {} values for {} x {} pixels; it needs one for each", function,
                                      values, columns, rows));
    return values > 0;
}

} // namespace

lab::Settings SessionOptions::Settle() {
    lab::Settings settings;
    settings.count = static_cast<cl_uint>(count);
    perlin.Apply(settings, common.seed);
    settings.nrParticles = static_cast<int>(liquid.particles.value_or(1000));
    liquid.physics = liquid.choices.For(settings.nrParticles);
    liquid.Apply(settings);
    return settings;
}

Session::Session(SessionOptions options, lab::HostClass hostClass)
    : options(std::move(options)), hostClass(std::move(hostClass)) {}

void Session::Run() {
    const CommonOptions& common = options.common;
    for (const std::string& path : common.outputs) {
        if (options.lab == "add")
            throw InputError("the vector addition only prints its result, so there is nothing for -o to write");
        CheckExtension(path, options.lab == "perlin" ? Arguments{".png", ".npy"} : Arguments{".csv", ".npy", ".png"});
        CheckWritable(path);
    }
    EntryKernel();
    if (options.lab == "add" && !common.screenshot.empty())
        throw InputError("the vector addition only prints its result, so there is nothing for --screenshot to save");
    if (options.lab != "add" && common.WantsWindow())
        window = Window::Open({"gpgpu: " + source.name, common.screenshot, !common.noPanel});
    if (!window)
        UseSoftwareVbos({[](const char*, const void*, std::size_t) {},
                         [](const char*, const std::string& why) { throw WrongResult(why); }});

    BecomeCurrent();
    platform::ExplainCrashes(
        "error: the program crashed. Either the class or the kernel went outside a vector or a buffer. Run `gpgpu "
        "check` on both files, or put `gpgpu trace --` before this command.\n",
        Wrong);
    platform::ExplainStackOverflow(
        "error: the stack overflowed. An array as large as a picture does not fit there: make it a "
        "std::vector. If there is none, a function calls itself without end.\n");
    if (window && common.screenshot.empty()) {
        RunInWindow();
    } else {
        RunClass();
        if (vbos)
            Say(fmt::format("{} particles after {} frames", ReadVbo((*vbos)[0]).size() / 2, stepsTaken));
        while (window && window->BeginFrame())
            window->EndFrame();
    }
    if (!failure.empty())
        throw WrongResult("the class did not run to its end");
    for (const std::string& path : common.outputs)
        Save(path);
}

void Session::RunClass() {
    settings = options.Settle();
    stepsTaken = 0;
    try {
        hostClass.create()->Run();
    } catch (const cl::Error& error) {
        throw WrongResult(fmt::format(
            "{} failed with {}.\nTo learn why, put `gpgpu trace --` before this command, or run `gpgpu check` "
            "on the class's .cpp file",
            error.what(), ErrorName(error.err())));
    } catch (const Error&) {
        throw;
    } catch (const std::exception& error) {
        throw WrongResult(error.what());
    }
}

void Session::RunInWindow() {
    loop.emplace(*window, watcher,
                 FrameWork{.describe =
                               [&](Panel& panel) {
                                   panel.Heading(entry);
                                   panel.Text(fmt::format("{}\nYour host code. Frame {:.1f} ms", device.name,
                                                          window->FrameMilliseconds()));
                               },
                           .files = [&] { return source.files; },
                           .reload = [&] { Reload(); },
                           .update = [&] { return Update(); },
                           .save = [&] { Save(picture ? pictureName : "particles.png"); }});
    while (!closed) {
        again = false;
        failure.clear();
        try {
            RunClass();
        } catch (const Error& error) { // the window stays, since saving the kernel may be the cure
            failure = error.what();
        }
        while (!again && !closed)
            closed = !loop->Next();
    }
}

/// If the new kernel does not build, the last good one goes on.
void Session::Reload() {
    source = LoadKernel(source.files.front().string());
    Build();
    Say("Rebuilt " + source.name);
    again = true;
    tuning = false;
}

bool Session::Update() {
    if (options.lab == "perlin") {
        const PerlinControls::Change change = options.perlin.Tune(*window, options.common.seed);
        if (change == PerlinControls::Change::Build)
            Build();
        if (change != PerlinControls::Change::None)
            again = tuning = true;
    }
    if (!failure.empty() && !again)
        throw WrongResult(failure);
    if (animated != nullptr) {
        options.liquid.Tune(*window, settings.nrParticles);
        options.liquid.Apply(*animated);
        animated->steps = static_cast<int>(options.liquid.StepsDue(*window));
        animated->reset = window->GetInput().Pressed('R');
    }
    return true;
}

bool Session::NextFrame(lab::GpuApplication& application) {
    if (const GLenum error = window ? glGetError() : GL_NO_ERROR; error != GL_NO_ERROR)
        throw WrongResult(
            fmt::format("OpenGL refused a call in this frame, with error {:#06x}; {}", error, askTheChecker));
    if (application.steps > 0)
        options.liquid.stepMilliseconds = sinceFrame.Milliseconds() / application.steps;
    application.steps = 0;
    application.reset = false;
    // One step in each frame, so that a class which takes no notice of `steps` gets as far as any other.
    if (!loop || options.liquid.steps) {
        application.steps = stepsTaken < options.liquid.steps.value_or(100) ? 1 : 0;
        stepsTaken += application.steps;
        if (!loop || application.steps > 0)
            return application.steps > 0;
    }
    // While the liquid is paused, the class waits here.
    animated = &application;
    while (!again && !closed && application.steps == 0 && !application.reset)
        closed = !loop->Next();
    animated = nullptr;
    sinceFrame.Lap();
    return !again && !closed;
}

void Session::ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest) {
    if (!HasValues("ShowTerrain", heights.size(), columns, rows))
        return;
    terrainShape = {static_cast<std::size_t>(rows), static_cast<std::size_t>(columns)};
    terrain.assign(heights.begin(), heights.begin() + std::ptrdiff_t{columns} * rows);
    if (!tuning)
        Say(fmt::format("{}x{} pixels from {} to {}", columns, rows, lowest, highest));
    const auto [least, most] = std::minmax_element(terrain.begin(), terrain.end());
    if (!tuning && (lowest != *least || highest != *most))
        Note(fmt::format("the values really run from {} to {}, so the kernel's or the class's part of the reduction is "
                         "not right yet",
                         *least, *most));
    if (!(highest > lowest)) // so that the terrain shows before the class finds its range
        std::tie(lowest, highest) = std::pair(*least, *most);
    if (window)
        options.perlin.ShowTerrain(*window, terrain, columns, rows, lowest, highest);
}

void Session::WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows) {
    if (!HasValues("WritePng", pixels.size(), columns, rows))
        return;
    CheckExtension(path, {".png"});
    picture.emplace(columns, rows, 1, std::vector<std::uint8_t>(pixels.begin(), pixels.end()));
    pictureName = path;
    const auto& named = options.common.outputs;
    if (!tuning && std::count(named.begin(), named.end(), path) == 0)
        Save(path);
}

std::array<GLuint, 2> Session::CreateVbos(std::span<const float> positions, std::span<const float> velocities) {
    if (positions.size() != velocities.size() || positions.size() % 2 != 0)
        throw WrongResult(fmt::format(
            "CreateVbos is given {} floats of positions and {} of velocities; each needs two for every particle",
            positions.size(), velocities.size()));
    if (positions.empty())
        Note("CreateVbos is given empty vectors, so there is nothing to see yet");
    if (!window)
        return vbos.emplace(MakeVbos(positions, velocities));
    window->Show(CloudOf(positions, velocities));
    return vbos.emplace(window->PointVbos());
}

void Session::Save(const std::string& path) const {
    if (vbos) {
        ParticleState state = {ReadVbo((*vbos)[0]), ReadVbo((*vbos)[1])};
        state.velocities.resize(state.positions.size());
        SaveParticles(path, state);
    } else if (Extension(path) == ".npy" && !terrain.empty()) {
        WriteNpy(path, {terrainShape[0], terrainShape[1]}, terrain);
    } else if (Extension(path) == ".png" && picture) {
        if (KeepsInsteadOfFlat(path, options.common.outputs, [&] { return IsOfOneShade(picture->pixels); }))
            return;
        gpgpu::WritePng(path, *picture);
    } else {
        throw WrongResult("there is nothing to save yet: the class has given nothing to " +
                          std::string(Extension(path) == ".png" ? "WritePng" : "ShowTerrain"));
    }
    Say("Wrote " + path);
}

} // namespace gpgpu
