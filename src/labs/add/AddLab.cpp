#include "labs/add/AddLab.h"

#include "base/Random.h"
#include "cli/Console.h"
#include "labs/add/AdditionResult.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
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

/// Calls `convert` with a value of the kernel's element type.
auto ForType(const std::string& type, const auto& convert) {
    return type == "float*" ? convert(0.0F) : type == "double*" ? convert(0.0) : convert(0);
}

/// The class only moves its ints about, so they may as well be the bits of floats or doubles.
std::vector<int> AsWords(const std::vector<double>& values, const std::string& type) {
    return ForType(type, [&]<typename Element>(Element) {
        const std::vector<Element> elements(values.begin(), values.end());
        std::vector<int> words(elements.size() * sizeof(Element) / sizeof(int));
        std::memcpy(words.data(), elements.data(), words.size() * sizeof(int));
        return words;
    });
}

std::vector<double> FromWords(const std::vector<int>& words, const std::string& type) {
    return ForType(type, [&]<typename Element>(Element) {
        std::vector<Element> elements(words.size() * sizeof(int) / sizeof(Element));
        std::memcpy(elements.data(), words.data(), words.size() * sizeof(int));
        return std::vector<double>(elements.begin(), elements.end());
    });
}

} // namespace

const std::vector<Offer>& AddLab::Offers() {
    return addOffers;
}

void AddLab::DeclareFlags(Flags& flags) {
    flags.Number("--count", "Elements in each vector (default 1048576)", count, {1, 1 << 27});
    flags.Number("--group", "Work-items in a group, if the device allows (default 256)", wantedGroup, {1, 16384});
}

void AddLab::Setup() {
    const cl::Kernel compiled = EntryKernel();
    const NamedKernel kernel(compiled, addOffers,
                             entry == "simple_add" ? ParametersOf(compiled) : NamedByRole(ParametersOf(compiled)));
    for (const char* name : {"A", "B", "C"})
        if (!kernel.Declares(name) || kernel.TypeOf(name) != kernel.TypeOf("A"))
            throw InputError(entry + " must declare three vectors, A, B and C: all int* or all float*");
    Adapt(lesson, kernel, addOffers, [this](const trace::Launch& asked) { Launch(asked); });

    const std::string& type = kernel.TypeOf("A");
    CheckFits(device, count, type == "double*" ? 8 : 4, 3, "elements");
    MakeInputs(!type.ends_with("int*"));
    lesson.count = static_cast<cl_uint>(count);
    lesson.groupSize = GroupSize(kernel, device, wantedGroup);
    lesson.a = AsWords(a, type);
    lesson.b = AsWords(b, type);
    lesson.c.resize(lesson.a.size());
    adapter([&] {
        lesson.Allocate();
        lesson.SetArguments();
    });
}

/// Two noisy waves, which are easy to tell apart in the window. Sixteenths add exactly, even as floats.
void AddLab::MakeInputs(bool fractions) {
    Random random(seed);
    const double unit = fractions ? 1.0 / 16 : 1;
    const double offset = adapter.kernel.TypeOf("A") == "uint*" ? 10000 : 0;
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

/// A kernel that does not know the count cannot stop at it. It gets exactly one work-item for each element, in whatever
/// groups the driver can make of that.
void AddLab::Launch(const trace::Launch& asked) {
    if (Declares("count"))
        queue.enqueueNDRangeKernel(adapter.kernel, cl::NullRange, cl::NDRange(asked.ItemCount()),
                                   cl::NDRange(asked.GroupSize()));
    else
        queue.enqueueNDRangeKernel(adapter.kernel, cl::NullRange, cl::NDRange(count));
}

Timings AddLab::Compute() {
    const std::string& type = adapter.kernel.TypeOf("A");
    c.assign(count, unwritten);
    lesson.c = AsWords(c, type);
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
    c = FromWords(lesson.c, type);
    return times;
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
