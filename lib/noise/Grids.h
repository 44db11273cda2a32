// The geometry of a Grid: its dimension, where its samples lie, and how to cut it into pieces.
#pragma once

#include "noise/Definition.h"

#include <gpgpu/Generator.h>

#include <array>
#include <functional>

namespace gpgpu::noise {

inline constexpr double maxGridSide = 1e12;

/// With every origin and the map filled in. Throws InputError if the grid is impossible.
Grid Completed(Grid grid);

/// Of the noise: the rank on a plane, and 3 or 4 on a surface.
int DimensionsOf(const Grid& grid);

/// The radii of the circles that the map's width and height go round.
std::array<double, 2> RadiiOf(const Grid& completed);

/// Where the sample with that place in memory lies.
Point SamplePoint(const Grid& completed, std::size_t sample);

/// Calls `visit` for boxes of at most `maxSamples` that follow each other in memory, with the place of each one's
/// first.
void ForEachPiece(const Grid& grid, std::size_t maxSamples, const std::function<void(const Grid&, std::size_t)>& visit);

/// Widens `range` to take in `other`.
void Merge(Range& range, const Range& other);
/// Any range merged into this one takes its place.
Range EmptyRange();

} // namespace gpgpu::noise
