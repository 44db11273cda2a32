#include "labs/GpuSimpleAdd.h"

#include "base/Random.h"
#include "cli/Console.h"
#include "labs/AdditionResult.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

const std::vector<std::string> vectorTypes = {"int*", "float*", "uint*", "double*"};
const std::vector<Offer> addOffers = {
    {"A", vectorTypes}, {"B", vectorTypes}, {"C", vectorTypes}, {"count", {"int", "uint", "long", "ulong"}}};

/// A kernel from a tutorial has names of its own, so its arguments get ours by their roles. The output is the only
/// vector that is not const, or else the one called C or out-something, or else the last.
std::vector<Parameter> NamedByRole(std::vector<Parameter> parameters) {
    std::vector<Parameter*> vectors;
    for (Parameter& parameter : parameters)
        if (parameter.type.ends_with('*'))
            vectors.push_back(&parameter);
        else if (!parameter.name.empty())
            parameter.name = "count";
    const auto rank = [](const Parameter* vector) {
        const std::string& name = vector->name;
        return std::pair(!vector->readOnly,
                         name == "c" || name == "C" || name.starts_with("out") || name.starts_with("res"));
    };
    std::stable_sort(vectors.begin(), vectors.end(), [&](auto* left, auto* right) { return rank(left) < rank(right); });
    for (std::size_t i = 0; i < 3 && vectors.size() == 3; i++)
        vectors[i]->name = addOffers[i].name;
    return parameters;
}

} // namespace

void GpuSimpleAdd::DeclareFlags(Flags& flags) {
    flags.Number("--count", "Elements in each vector (default 1048576)", count, {1, 1 << 27});
    flags.Number("--group", "Work-items in a group, if the device allows (default 256)", wantedGroup, {1, 16384});
}

void GpuSimpleAdd::Setup() {
    const cl::Kernel compiled = EntryKernel();
    kernel = NamedKernel(compiled, addOffers,
                         entry == "simple_add" ? ParametersOf(compiled) : NamedByRole(ParametersOf(compiled)));
    for (const char* name : {"A", "B", "C"})
        if (!kernel.Declares(name) || kernel.TypeOf(name) != kernel.TypeOf("A"))
            throw InputError(entry + " must declare three vectors, A, B and C: all int* or all float*");

    const std::size_t elementBytes = kernel.TypeOf("A") == "double*" ? 8 : 4;
    CheckFits(device, count, elementBytes, 3, "elements");
    bufferA = Allocate("A", count * elementBytes);
    bufferB = Allocate("B", count * elementBytes);
    bufferC = Allocate("C", count * elementBytes);

    kernel.Set("A", bufferA);
    kernel.Set("B", bufferB);
    kernel.Set("C", bufferC);
    if (kernel.Declares("count") && kernel.TypeOf("count").ends_with("long"))
        kernel.Set("count", static_cast<cl_ulong>(count));
    else
        kernel.Set("count", static_cast<cl_uint>(count));
    MakeInputs(!kernel.TypeOf("A").ends_with("int*"));
}

/// Two noisy waves, which are easy to tell apart in the window. Sixteenths add exactly, even as floats.
void GpuSimpleAdd::MakeInputs(bool fractions) {
    Random random(seed);
    const double unit = fractions ? 1.0 / 16 : 1;
    const double offset = kernel.TypeOf("A") == "uint*" ? 10000 : 0;
    const auto wave = [&](double height, double angle) {
        return offset + unit * std::round((height * std::sin(angle) + random.Uniform(-300, 300)) / unit);
    };
    a.resize(count);
    b.resize(count);
    for (std::size_t i = 0; i < count; i++) {
        const double along = static_cast<double>(i) / static_cast<double>(count);
        a[i] = wave(6000, 1 + 7 * along);
        b[i] = wave(2500, 2 + 40 * along);
    }
}

template <typename Element>
Timings GpuSimpleAdd::Add() {
    const std::vector<Element> hostA(a.begin(), a.end());
    const std::vector<Element> hostB(b.begin(), b.end());
    std::vector<Element> hostC(count, static_cast<Element>(unwritten));
    const std::size_t bytes = count * sizeof(Element);
    queue.enqueueWriteBuffer(bufferC, CL_TRUE, 0, bytes, hostC.data());

    Timings times;
    Stopwatch stopwatch;
    queue.enqueueWriteBuffer(bufferA, CL_TRUE, 0, bytes, hostA.data());
    queue.enqueueWriteBuffer(bufferB, CL_TRUE, 0, bytes, hostB.data());
    times.upload = stopwatch.Lap();

    // A kernel that knows the count can stop at it, so its launch is rounded up to whole groups of a good size. Any
    // other gets exactly one work-item for each element, in whatever groups the driver can make of that.
    const std::size_t group = GroupSize(kernel, device, wantedGroup);
    if (kernel.Declares("count"))
        queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(RoundUp(count, group)), cl::NDRange(group));
    else
        queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(count));
    queue.finish(); // a launch only queues the work
    times.kernel = stopwatch.Lap();

    queue.enqueueReadBuffer(bufferC, CL_TRUE, 0, bytes, hostC.data());
    times.download = stopwatch.Lap();
    c.assign(hostC.begin(), hostC.end());
    return times;
}

Timings GpuSimpleAdd::Compute() {
    const std::string& type = kernel.TypeOf("A");
    return type == "float*" ? Add<cl_float>() : type == "double*" ? Add<cl_double>() : Add<cl_int>();
}

void GpuSimpleAdd::Verify() const {
    for (std::size_t i = 0; i < count; i++)
        if (c[i] != a[i] + b[i])
            throw WrongResult(fmt::format("C[{}] should be {} + {} = {}, and {}", i, a[i], b[i], a[i] + b[i],
                                          c[i] == unwritten ? "was never written" : fmt::format("is {}", c[i])));
}

void GpuSimpleAdd::Summarize(Json& report) const {
    Say(fmt::format("All {} sums are right; the last is {} + {} = {}", count, a.back(), b.back(), c.back()));
    report.Add({{"lab", "add"}, {"count", count}, {"verified", true}});
}

void GpuSimpleAdd::Save(const std::string& path) const {
    AdditionResult{a, b, c}.Save(path);
}

void GpuSimpleAdd::Show(Window& window) const {
    AdditionResult{a, b, c}.Show(window);
}

bool GpuSimpleAdd::Update(Window& window) {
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
