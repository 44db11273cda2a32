// Rewrites a graph so that it repeats: in space, which is the public Repeat(), or in time.
#pragma once

#include <gpgpu/Noise.h>

#include <array>

namespace gpgpu::noise {

/// The fewest cells that any source would have in a period of a result of Repeat(), before they are rounded.
double FewestCellsInAPeriod(const Node& repeated);

/// Whether nothing in the graph tells z from w, so that it changes at the same pace in any direction between the two.
bool TreatsZLikeW(const Node& graph);

/// The graph, moved `share` of the way round a circle of that length in z and w. It needs four dimensions.
Node RoundACircle(const Node& graph, double length, double share);

/// The graph, moved by `share` of `travel`. In the second half it fades into what was to come before the start.
Node FadingBack(const Node& graph, const std::array<double, 3>& travel, double share);

} // namespace gpgpu::noise
