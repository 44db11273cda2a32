#include "noise/Evaluator.h"

#include "compute/Program.h"
#include "noise/KernelWriter.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::noise {
namespace {

constexpr std::size_t maxLaunchSamples = 1 << 24;
constexpr std::size_t maxLaunchPoints = 1 << 21;
constexpr std::size_t maxLaunchCorners = 1 << 30; // Windows resets a GPU that is busy for 2 s
constexpr std::size_t maxCachedKernels = 64;

struct GroupRange {
    float lowest, highest, trouble;
};

/// Callers of the library see no cl::Error.
auto Translated(const auto& work) {
    try {
        return work();
    } catch (const cl::Error& error) {
        throw DeviceError(Describe(error));
    }
}

class DeviceEvaluator final : public Evaluator {
public:
    explicit DeviceEvaluator(const GeneratorOptions& options)
        : device(PickDevice(options.device, options.lanes)), context(device.handle), queue(context, device.handle) {}

    void SetGraph(const Node& newGraph) override {
        prepared.clear();
        graph = newGraph;
        sources = std::max<std::size_t>(Summarize(graph).sources, 1);
    }

    Range Fill(const Grid& grid, std::uint64_t seed, std::span<float> values) override {
        return Translated([&] {
            Prepared& ready = Prepare(Hardware().For(grid));
            Range range = EmptyRange();
            ForEachPiece(grid, LaunchLimit(ready.shape), [&](const Grid& piece, std::size_t first) {
                Merge(range, Launch(ready, piece, seed, values.subspan(first, piece.Count())));
            });
            return range;
        });
    }

    Range Fill(std::span<const float> points, int dimensions, std::uint64_t seed, std::span<float> values) override {
        return FillPoints(points, Hardware().For(KernelShape::FloatPoints, dimensions), seed, values,
                          [&](std::span<const float> some) { return std::pair(Input(some), cl::Buffer()); });
    }

    /// A device has no doubles, so each coordinate travels as a whole number and the rest.
    Range Fill(std::span<const double> points, int dimensions, std::uint64_t seed, std::span<float> values) override {
        std::vector<float> rests;
        std::vector<cl_int> wholes;
        return FillPoints(points, Hardware().For(KernelShape::DoublePoints, dimensions), seed, values,
                          [&](std::span<const double> some) {
                              rests.resize(some.size());
                              wholes.resize(some.size());
                              for (std::size_t i = 0; i < some.size(); i++) {
                                  wholes[i] = static_cast<cl_int>(some[i]);
                                  rests[i] = static_cast<float>(some[i] - wholes[i]);
                              }
                              return std::pair(Input<float>(rests), Input<cl_int>(wholes));
                          });
    }

    std::string Description() const override { return device.name + " (" + device.platform + ")"; }
    KernelShape Hardware() const override {
        return {.lanes = device.lanes, .roomy = device.lanes > 1 && device.hasSimd};
    }

private:
    struct Prepared {
        KernelShape shape;
        KernelPlan plan;
        cl::Kernel kernel;
        std::size_t group;
    };

    cl::Kernel Build(const KernelPlan& plan) const {
        try {
            return {BuildProgram(context, device, {"the recipe's kernel", plan.Linked(), {}}, "-w"), "fill"};
        } catch (const InputError& error) { // the caller did not write it, and cannot mend it
            throw DeviceError(std::string(error.what()) +
                              "\nThe recipe is not at fault; try another device, or a host backend");
        }
    }

    Prepared& Prepare(const KernelShape& shape) {
        if (const auto found = prepared.find(shape); found != prepared.end())
            return found->second;
        KernelPlan plan = WriteKernel(graph, shape);
        if (kernels.size() >= maxCachedKernels)
            kernels.clear();
        cl::Kernel& kernel = kernels[plan.text];
        if (kernel() == nullptr)
            kernel = Build(plan);
        const std::size_t group = shape.lanes > 1 ? 1 : GroupSize(kernel, device, 128);
        return prepared[shape] = {shape, std::move(plan), kernel, group};
    }

    std::size_t LaunchLimit(const KernelShape& shape) const {
        const std::size_t corners = sources << shape.dimensions;
        const std::size_t most = shape.input == KernelShape::OnGrid ? maxLaunchSamples : maxLaunchPoints;
        const auto fitting = static_cast<std::size_t>(device.largestBuffer / sizeof(float) / shape.dimensions);
        return std::min({most, fitting, std::max<std::size_t>(maxLaunchCorners / corners, 4096)});
    }

