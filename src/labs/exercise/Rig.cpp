#include "labs/exercise/Rig.h"

#include "base/Strings.h"
#include "compute/Program.h"
#include "harness/Elements.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace gpgpu {
namespace {

using course::Argument;

cl::NDRange AsRange(const std::vector<std::size_t>& sides) {
    return sides.size() == 1   ? cl::NDRange(sides[0])
           : sides.size() == 2 ? cl::NDRange(sides[0], sides[1])
                               : cl::NDRange(sides[0], sides[1], sides[2]);
}

/// All that a kernel may take. A size is a number like any other.
std::vector<Argument> OfferedBy(const course::Exercise& exercise) {
    std::vector<Argument> offered = exercise.arguments;
    for (const course::Size& size : exercise.sizes)
        offered.push_back({.name = size.name, .scalar = "int"});
    if (exercise.passes.text != "1")
        offered.push_back({.name = course::passArgument, .scalar = "int"});
    return offered;
}

std::string DeclarationOf(const Argument& argument) {
    return argument.IsNumber() ? fmt::format("const {} {}", argument.scalar, argument.name)
                               : fmt::format("{} {}* {}",
                                             argument.use == Argument::Local   ? "local"
                                             : argument.use == Argument::Input ? "global const"
                                                                               : "global",
                                             argument.Type(), argument.name);
}

/// An array may be taken in vectors of any width, or through a typedef. A whole number may have either sign.
bool FitsType(const Parameter& parameter, const Argument& argument) {
    const Slot slot = {parameter};
    const trace::Type type = slot.Element();
    if (slot.IsNumber() != argument.IsNumber() || slot.IsLocal() != (argument.use == Argument::Local))
        return false;
    if (argument.IsNumber())
        return type.name == argument.scalar || type.name == 'u' + argument.scalar || 'u' + type.name == argument.scalar;
    return type.scalar.empty() || type.scalar == argument.scalar;
}

} // namespace

Rig::Rig(const course::Exercise& exercise, course::Case given, Device device, cl::CommandQueue queue,
         std::size_t guardWords)
    : chosen(std::move(given)), exercise(&exercise), device(std::move(device)), queue(std::move(queue)),
      guardWords(guardWords) {
    for (const Argument& array : exercise.arguments)
        CheckFits(this->device, chosen.ExtentOf(array).Scalars(), array.ScalarBytes(), 3, "values");
    for (const auto& [name, values] : course::StartOf(exercise, chosen)) {
        const Argument& array = *exercise.Find(name);
        start[name].resize(values.size() * array.ScalarBytes());
        Encode(values, array.scalar, start[name].data());
    }
}

Rig::Step Rig::StepFor(const cl::Program& program, const std::string& name, const Binds& binds) const {
    const std::vector<std::string> kernels = KernelNames(program);
    if (std::count(kernels.begin(), kernels.end(), name) == 0)
        throw InputError(fmt::format("the file has no `kernel void {}`, which {} launches{} Its kernels are: {}", name,
                                     exercise->name,
                                     DidYouMean(name, kernels).empty() ? "." : DidYouMean(name, kernels),
                                     kernels.empty() ? "none" : Join(kernels)));
    Step step = {cl::Kernel(program, name.c_str()), {}, {1}, {1}};
    const std::vector<Argument> offered = OfferedBy(*exercise);
    std::vector<std::string> names(offered.size());
    std::transform(offered.begin(), offered.end(), names.begin(), [](const Argument& one) { return one.name; });
    for (const Parameter& parameter : ParametersOf(step.kernel)) {
        if (parameter.name.empty())
            throw DeviceError("this driver does not tell the names of a kernel's arguments; try another --device");
        const std::string wanted = binds.contains(parameter.name) ? binds.at(parameter.name) : parameter.name;
        auto found = std::find(names.begin(), names.end(), wanted);
        if (found == names.end())
            found = std::find_if(names.begin(), names.end(),
                                 [&](const std::string& known) { return FoldName(known) == FoldName(wanted); });
        if (found == names.end())
            throw InputError(fmt::format("`{}` takes `{}`, and the exercise has no such argument{}\nA kernel may take "
                                         "any of these, in any order: {}",
                                         name, wanted, DidYouMean(wanted, names), Join(names)));
        if (const Argument& argument = offered[found - names.begin()]; !FitsType(parameter, argument))
            throw InputError(fmt::format("`{}` takes `{}` as {}; declare it as `{}`", name, parameter.name,
                                         parameter.type, DeclarationOf(argument)));
        step.arguments.push_back(*found);
    }
    return step;
}

