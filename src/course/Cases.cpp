#include "course/Cases.h"

#include "base/Random.h"
#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace gpgpu::course {
namespace {

constexpr double mostScalars = 1 << 28;
constexpr double mostCheckedScalars = 1 << 20;
constexpr double mostPasses = 1e6;

using Lengths = std::vector<std::int64_t>; // one for each size

std::pair<double, double> LimitsOf(const Argument& argument) {
    const double count = std::pow(256.0, argument.ScalarBytes());
    return argument.IsReal()           ? std::pair(-1e38, 1e38)
           : argument.scalar[0] == 'u' ? std::pair(0.0, count - 1)
                                       : std::pair(-count / 2, count / 2 - 1);
}

/// A number that has both a range and a value is drawn for the checks, and keeps its value otherwise.
Case MakeCase(const Exercise& exercise, int lanes, const Lengths& lengths, std::uint64_t seed, bool draws,
              const Values& given) {
    Case made = {ConstantsOf(exercise, lanes), seed};
    std::vector<std::string> sizes;
    for (std::size_t i = 0; i < lengths.size(); i++) {
        made.values[exercise.sizes[i].name] = static_cast<double>(lengths[i]);
        sizes.push_back(fmt::format("{} = {}", exercise.sizes[i].name, lengths[i]));
    }
    made.sizes = sizes.empty() ? "its one size" : Join(sizes);
    Random random(seed);
    for (const Argument& number : exercise.arguments) {
        if (!number.IsNumber())
            continue;
        const auto [lowest, highest] = LimitsOf(number);
        const auto [lower, upper] = made.RangeOf(number);
        double value = number.IsReal() ? random.Uniform(lower, upper) : std::floor(random.Uniform(lower, upper + 1));
        if (number.value && (!draws || number.range.empty()))
            value = number.IsReal() ? std::clamp(number.value.Evaluate(made.values), lowest, highest)
                                    : static_cast<double>(number.value.Whole(made.values, lowest, highest));
        if (const auto set = given.find(number.name); set != given.end()) {
            value = set->second;
            if (value < lowest || value > highest || (!number.IsReal() && value != std::floor(value)))
                throw InputError(
                    fmt::format("--set: {} does not fit in {}, whose type is {}", value, number.name, number.scalar));
        }
        made.values[number.name] = number.IsReal() ? static_cast<float>(value) : value;
        if (draws && !number.range.empty())
            made.drawn += fmt::format(", {} = {:.7g}", number.name, made.values[number.name]);
    }
    return made;
}

Lengths LengthsFor(const Exercise& exercise, std::int64_t Size::*usual, const Values& given) {
    Lengths lengths;
    std::vector<std::string> names;
    for (const Size& size : exercise.sizes) {
        const double length = given.contains(size.name) ? given.at(size.name) : static_cast<double>(size.*usual);
        if (length < static_cast<double>(size.least) || length > static_cast<double>(size.most) ||
            std::fmod(length, size.multiple) != 0)
            throw InputError(
                fmt::format("--set: {} must be {} from {} to {}", size.name,
                            size.multiple > 1 ? fmt::format("a multiple of {}", size.multiple) : "a whole number",
                            size.least, size.most));
        lengths.push_back(static_cast<std::int64_t>(length));
        names.push_back(size.name);
    }
    for (const Argument& argument : exercise.arguments)
        if (argument.IsNumber() && !argument.range.empty())
            names.push_back(argument.name);
    for (const auto& set : given)
        if (std::count(names.begin(), names.end(), set.first) == 0)
            throw InputError(fmt::format("--set: {} has no '{}' to set{}\nIt has {}", exercise.name, set.first,
                                         DidYouMean(set.first, names), names.empty() ? "none" : Join(names)));
    return lengths;
}

std::set<std::int64_t> GroupSides(const Exercise& exercise, const Values& values) {
    std::set<std::int64_t> sides;
    for (const Launch& launch : exercise.launches)
        for (const std::size_t side : Case{values}.GroupOf(launch))
            sides.insert(static_cast<std::int64_t>(side));
    return sides;
}

std::set<std::int64_t> EdgesOfSize(const Exercise& exercise, const Size& size, const Values& values) {
    std::set<std::int64_t> edges = size.edges ? std::set<std::int64_t>() : GroupSides(exercise, values);
    for (const Formula& edge : size.edges.value_or(std::vector<Formula>()))
        edges.insert(edge.Whole(values, 1, mostCheckedScalars));
    edges.erase(1);
    return edges;
}

/// In rising order.
Lengths Candidates(const Size& size, const std::set<std::int64_t>& edges) {
    std::set<std::int64_t> lengths;
    const auto add = [&](std::int64_t length) {
        length = (std::max(length, size.least) + size.multiple - 1) / size.multiple * size.multiple;
        if (length <= size.most)
            lengths.insert(length);
    };
    for (const std::int64_t steps : {0, 1, 2})
        add(size.least + steps * size.multiple);
    for (const std::int64_t edge : edges)
        for (const std::int64_t length : {edge - size.multiple, edge, edge + 1})
            add(length);
    if (!edges.empty())
        add(3 * *edges.rbegin() + 5);
    return {lengths.begin(), lengths.end()};
}

void TryCase(const Exercise& exercise, const Case& tried, bool isChecked) {
    for (const Argument& argument : exercise.arguments) {
        tried.RangeOf(argument);
        if (const std::size_t scalars = tried.ExtentOf(argument).Scalars();
            isChecked && static_cast<double>(scalars) > mostCheckedScalars)
            throw InputError(fmt::format("{}: `{}` has {} values, and the limit in a check is {}; give the sizes a "
                                         "smaller `check`, or fewer `edges`",
                                         argument.place, argument.name, scalars, mostCheckedScalars));
    }
    for (const Launch& launch : exercise.launches)
        tried.ItemsOf(launch);
    exercise.passes.Whole(tried.values, 0, mostPasses);
}

} // namespace

