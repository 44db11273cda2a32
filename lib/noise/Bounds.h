// The interval that a node's values lie in, from those of its inputs. The node table picks one of these for each node.
#pragma once

#include "noise/NodeTable.h"

namespace gpgpu::noise::bounds {

Interval Unit(const NodeData& node);
Interval Everything(const NodeData& node);
/// For a formula that only rises or only falls in each input while the others stay put.
Interval AtCorners(const NodeData& node);
Interval OfInput(const NodeData& node);
Interval OfConstant(const NodeData& node);
Interval OfVoronoi(const NodeData& node);
Interval OfGradient(const NodeData& node);
Interval OfFractal(const NodeData& node);
Interval OfAbs(const NodeData& node);
Interval OfExponent(const NodeData& node);
Interval OfCurve(const NodeData& node);
Interval OfSawtooth(const NodeData& node);
Interval OfSteps(const NodeData& node);
Interval OfDivide(const NodeData& node);
Interval OfPower(const NodeData& node);
Interval OfSelect(const NodeData& node);

} // namespace gpgpu::noise::bounds