void Rig::UseAnswer(const cl::Program& program, const Binds& binds) {
    steps.clear();
    isAlone = false;
    for (const course::Launch& launch : exercise->launches) {
        Step& step = steps.emplace_back(StepFor(program, launch.kernel, binds));
        step.items = chosen.ItemsOf(launch);
        step.group = chosen.GroupOf(launch);
        const auto required = step.kernel.getWorkGroupInfo<CL_KERNEL_COMPILE_WORK_GROUP_SIZE>(device.handle);
        if (required[0] != 0 && !std::equal(step.group.begin(), step.group.end(), required.begin()))
            throw InputError(fmt::format("`{}` asks for other groups than the exercise's; take out its "
                                         "reqd_work_group_size",
                                         launch.kernel));
        // PoCL would end the whole program.
        if (const cl_ulong bytes = step.kernel.getWorkGroupInfo<CL_KERNEL_LOCAL_MEM_SIZE>(device.handle);
            bytes > device.handle.getInfo<CL_DEVICE_LOCAL_MEM_SIZE>())
            throw InputError(fmt::format("`{}` has {} of local memory, which is more than this device has; make its "
                                         "arrays smaller",
                                         launch.kernel, DescribeBytes(static_cast<double>(bytes))));
    }
}

void Rig::UseAlone(const cl::Program& program, const std::string& kernel) {
    steps = {StepFor(program, kernel, {})};
    isAlone = true;
}

void Rig::Allocate() {
    const cl::Context context = queue.getInfo<CL_QUEUE_CONTEXT>();
    for (const auto& [name, bytes] : start)
        buffers[name] = guardWords > 0 ? guards.Allocate(context, queue, name, bytes.size(), guardWords)
                                       : cl::Buffer(context, CL_MEM_READ_WRITE, bytes.size());
}

void Rig::Upload() {
    for (const auto& [name, bytes] : start)
        queue.enqueueWriteBuffer(buffers.at(name), CL_TRUE, 0, bytes.size(), bytes.data());
}

void Rig::SetArguments(Step& step, cl_int pass) const {
    for (cl_uint i = 0; i < step.arguments.size(); i++) {
        const std::string& name = step.arguments[i];
        const Argument* argument = exercise->Find(name);
        if (argument == nullptr) {
            step.kernel.setArg(i, name == course::passArgument ? pass : static_cast<cl_int>(chosen.values.at(name)));
        } else if (argument->IsNumber()) {
            cl_uint bytes = 0;
            Encode({&chosen.values.at(name), 1}, argument->scalar, &bytes);
            step.kernel.setArg(i, argument->ScalarBytes(), &bytes);
        } else if (argument->use == Argument::Local) {
            step.kernel.setArg(i, cl::Local(chosen.ExtentOf(*argument).Scalars() * argument->ScalarBytes()));
        } else {
            step.kernel.setArg(i, buffers.at(name));
        }
    }
}

/// Some drivers take larger groups than they report for a kernel, so it is tried.
void Rig::Enqueue(const Step& step) const {
    try {
        queue.enqueueNDRangeKernel(step.kernel, cl::NullRange, AsRange(step.items), AsRange(step.group));
    } catch (const cl::Error& error) {
        if (error.err() != CL_INVALID_WORK_GROUP_SIZE && error.err() != CL_INVALID_WORK_ITEM_SIZE)
            throw;
        throw DeviceError(fmt::format(
            "{} has groups of {}, and {} allows only {}; try another device from `gpgpu devices`", exercise->name,
            std::accumulate(step.group.begin(), step.group.end(), std::size_t(1), std::multiplies()), device.name,
            LargestGroup(step.kernel, device)));
    }
}

void Rig::Launch() {
    const auto passes = isAlone ? 1 : static_cast<cl_int>(exercise->passes.Whole(chosen.values, 0, 1e6));
    for (cl_int pass = 0; pass < passes; pass++) {
        for (Step& step : steps) {
            SetArguments(step, pass);
            Enqueue(step);
        }
        for (std::size_t i = 0; i < exercise->swaps.size() && !isAlone; i++)
            std::swap(buffers.at(exercise->swaps[i].first), buffers.at(exercise->swaps[i].second));
        if (pass % 256 == 255) // a driver keeps all that is queued in memory
            queue.finish();
    }
    queue.finish();
}

course::Results Rig::Run() {
    Allocate();
    Upload();
    Launch();
    course::Results results = Results();
    buffers.clear();
    guards = {};
    return results;
}

void Rig::KeepAsStart() {
    for (auto& [name, bytes] : start)
        bytes = Download(name);
}

std::vector<char> Rig::Download(const std::string& array) const {
    std::vector<char> bytes(start.at(array).size());
    queue.enqueueReadBuffer(buffers.at(array), CL_TRUE, 0, bytes.size(), bytes.data());
    return bytes;
}

std::vector<double> Rig::Decoded(const std::string& array, const std::vector<char>& bytes) const {
    std::vector<double> values(bytes.size() / exercise->Find(array)->ScalarBytes());
    Decode(bytes.data(), exercise->Find(array)->scalar, values);
    return values;
}

course::Results Rig::Results() const {
    course::Results results;
    for (const auto& [name, bytes] : start)
        if (const Argument::Use use = exercise->Find(name)->use; use == Argument::Output)
            results.outputs[name] = Read(name);
        else if (use == Argument::Input && Download(name) != bytes)
            results.harm = "changed its input " + name;
    for (const Overrun& overrun : guards.FindOverruns(queue)) {
        std::string name = overrun.buffer; // a buffer that is swapped goes by both names
        for (const auto& [first, second] : exercise->swaps)
            name = name == first || name == second ? fmt::format("{} or {}", first, second) : name;
        results.harm = "wrote past the end of " + name;
    }
    return results;
}

} // namespace gpgpu
