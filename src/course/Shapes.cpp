#include "course/Shapes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <set>

namespace gpgpu::course {
namespace {

using Index = std::ptrdiff_t;
using Region = std::function<bool(Index row, Index column)>;

constexpr Index fewestForEvidence = 6;
constexpr Index widestBorder = 8;

class ShapeFinder {
public:
    ShapeFinder(const Comparison& comparison, std::span<const double> start, const std::vector<std::size_t>& edges)
        : it(comparison), start(start), edges(edges.rbegin(), edges.rend()), rows(static_cast<Index>(it.extent.rows)),
          columns(static_cast<Index>(it.extent.columns)), bad(static_cast<Index>(it.wrong + it.unwritten)) {}

    /// Those that explain the values come before those that only say where they are.
    std::string Find() const {
        for (const auto shape : {&ShapeFinder::Untouched, &ShapeFinder::Moved, &ShapeFinder::Arithmetic,
                                 &ShapeFinder::FirstGroup, &ShapeFinder::Tail, &ShapeFinder::OneLane,
                                 &ShapeFinder::Edge, &ShapeFinder::GroupBorders, &ShapeFinder::Leftovers})
            if (std::string sentence = (this->*shape)(); !sentence.empty())
                return sentence;
        return "";
    }

private:
    bool IsFlat() const { return it.array.shape.size() == 1; }

    Index CountWhere(const Region& holds) const {
        Index count = 0;
        for (Index i = 0; i < rows * columns; i++)
            count += it.states[i] != Comparison::Free && holds(i / columns, i % columns) ? 1 : 0;
        return count;
    }

    Index BadIn(const Region& region) const {
        return CountWhere(
            [&](Index row, Index column) { return it.IsBad(row * columns + column) && region(row, column); });
    }

    bool IsAsBefore(Index element) const {
        const auto at = static_cast<Index>(it.extent.lanes) * element;
        return it.states[element] == Comparison::Unwritten ||
               std::equal(start.begin() + at, start.begin() + at + static_cast<Index>(it.extent.lanes),
                          it.found.begin() + at);
    }

    /// Whether the bad elements are in the region, and no element there has been computed.
    bool IsLeftOut(const Region& region) const {
        return BadIn(region) == bad && CountWhere([&](Index row, Index column) {
                                           return region(row, column) && !IsAsBefore(row * columns + column);
                                       }) == 0;
    }

    /// Whether each written value is what `model` gives for it, where that gives any, and this covers most bad ones.
    bool Explains(const std::function<std::optional<double>(Index row, Index column, Index lane)>& model,
                  double slack = 0) const {
        const auto lanes = static_cast<Index>(it.extent.lanes);
        std::set<double> explained; // one value, repeated, would fit too much
        Index misses = 0;
        Index hits = 0;
        for (Index i = 0; i < rows * columns * lanes; i++) {
            const Index element = i / lanes;
            const std::optional<double> value = model(element / columns, element % columns, i % lanes);
            if (!value || it.states[element] == Comparison::Free || it.states[element] == Comparison::Unwritten)
                continue;
            if (!it.IsClose(it.found[i], *value) && !(std::abs(it.found[i] - *value) <= slack))
                misses++;
            else if (it.IsBad(element) && (hits++, explained.size() < 3))
                explained.insert(it.found[i]);
        }
        return static_cast<double>(misses) <= it.array.outliers * static_cast<double>(it.judged) &&
               hits >= fewestForEvidence && 2 * hits >= static_cast<Index>(it.wrong) && explained.size() >= 3;
    }

    std::optional<double> Expected(Index row, Index column, Index lane) const {
        if (row < 0 || row >= rows || column < 0 || column >= columns)
            return std::nullopt;
        return it.expected[(row * columns + column) * it.extent.lanes + lane];
    }

    std::string Untouched() const {
        if (!IsLeftOut([](Index, Index) { return true; }))
            return "";
        return it.array.isSwapped && it.unwritten > 0 ? "Nothing is stored in the array that the kernel should write."
               : it.array.fill == Argument::Unwritten
                   ? fmt::format("Nothing is stored in {} yet.", it.array.name)
                   : fmt::format("All of {} is as it was at the start.", it.array.name);
    }

