// What a Generator hands its checked requests to.
#pragma once

#include "noise/NumberTable.h"

#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace gpgpu::noise {

class Evaluator {
public:
    virtual ~Evaluator() = default;

    virtual void SetGraph(const Node& graph) = 0;
    /// `grid` is completed.
    virtual Range Fill(const Grid& grid, std::uint64_t seed, std::span<float> values) = 0;
    /// `origins` has all axes of each chunk in turn, and takes the place of the grid's own.
    virtual Range FillChunks(const Grid& chunk, std::span<const std::int64_t> origins, std::uint64_t seed,
                             std::span<float> values);
    virtual Range Fill(std::span<const double> points, int dimensions, std::uint64_t seed, std::span<float> values) = 0;
    virtual Range Fill(std::span<const float> points, int dimensions, std::uint64_t seed, std::span<float> values) = 0;
    virtual std::string Description() const = 0;
    /// A shape with just its lanes and its room filled in.
    virtual KernelShape Hardware() const = 0;
};

std::unique_ptr<Evaluator> MakeHostEvaluator(const GeneratorOptions& options);
std::unique_ptr<Evaluator> MakeDeviceEvaluator(const GeneratorOptions& options);
bool HasDevice();

} // namespace gpgpu::noise
