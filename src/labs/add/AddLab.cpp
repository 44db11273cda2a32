#include "labs/add/AddLab.h"

#include "base/Random.h"
#include "cli/Console.h"
#include "harness/Elements.h"
#include "labs/add/AdditionResult.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace gpgpu {
namespace {

/// The class only moves its ints about, so they may as well be the bits of any other type. Zeros fill up to `count`.
std::vector<int> AsWords(const std::vector<double>& values, const trace::Type& element, std::size_t count) {
    std::vector<int> words(DivideUp(count * element.scalarBytes, sizeof(int)));
    Encode(values, element.scalar, words.data());
    return words;
}

} // namespace

void AddLab::DeclareFlags(Flags& flags) {
    flags.Number("--count", "Elements in each vector (default 1048576)", count, {1, 1 << 27});
    flags.Number("--group", "Work-items in a group, if the device allows (default 256)", wantedGroup, {1, 16384});
}

trace::Type AddLab::ElementOf(const std::string& role) const {
    return FindRole(Kernel().slots, Declares(role) ? role : "C")->Element();
}

void AddLab::Setup() {
    const bool isNew = Adapt(lesson, Offers(), [this](const trace::Launch&) { Launch(); });
    if (!Declares("C") || (!Declares("A") && !Declares("B")))
        throw InputError(entry + " must declare three vectors, A, B and C, such as `global const int* A`");
    if (isNew)
        shape = MeasureShape();

    // A kernel that does not know the count cannot stop at it, so its groups must divide it.
    const std::size_t required = Kernel().RequiredGroup()[0];
    padded =
        RoundUp(count, std::max(shape.perItem, shape.perCount) * (required != 0 && !Declares("count") ? required : 1));
    group = required != 0 ? required : GroupSize(Kernel(), device, wantedGroup);
    while (!Declares("count") && padded / shape.perItem % group != 0)
        group--;

    CheckFits(device, padded, std::max<std::size_t>(ElementOf("C").scalarBytes, 4), 3, "elements");
    MakeInputs();
    lesson.count = static_cast<cl_uint>(padded / shape.perCount);
    lesson.a = AsWords(a, ElementOf("A"), padded);
    lesson.b = AsWords(b, ElementOf("B"), padded);
    lesson.c = AsWords({}, ElementOf("C"), padded);
    adapter([&] {
        lesson.Allocate();
        lesson.SetArguments();
    });
}

void AddLab::SetupSmall(const Flags& flags) {
    if (!flags.Given("--count"))
        count = 4096;
    Setup();
}

/// Two noisy waves, which are easy to tell apart in the window. Sixteenths add exactly, even as floats.
void AddLab::MakeInputs() {
    const std::array types = {ElementOf("A"), ElementOf("B"), ElementOf("C")};
    const auto any = [&](const auto& holds) { return std::any_of(types.begin(), types.end(), holds); };
    const bool whole = any([](const trace::Type& type) { return type.scalar != "float" && type.scalar != "double"; });
    const bool bytes = any([](const trace::Type& type) { return type.scalarBytes == 1; });
    const double unit = whole ? 1 : 1.0 / 16;
    const double size = bytes ? 1.0 / 256 : 1;
    const double offset =
        any([](const trace::Type& type) { return type.scalar[0] == 'u'; }) ? std::round(10000 * size) : 0;
    unwritten = types[2].scalarBytes == 1 ? 125 : types[2].scalarBytes == 2 ? 32000 : 16000000;

    Random random(seed);
    const auto wave = [&](double height, double angle) {
        return offset + unit * std::round(size * (height * std::sin(angle) + random.Uniform(-300, 300)) / unit);
    };
    a.resize(count);
    b.resize(count);
    for (std::size_t i = 0; i < count; i++) {
        const double along = static_cast<double>(i) / static_cast<double>(count);
        a[i] = wave(6000, 1 + 7 * along);
        b[i] = wave(2500, 2 + 40 * along);
    }
}

void AddLab::Launch() {
    adapter.kernel.Commit(group);
    queue.enqueueNDRangeKernel(adapter.kernel, cl::NullRange, cl::NDRange(RoundUp(padded / shape.perItem, group)),
                               cl::NDRange(group));
}

Timings AddLab::Compute() {
    c.assign(count, unwritten);
    lesson.c = AsWords(!Declares("A") ? a : !Declares("B") ? b : c, ElementOf("C"), padded);
    queue.enqueueWriteBuffer(lesson.bufferC, CL_TRUE, 0, lesson.c.size() * sizeof(int), lesson.c.data());

    Timings times;
    Stopwatch stopwatch;
    lesson.Upload();
    times.upload = stopwatch.Lap();
    adapter([&] { lesson.Launch(); });
    queue.finish(); // a launch only queues the work
    times.kernel = stopwatch.Lap();
    lesson.ReadBack();
    times.download = stopwatch.Lap();
    Decode(lesson.c.data(), ElementOf("C").scalar, c);
    return times;
}

bool AddLab::ChangedInputs() const {
    const auto differs = [&](const cl::Buffer& buffer, const std::vector<int>& uploaded) {
        std::vector<int> words(uploaded.size());
        queue.enqueueReadBuffer(buffer, CL_TRUE, 0, words.size() * sizeof(int), words.data());
        return words != uploaded;
    };
    return differs(lesson.bufferA, lesson.a) || differs(lesson.bufferB, lesson.b);
}

double AddLab::AsStored(double value) const {
    std::array<char, sizeof value> bytes{};
    Encode({&value, 1}, ElementOf("C").scalar, bytes.data());
    Decode(bytes.data(), ElementOf("C").scalar, {&value, 1});
    return value;
}

void AddLab::Verify() const {
    for (std::size_t i = 0; i < count; i++)
        if (c[i] != a[i] + b[i])
            throw WrongResult(fmt::format("C[{}] should be {} + {} = {}, and {}", i, a[i], b[i], a[i] + b[i],
                                          c[i] == unwritten ? "was never written" : fmt::format("is {}", c[i])));
}

void AddLab::Summarize(Json& report) const {
    Say(fmt::format("All {} sums are right; the last is {} + {} = {}", count, a.back(), b.back(), c.back()));
    report.Add({{"lab", "add"}, {"count", count}, {"verified", true}});
}

void AddLab::Save(const std::string& path) const {
    AdditionResult{a, b, c}.Save(path);
}

void AddLab::Show(Window& window) const {
    AdditionResult{a, b, c}.Show(window);
}

bool AddLab::Update(Window& window) {
    window.GetPanel().Text("A is blue, B is cyan, and C is white.");
    auto wanted = static_cast<float>(count);
    const bool reset = window.GetInput().Pressed('R');
    if (!window.GetPanel().Slider("count", wanted, 1, 1 << 22) && !reset)
        return false;
    count = reset ? countAtStart : static_cast<std::size_t>(wanted);
    Refresh();
    Verify();
    return true;
}

} // namespace gpgpu