Extent Case::ExtentOf(const Argument& array) const {
    Extent extent = {.lanes = array.lanes};
    for (const Formula& side : array.shape) {
        extent.rows = std::exchange(extent.columns, side.Whole(values, 1, mostScalars));
        if (static_cast<double>(extent.Scalars()) > mostScalars)
            side.Fail(fmt::format("`{}` gets more than the limit of {} values", array.name, mostScalars));
    }
    return extent;
}

std::vector<std::size_t> Case::GroupOf(const Launch& launch) const {
    std::vector<std::size_t> group;
    std::size_t volume = 1;
    for (const Formula& side : launch.group)
        if (volume *= group.emplace_back(side.Whole(values, 1, 1024)); volume > 1024)
            side.Fail("the group gets more than 1024 work-items, which no GPU allows; many allow only 256");
    return group;
}

std::vector<std::size_t> Case::ItemsOf(const Launch& launch) const {
    std::vector<std::size_t> items = GroupOf(launch);
    for (std::size_t axis = 0; axis < items.size(); axis++)
        items[axis] *= (launch.items[axis].Whole(values, 1, 1 << 30) + items[axis] - 1) / items[axis];
    return items;
}

std::pair<double, double> Case::RangeOf(const Argument& argument) const {
    if (argument.range.empty())
        return argument.IsReal() ? std::pair(-1.0, 1.0) : std::pair(0.0, 100.0);
    const auto [lowest, highest] = LimitsOf(argument);
    const auto end = [&, highest = highest](const Formula& formula, double least) {
        return argument.IsReal() ? std::clamp(formula.Evaluate(values), -highest, highest)
                                 : static_cast<double>(formula.Whole(values, least, highest));
    };
    const std::pair range = {end(argument.range[0], lowest), end(argument.range[1], lowest)};
    if (range.second < range.first)
        argument.range[1].Fail("the range ends below its start; put the lower end first");
    return range;
}

Values ConstantsOf(const Exercise& exercise, int lanes) {
    Values values = {{"LANES", lanes}};
    for (const auto& [name, formula] : exercise.constants)
        values.emplace(name, formula.Evaluate(values));
    return values;
}

std::vector<Case> CheckCases(const Exercise& exercise, int lanes) {
    std::vector<Lengths> all = {LengthsFor(exercise, &Size::check, {})};
    const Values usual = MakeCase(exercise, lanes, all[0], 1, true, {}).values;
    std::vector<Lengths> candidates;
    std::size_t longest = 1;
    for (const Size& size : exercise.sizes)
        longest =
            std::max(longest, candidates.emplace_back(Candidates(size, EdgesOfSize(exercise, size, usual))).size());
    // First all sizes grow together. Then each is at another place in its list, so that no two are alike.
    for (const std::size_t stagger : {0, 2})
        for (std::size_t step = 0; step < longest; step++) {
            Lengths lengths;
            for (const Lengths& list : candidates)
                lengths.push_back(list[(step + stagger * lengths.size()) % list.size()]);
            if (all.size() == 1 || std::count(all.begin(), all.end(), lengths) == 0)
                all.push_back(lengths);
        }
    std::vector<Case> cases;
    cases.reserve(all.size());
    for (const Lengths& lengths : all)
        cases.push_back(MakeCase(exercise, lanes, lengths, cases.size() + 1, true, {}));
    return cases;
}

Case RunCase(const Exercise& exercise, int lanes, std::uint64_t seed, const Values& given) {
    return MakeCase(exercise, lanes, LengthsFor(exercise, &Size::run, given), seed, false, given);
}

Case ProfileCase(const Exercise& exercise, const Values& given) {
    return MakeCase(exercise, 1, LengthsFor(exercise, &Size::profile, given), 0, false, given);
}

std::vector<std::size_t> EdgesOf(const Exercise& exercise, const Values& values) {
    std::set<std::int64_t> edges = GroupSides(exercise, values);
    for (const Size& size : exercise.sizes)
        edges.merge(EdgesOfSize(exercise, size, values));
    edges.erase(1);
    return {edges.begin(), edges.end()};
}

void TryFormulas(const Exercise& exercise) {
    const auto tryWithSizes = [&](const Case& tried, bool isChecked) {
        try {
            TryCase(exercise, tried, isChecked);
        } catch (const InputError& error) {
            const std::string message = error.what();
            if (message.find(", it is ") == std::string::npos && message.find("limit") == std::string::npos)
                throw;
            throw InputError(fmt::format("{}\nThat is with {}. A size may have a `min`, a `max` and a `multiple`",
                                         message, tried.sizes));
        }
    };
    for (const int lanes : exercise.UsesLanes() ? std::vector{1, 4, 8, 16} : std::vector{1}) {
        for (const Case& checked : CheckCases(exercise, lanes))
            tryWithSizes(checked, true);
        tryWithSizes(RunCase(exercise, lanes, 0), false);
    }
    Case profiled = ProfileCase(exercise);
    tryWithSizes(profiled, true);
    for (const Budget& budget : exercise.budgets)
        if (budget.limit.Evaluate(profiled.values) > 1 && budget.count == Budget::ActiveLanes)
            budget.limit.Fail("the share of lanes must be from 0 to 1");
    for (const Formula& end : exercise.display.range)
        end.Evaluate(profiled.values);
    for (const Argument& argument : exercise.arguments)
        if (argument.use == Argument::Output)
            profiled.values[argument.name] = 1.5;
    if (exercise.display.value)
        exercise.display.value.Evaluate(profiled.values);
}

} // namespace gpgpu::course
