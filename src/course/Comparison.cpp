#include "course/Comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gpgpu::course {

Comparison::Comparison(const Argument& array, Extent extent, std::span<const double> expected,
                       std::span<const double> found)
    : array(array), extent(extent), expected(expected), found(found), states(extent.Elements(), Free) {
    double squares = 0;
    double count = 0;
    for (const double value : expected)
        if (std::isfinite(value) && value != UnwrittenIn(array)) {
            squares += value * value;
            count++;
        }
    typical = std::sqrt(squares / std::max(count, 1.0));
    for (std::size_t i = 0; i < expected.size(); i++)
        if (State& state = states[i / extent.lanes]; state == Free || (state == Right && StateOf(i) != Free))
            state = StateOf(i);
    wrong = std::count(states.begin(), states.end(), Wrong);
    unwritten = std::count(states.begin(), states.end(), Unwritten);
    judged = states.size() - std::count(states.begin(), states.end(), Free);
}

Comparison::State Comparison::StateOf(std::size_t scalar) const {
    // A byte has no value to spare for a mark, so there a match with it may be chance.
    const bool isMarked = (array.fill == Argument::Unwritten || array.isSwapped) && array.ScalarBytes() > 1;
    return isMarked && expected[scalar] == UnwrittenIn(array) ? Free
           : IsClose(found[scalar], expected[scalar])         ? Right
           : isMarked && found[scalar] == UnwrittenIn(array)  ? Unwritten
                                                              : Wrong;
}

bool Comparison::IsClose(double value, double wanted) const {
    if (!std::isfinite(value) || !std::isfinite(wanted))
        return value == wanted || (std::isnan(value) && std::isnan(wanted));
    return std::abs(value - wanted) <= array.tolerance * (array.IsReal() ? std::max(std::abs(wanted), typical) : 1);
}

bool Comparison::Fails() const {
    return unwritten > 0 || static_cast<double>(wrong) > array.outliers * static_cast<double>(judged);
}

std::string Comparison::Describe() const {
    std::size_t first = 0;
    while (StateOf(first) == Right || StateOf(first) == Free)
        first++;
    const std::size_t element = first / extent.lanes;
    std::string place = array.shape.size() == 2 ? fmt::format("{} at row {}, column {}", array.name,
                                                              element / extent.columns, element % extent.columns)
                                                : fmt::format("{}[{}]", array.name, element);
    if (const std::size_t lane = first % extent.lanes; extent.lanes > 1)
        place = extent.lanes <= 4 ? fmt::format("the {} of {}", "xyzw"[lane], place)
                                  : fmt::format("part {} of {}", lane, place);
    const auto text = [&](double value) { return fmt::format("{:.{}g}", value, array.IsReal() ? 6 : 10); };
    const std::size_t bad = wrong + unwritten;
    return fmt::format(
        "{} should be {} and {}{}", place, text(expected[first]),
        StateOf(first) == Unwritten
            ? "was never written"
            : "is " + text(found[first]) +
                  (array.fill == Argument::Unwritten && found[first] == UnwrittenIn(array) ? ", as before the launch"
                                                                                           : ""),
        judged == 1 ? "" : fmt::format(" ({} of its {} elements {} wrong)", bad, judged, bad == 1 ? "is" : "are"));
}

std::optional<Comparison> FirstWrong(const Exercise& exercise, const Case& chosen, const Results& expected,
                                     const Results& found) {
    for (const Argument& array : exercise.arguments)
        if (array.use == Argument::Output)
            if (Comparison comparison(array, chosen.ExtentOf(array), expected.outputs.at(array.name),
                                      found.outputs.at(array.name));
                comparison.Fails())
                return comparison;
    return std::nullopt;
}

bool AreAlike(const Exercise& exercise, const Case& chosen, Results model, Results found) {
    for (auto& output : found.outputs) {

        std::vector<double>& values = output.second;
        std::vector<double>& modelled = model.outputs[output.first];
        if (modelled.size() != values.size()) // a record may be older than the exercise
            return false;
        for (std::size_t i = 0; i < values.size(); i++)
            if (modelled[i] == anyValue)
                modelled[i] = values[i] = 0;
    }
    return !FirstWrong(exercise, chosen, model, found) && !FirstWrong(exercise, chosen, found, model);
}

} // namespace gpgpu::course