    template <typename T>
    cl::Buffer Input(std::span<const T> values) const {
        const cl_mem_flags flags =
            CL_MEM_READ_ONLY | (device.sharesMemory ? CL_MEM_USE_HOST_PTR : CL_MEM_COPY_HOST_PTR);
        return {context, flags, values.size_bytes(), const_cast<T*>(values.data())};
    }

    template <typename Number>
    Range FillPoints(std::span<const Number> points, const KernelShape& shape, std::uint64_t seed,
                     std::span<float> values, const auto& upload) {
        return Translated([&] {
            Prepared& ready = Prepare(shape);
            Range range = EmptyRange();
            for (std::size_t first = 0; first < values.size(); first += LaunchLimit(shape)) {
                const std::size_t count = std::min(LaunchLimit(shape), values.size() - first);
                const auto [rests, wholes] = upload(points.subspan(first * shape.dimensions, count * shape.dimensions));
                Merge(range, Launch(ready, {}, seed, values.subspan(first, count), rests, wholes));
            }
            return range;
        });
    }

    Range Launch(Prepared& ready, const Grid& piece, std::uint64_t seed, std::span<float> values,
                 const cl::Buffer& points = {}, const cl::Buffer& wholes = {}) {
        const KernelPlan& plan = ready.plan;
        NumberTable table(ready.shape, plan.axes, plan.frameCount, piece, seed);
        for (const KernelPlan::Filler& filler : plan.fillers)
            filler(table);

        const std::size_t lanes = ready.shape.lanes;
        const bool list = ready.shape.IsList();
        const std::size_t items = list ? DivideUp(values.size(), lanes * plan.tileBlocks)
                                       : DivideUp(piece.size[0], lanes * plan.tileBlocks) *
                                             DivideUp(piece.size[1], plan.rows) *
                                             (values.size() / piece.size[0] / piece.size[1]);
        std::vector<GroupRange> groupRanges(DivideUp(items, ready.group));

        // A device that shares the host's memory writes straight into the caller's, and the read below copies nothing.
        const cl::Buffer output(context, CL_MEM_WRITE_ONLY | (device.sharesMemory ? CL_MEM_USE_HOST_PTR : 0),
                                values.size_bytes(), device.sharesMemory ? values.data() : nullptr);
        const cl::Buffer ranges(context, CL_MEM_WRITE_ONLY, groupRanges.size() * sizeof(GroupRange));
        const cl::Buffer numbers = Input<std::uint64_t>(table.words);
        cl::Kernel& kernel = ready.kernel;
        kernel.setArg(0, output);
        kernel.setArg(1, ranges);
        kernel.setArg(2, cl::Local(ready.group * sizeof(GroupRange)));
        kernel.setArg(3, numbers);
        kernel.setArg(4, static_cast<cl_uint>(list ? values.size() : items));
        if (list) { // not every driver takes a null buffer for an argument that goes unread
            kernel.setArg(5, points() != nullptr ? points : numbers);
            kernel.setArg(6, wholes() != nullptr ? wholes : numbers);
        }
        queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(RoundUp(items, ready.group)),
                                   cl::NDRange(ready.group));
        try {
            queue.enqueueReadBuffer(output, CL_FALSE, 0, values.size_bytes(), values.data());
            queue.enqueueReadBuffer(ranges, CL_TRUE, 0, groupRanges.size() * sizeof(GroupRange), groupRanges.data());
        } catch (const cl::Error&) {
            clFinish(queue()); // or the kernel would go on using memory that is about to be freed
            throw;
        }

        Range range = EmptyRange();
        for (const GroupRange& group : groupRanges)
            Merge(range, {group.lowest, group.highest, group.trouble == 0});
        return range;
    }

    Device device;
    cl::Context context;
    cl::CommandQueue queue;
    Node graph = 0.0;
    std::size_t sources = 1;
    std::map<KernelShape, Prepared> prepared;  ///< for the current graph
    std::map<std::string, cl::Kernel> kernels; ///< by their text, for any graph
};

} // namespace

std::unique_ptr<Evaluator> MakeDeviceEvaluator(const GeneratorOptions& options) {
    return Translated([&] { return std::make_unique<DeviceEvaluator>(options); });
}

bool HasDevice() {
    return !UsableDevices().empty();
}

} // namespace gpgpu::noise