    std::string FirstGroup() const {
        const auto allBadBeyond = [&](Index high, Index wide) {
            const Region beyond = [&](Index row, Index column) { return row >= high || column >= wide; };
            return bad >= fewestForEvidence && it.unwritten + it.wrong < it.judged && BadIn(beyond) == bad &&
                   (IsLeftOut(beyond) || 10 * bad >= 9 * CountWhere(beyond));
        };
        for (const Index wide : edges)
            for (const Index high : edges)
                if (columns > 2 * wide || rows > 2 * high || (columns > wide && rows > high))
                    if (allBadBeyond(high, wide))
                        return fmt::format("Only the first {} elements are right, which is the first group's part. An "
                                           "index may leave out where the group starts, as a local id does.",
                                           IsFlat() ? std::to_string(wide) : fmt::format("{} x {}", wide, high));
        const Region laterRows = [](Index row, Index) { return row > 0; };
        if (rows > 2 && BadIn(laterRows) == bad && (IsLeftOut(laterRows) || 100 * bad >= 99 * CountWhere(laterRows)))
            return "Only the first row is right, so an index may leave out the row.";
        return it.judged > 2 && IsLeftOut([](Index row, Index column) { return row + column > 0; })
                   ? "Only the first element is computed."
                   : "";
    }

    std::string Tail() const {
        for (const Index wide : edges)
            for (const Index high : edges) {
                const Region tail = [&](Index row, Index column) {
                    return column >= columns / wide * wide || (!IsFlat() && row >= rows / high * high);
                };
                const Region lastColumns = [&](Index, Index column) { return column >= columns / wide * wide; };
                const Region lastRows = [&](Index row, Index) { return !IsFlat() && row >= rows / high * high; };
                for (const Region& region : {tail, lastColumns, lastRows})
                    if (bad > 1 && 10 * bad >= 9 * CountWhere(region) && BadIn(region) == bad &&
                        CountWhere(region) < static_cast<Index>(it.judged) &&
                        (IsLeftOut(region) ||
                         !it.array.isSwapped)) // over many passes an error spreads, from the edge too

                        return fmt::format("The tail is {}: all is right up to the last whole group, and the size is "
                                           "no multiple of the group's.",
                                           IsLeftOut(region) ? "missing" : "wrong");
            }
        Index first = 0;
        while (!it.IsBad(first))
            first++;
        const bool isRest =
            first > 0 && IsLeftOut([&](Index row, Index column) { return row * columns + column >= first; });
        return !isRest    ? ""
               : bad == 1 ? "Only the last element is left out, so a bound may be off by one."
                          : fmt::format("The tail is missing: nothing after the first {} elements is computed.", first);
    }

    std::string Moved() const {
        const auto at = [&](Index element, Index lane) { return Expected(element / columns, element % columns, lane); };
        if (!IsFlat() &&
            (Explains([&](Index row, Index column, Index lane) { return Expected(column, row, lane); }) ||
             Explains([&](Index row, Index column, Index lane) { return at(column * rows + row, lane); }) ||
             Explains([&](Index row, Index column, Index lane) {
                 const Index element = row * columns + column;
                 return Expected(element % rows, element / rows, lane);
             })))
            return "The result is transposed: rows and columns have changed places in an index.";
        for (const Index down : {0, -1, 1})
            for (const Index right : {0, -1, 1})
                if (Explains([&](Index row, Index column, Index lane) {
                        return Expected(row - down, column - right, lane);
                    }))
                    return fmt::format("The result is shifted by one: each value is {}.",
                                       IsFlat() ? (right > 0 ? "one place too late" : "one place too early")
                                                : fmt::format("{}{}{}",
                                                              down == 0  ? ""
                                                              : down > 0 ? "a row too low"
                                                                         : "a row too high",
                                                              down != 0 && right != 0 ? " and " : "",
                                                              right == 0  ? ""
                                                              : right > 0 ? "a column too far right"
                                                                          : "a column too far left"));
        if (Explains([&](Index row, Index column, Index lane) { return Expected(row, columns - 1 - column, lane); }))
            return IsFlat() ? "The result is in reverse order." : "The result is mirrored, left for right.";
        if (Explains([&](Index row, Index column, Index lane) { return Expected(rows - 1 - row, column, lane); }))
            return "The result is upside down.";
        return "";
    }

