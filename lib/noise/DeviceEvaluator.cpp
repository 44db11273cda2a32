#include "noise/Evaluator.h"

#include "compute/Program.h"
#include "noise/KernelWriter.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace gpgpu::noise {
namespace {

constexpr std::size_t maxLaunchSamples = 1 << 24;
constexpr std::size_t maxLaunchPoints = 1 << 21;
constexpr std::size_t maxLaunchCorners = 1 << 30; // Windows resets a GPU that is busy for 2 s
constexpr std::size_t maxCachedKernels = 64;

constexpr std::size_t maxLaunchSide = 1 << 15;          // see item_number() in Block.cl
constexpr std::uint64_t maxChunkSpread = 2'100'000'000; // a sample's index in a launch is an int

/// What a launch reads besides its table.
struct Inputs {
    std::array<cl::Buffer, 2> buffers; ///< the points and their whole parts, or the chunks' origins
    std::int64_t reach = 0;            ///< the largest of those origins
};

/// The lowest corner of the first chunks, as many as lie near enough together for one launch; and their number.
std::pair<std::vector<std::int64_t>, std::size_t> NearChunks(std::span<const std::int64_t> origins, std::size_t axes) {
    std::vector<std::int64_t> lowest(origins.begin(), origins.begin() + static_cast<std::ptrdiff_t>(axes));
    std::vector<std::int64_t> highest = lowest;
    std::size_t count = 1;
    for (; count < origins.size() / axes; count++) {
        const std::span<const std::int64_t> next = origins.subspan(count * axes, axes);
        for (std::size_t a = 0; a < axes; a++)
            if (static_cast<std::uint64_t>(std::max(highest[a], next[a])) -
                    static_cast<std::uint64_t>(std::min(lowest[a], next[a])) >
                maxChunkSpread)
                return {lowest, count};
        for (std::size_t a = 0; a < axes; a++) {
            lowest[a] = std::min(lowest[a], next[a]);
            highest[a] = std::max(highest[a], next[a]);
        }
    }
    return {lowest, count};
}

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
        : device(PickDevice(options.device, options.lanes)), context(device.handle), queue(context, device.handle),
          // Two of AVX's registers for each value halve the work that a block's samples share.
          lanes(options.lanes == 0 && device.lanes == 8 ? 16 : device.lanes) {
        std::array<cl_int, maxAxes> zeros{};
        noOffset = cl::Buffer(context, CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, sizeof zeros, zeros.data());
    }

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
                Merge(range, Launch(ready, piece, seed, values.subspan(first, piece.Count()), {{noOffset}}));
            });
            return range;
        });
    }

    Range FillChunks(const Grid& chunk, std::span<const std::int64_t> origins, std::uint64_t seed,
                     std::span<float> values) override {
        const KernelShape shape = Hardware().For(chunk);
        const std::size_t axes = chunk.size.size();
        const std::size_t each = chunk.Count();
        if (shape.IsList() || each > LaunchLimit(shape))
            return Evaluator::FillChunks(chunk, origins, seed, values);
        return Translated([&] {
            Prepared& ready = Prepare(shape);
            Range range = EmptyRange();
            for (Grid corner = chunk; !origins.empty();) {
                std::size_t count = 0;
                std::tie(corner.origin, count) =
                    NearChunks(origins.first(std::min(origins.size(), LaunchLimit(shape) / each * axes)), axes);
                std::vector<cl_int> offsets(count * ready.plan.axes);
                for (std::size_t i = 0; i < count * axes; i++)
                    offsets[i / axes * ready.plan.axes + i % axes] =
                        static_cast<cl_int>(origins[i] - corner.origin[i % axes]);
                const Inputs inputs{{Input<cl_int>(offsets)}, *std::max_element(offsets.begin(), offsets.end())};
                Merge(range, Launch(ready, corner, seed, values.first(count * each), inputs));
                origins = origins.subspan(count * axes);
                values = values.subspan(count * each);
            }
            return range;
        });
    }

    Range Fill(std::span<const float> points, int dimensions, std::uint64_t seed, std::span<float> values) override {
        return FillList(Hardware().For(KernelShape::FloatPoints, dimensions), seed, values,
                        [&](std::size_t first, std::size_t count) {
                            return Inputs{{Input(points.subspan(first * dimensions, count * dimensions))}};
                        });
    }

    /// A device has no doubles, so each coordinate travels as a whole number and the rest.
    Range Fill(std::span<const double> points, int dimensions, std::uint64_t seed, std::span<float> values) override {
        std::vector<float> rests;
        std::vector<cl_int> wholes;
        return FillList(Hardware().For(KernelShape::DoublePoints, dimensions), seed, values,
                        [&](std::size_t first, std::size_t count) {
                            const std::span<const double> some = points.subspan(first * dimensions, count * dimensions);
                            rests.resize(some.size());
                            wholes.resize(some.size());
                            for (std::size_t i = 0; i < some.size(); i++) {
                                wholes[i] = static_cast<cl_int>(some[i]);
                                rests[i] = static_cast<float>(some[i] - wholes[i]);
                            }
                            return Inputs{{Input<float>(rests), Input<cl_int>(wholes)}};
                        });
    }

    std::string Description() const override { return device.name + " (" + device.platform + ")"; }
    KernelShape Hardware() const override { return {.lanes = lanes, .roomy = lanes > 1 && device.hasSimd}; }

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
        // Intel's runtime for CPUs would copy a read-only buffer that does not start at a multiple of 128 bytes.
        const cl_mem_flags flags = (device.hasSimd ? CL_MEM_READ_WRITE : CL_MEM_READ_ONLY) |
                                   (device.sharesMemory ? CL_MEM_USE_HOST_PTR : CL_MEM_COPY_HOST_PTR);
        return {context, flags, values.size_bytes(), const_cast<T*>(values.data())};
    }

    /// `upload` gives the inputs for `count` points from the `first`.
    Range FillList(const KernelShape& shape, std::uint64_t seed, std::span<float> values, const auto& upload) {
        return Translated([&] {
            Prepared& ready = Prepare(shape);
            Range range = EmptyRange();
            for (std::size_t first = 0; first < values.size(); first += LaunchLimit(shape)) {
                const std::size_t count = std::min(LaunchLimit(shape), values.size() - first);
                Merge(range, Launch(ready, {}, seed, values.subspan(first, count), upload(first, count)));
            }
            return range;
        });
    }

    Range Launch(Prepared& ready, const Grid& piece, std::uint64_t seed, std::span<float> values,
                 const Inputs& inputs) {
        const KernelPlan& plan = ready.plan;
        NumberTable table(ready.shape, plan.axes, plan.frameCount, piece, seed, inputs.reach);
        for (const KernelPlan::Filler& filler : plan.fillers)
            filler(table);

        const std::size_t width = static_cast<std::size_t>(lanes) * plan.tileBlocks; // of a work-item's tile
        const bool list = ready.shape.IsList();
        const std::size_t items = list ? DivideUp(values.size(), width * plan.rows)
                                       : DivideUp(piece.size[0], width) * DivideUp(piece.size[1], plan.rows) *
                                             (values.size() / piece.size[0] / piece.size[1]);
        const std::size_t groups = DivideUp(items, ready.group);
        const std::size_t folds = DivideUp(groups, maxLaunchSide / ready.group);
        const std::size_t groupsInFold = DivideUp(groups, folds);
        std::vector<GroupRange> groupRanges(groupsInFold * folds);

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
        for (cl_uint i = 0; i < (list ? 2U : 1U); i++) // not every driver takes a null buffer, even unread
            kernel.setArg(5 + i, inputs.buffers[i]() != nullptr ? inputs.buffers[i] : noOffset);
        queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(groupsInFold * ready.group, folds),
                                   cl::NDRange(ready.group, 1));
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
    int lanes;
    cl::Buffer noOffset;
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
