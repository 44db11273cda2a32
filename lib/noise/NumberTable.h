// The table of numbers that a noise kernel reads, filled for one launch. kernels/noise/Locate.cl is the reader.
#pragma once

#include "noise/Grids.h"

#include <cstdint>
#include <vector>

namespace gpgpu::noise {

/// What a kernel is compiled for.
struct KernelShape {
    enum Input { OnGrid, FloatPoints, DoublePoints };

    int dimensions = 2;
    Input input = OnGrid;
    Surface surface = Surface::Plane;
    int lanes = 1;
    bool roomy = false; ///< private memory is a CPU's cache and stack, and not a GPU's registers

    KernelShape For(const Grid& grid) const { return {DimensionsOf(grid), OnGrid, grid.surface, lanes, roomy}; }
    KernelShape For(Input points, int count) const { return {count, points, Surface::Plane, lanes, roomy}; }
    /// Whether the samples are one long row: points, or a grid of one dimension.
    bool IsList() const { return input != OnGrid || dimensions == 1; }
    auto operator<=>(const KernelShape&) const = default;
};

/// The coordinates somewhere in the graph: fromGrid(the sample's index) + fromWarp(the nearest warp above).
struct Frame {
    Affine fromGrid;
    Affine fromWarp;
    Ancestry ancestry;
};

class NumberTable {
public:
    /// Starts with what comes before the graph's own numbers. `piece` is completed; for points it is unused. For many
    /// chunks, it starts at their lowest corner, and `reach` is how many samples further the last one does.
    NumberTable(const KernelShape& shape, int axes, std::size_t frameCount, const Grid& piece, std::uint64_t seed,
                std::int64_t reach = 0);

    Frame Transformed(const Frame& frame, const Affine& affine) const;

    void AddNumber(double value);
    /// The lines that take a sample to a source's lattice, then the warp's factors if it is warped.
    Lattice AddLattice(const NodeData& source, const Frame& frame, bool rotated, bool warped);
    void AddRings(const Lattice& lattice);
    void AddWarpFactors(const Frame& frame, bool everyPair);

    std::vector<std::uint64_t> words;
    std::vector<Frame> frames; ///< the first is the samples' own

private:
    void AddLine(double start, std::uint32_t cells, double step, std::int64_t origin);
    void AddSurface();
    void CheckReach(const NodeData& node, const Affine& fromGrid) const;

    KernelShape shape;
    int axes;
    const Grid& piece;
    std::uint64_t seed;
    std::int64_t reach;
};

} // namespace gpgpu::noise