    std::string Arithmetic() const {
        const auto scalarOf = [&](Index row, Index column, Index lane) {
            return (row * columns + column) * it.extent.lanes + lane;
        };
        if (it.array.fill != Argument::Zeros &&
            Explains(
                [&](Index row, Index column, Index lane) {
                    return it.expected[scalarOf(row, column, lane)] + start[scalarOf(row, column, lane)];
                },
                it.array.IsReal() && it.array.fill == Argument::Unwritten ? 0.02 : 0))
            return fmt::format("The result is added to what {} held before, and that is not 0.", it.array.name);
        std::size_t largest = 0; // it gives the factor most exactly
        for (std::size_t i = 0; i < it.expected.size(); i++)
            if (it.states[i / it.extent.lanes] == Comparison::Wrong &&
                (it.states[largest / it.extent.lanes] != Comparison::Wrong ||
                 std::abs(it.expected[i]) > std::abs(it.expected[largest])))
                largest = i;
        const double factor = it.found[largest] / it.expected[largest];
        const double excess = it.found[largest] - it.expected[largest];
        const auto isLinear = [&](double times, double plus) {
            return std::isfinite(times + plus) && Explains([&](Index row, Index column, Index lane) {
                       return it.expected[scalarOf(row, column, lane)] * times + plus;
                   });
        };
        return isLinear(factor, 0) ? fmt::format("Every value is {:.4g} times what it should be.", factor)
               : isLinear(1, excess)
                   ? fmt::format("Every value is {:.4g} too {}.", std::abs(excess), excess > 0 ? "large" : "small")
                   : "";
    }

    std::string OneLane() const {
        std::set<std::size_t> lanes;
        for (std::size_t i = 0; i < it.found.size(); i++)
            if (it.IsBad(i / it.extent.lanes) && !it.IsClose(it.found[i], it.expected[i]))
                lanes.insert(i % it.extent.lanes);
        return it.extent.lanes > 1 && lanes.size() == 1 && bad >= fewestForEvidence
                   ? "Only that one part of the vectors is wrong."
                   : "";
    }

    /// Whether all bad elements are in a region that is too small for that to be chance.
    bool IsConfinedTo(const Region& region) const {
        const Index size = CountWhere(region);
        return BadIn(region) == bad && 4 * size <= 3 * static_cast<Index>(it.judged) && 8 * bad >= size;
    }

    bool IsAtEdge(Index row, Index column, Index depth) const {
        return std::min(column, columns - 1 - column) < depth || (!IsFlat() && std::min(row, rows - 1 - row) < depth);
    }

    std::string GroupBorders() const {
        for (Index depth = 1; depth <= widestBorder; depth++)
            for (const Index side : edges) {
                const auto isNear = [&](Index at) { return std::min(at % side, side - 1 - at % side) < depth; };
                const Region borders = [&](Index row, Index column) {
                    return isNear(column) || (!IsFlat() && isNear(row)) || IsAtEdge(row, column, depth);
                };
                const Index inside = BadIn([&](Index row, Index column) { return !IsAtEdge(row, column, depth); });
                if (inside >= 2 && IsConfinedTo(borders))
                    return fmt::format("It is wrong only at the borders between groups, {} deep at every {} elements. "
                                       "There a work-item needs what lies in another group's part.",
                                       depth, side);
            }
        return "";
    }

    std::string Edge() const {
        if (BadIn([&](Index row, Index column) { return IsAtEdge(row, column, 1); }) == 0)
            return "";
        for (Index depth = 1; depth <= widestBorder; depth++)
            if (IsConfinedTo([&](Index row, Index column) { return IsAtEdge(row, column, depth); }))
                return fmt::format("It is wrong only at the edge of {}, {} deep. Look at how the first and the last "
                                   "elements are treated.",
                                   it.array.name, depth);
        return "";
    }

    std::string Leftovers() const {
        if (it.wrong == 0)
            return "All that is written is right, but the indices do not reach every element.";
        Index notFinite = 0;
        double worst = 0;
        for (std::size_t i = 0; i < it.found.size(); i++)
            if (it.states[i / it.extent.lanes] == Comparison::Wrong) {
                notFinite += std::isfinite(it.found[i]) ? 0 : 1;
                worst = std::max(worst, std::abs(it.found[i] - it.expected[i]));
            }
        if (notFinite >= static_cast<Index>(it.wrong))
            return "The wrong values are infinite or not numbers, as after a division by 0, an overflow, or a read of "
                   "memory that nothing has written.";
        if (it.array.IsReal() && it.unwritten == 0 && notFinite == 0 && worst < 30 * it.array.tolerance * it.typical)
            return fmt::format("It is nearly right: no value is off by more than {:.2g}.", worst);
        return "";
    }

    const Comparison& it;
    std::span<const double> start;
    std::vector<Index> edges; ///< the longest first
    Index rows;
    Index columns;
    Index bad;
};

} // namespace

std::string ShapeOfError(const Comparison& comparison, std::span<const double> start,
                         const std::vector<std::size_t>& edges) {
    return ShapeFinder(comparison, start, edges).Find();
}

} // namespace gpgpu::course
