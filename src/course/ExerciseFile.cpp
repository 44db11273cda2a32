#include "course/ExerciseFile.h"

#include "base/Shipped.h"
#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu::course {
namespace {

constexpr std::size_t mostOfEach = 32; // constants, sizes, inputs, launches, hints and so on
constexpr double defaultTolerance = 1e-4;

std::vector<Formula> FormulasOf(const Toml& value, std::size_t fewest, std::size_t most, const char* example) {
    const std::vector<Toml> items = value.AsList();
    if (items.size() < fewest || items.size() > most)
        value.Fail(fmt::format("`{0}` has {1} part{2}; write it as in {0} = {3}", value.key, items.size(),
                               items.size() == 1 ? "" : "s", example));
    std::vector<Formula> formulas(items.size());
    std::transform(items.begin(), items.end(), formulas.begin(), Formula::From);
    return formulas;
}

bool IsIdentifier(const std::string& name) {
    return !name.empty() && (name[0] < '0' || name[0] > '9') && std::all_of(name.begin(), name.end(), IsWordCharacter);
}

/// "running-sum" and "03-running-sum" give "RunningSum.cl".
std::string FileNameFor(const std::string& name) {
    std::string file;
    const std::string words = ReplaceAll(name, "_", "-");
    for (const std::string_view word : Split(words, '-'))
        if (!word.empty() && !(file.empty() && ParseInteger(word) && word != words))
            file.append(1, word[0] >= 'a' && word[0] <= 'z' ? static_cast<char>(word[0] - 'a' + 'A') : word[0])
                .append(word.substr(1));
    return (file.empty() ? name : file) + ".cl";
}

class FileReader {
public:
    FileReader(const Toml& top, Exercise& exercise) : top(top), exercise(exercise) {}

    void Read() {
        FindStrayKeys();
        top.CheckVersion(formatVersion);
        ReadHeading();
        if (top.Find("lab") != nullptr)
            return ReadLab();
        top.Allow({"version", "title", "part", "file", "tolerance", "hints", "constants", "sizes", "inputs", "outputs",
                   "scratch", "launch", "repeat", "budget", "show"});
        for (const Toml& constant : Few(top.TableOf("constants")))
            exercise.constants.emplace_back(NewName(constant), Formula::From(constant));
        for (const Toml& size : Few(top.TableOf("sizes")))
            ReadSize(size);
        for (const auto& [table, use] :
             {std::pair{"inputs", Argument::Input}, {"outputs", Argument::Output}, {"scratch", Argument::Scratch}})
            for (const Toml& argument : Few(top.TableOf(table)))
                ReadArgument(argument, use);
        if (top.TableOf("outputs").empty())
            top.Fail("the file has no output; add [outputs], and below it a line such as\n"
                     R"(    y = { type = "float", shape = "n" })");
        for (const Toml& launch : Few(top.ListOf("launch")))
            ReadLaunch(launch);
        if (exercise.launches.empty())
            top.Fail("the file has no launch; add [[launch]], and below it `kernel`, `items` and `group`");
        if (const Toml* repeat = top.Find("repeat"))
            ReadRepeat(*repeat);
        for (const Toml& budget : Few(top.ListOf("budget")))
            ReadBudget(budget);
        ReadDisplay(top.Find("show") != nullptr ? *top.Find("show") : Toml());
    }

private:
    /// TOML takes all that follows a [table] for part of it, which surprises most people once.
    void FindStrayKeys() const {
        for (const Toml& member : top.AsTable())
            for (const Toml& table : member.AsList())
                for (const char* key : {"version", "title", "part", "file", "tolerance", "hints"})
                    if (const Toml* stray = table.kind == Toml::Table ? table.Find(key) : nullptr;
                        stray != nullptr && stray->kind != Toml::Table)
                        stray->Fail(
                            fmt::format("here `{}` is part of [{}]; move it above the first [table]", key, member.key));
    }

    static std::vector<Toml> Few(std::vector<Toml> items) {
        if (items.size() > mostOfEach)
            items[mostOfEach].Fail(fmt::format("this is one more than the limit of {}", mostOfEach));
        return items;
    }

    /// A kernel's arguments are matched whatever their case and underscores, but a constant is a macro.
    const std::string& NewName(const Toml& value) {
        if (!IsIdentifier(value.key))
            value.Fail(fmt::format("`{}` cannot be a name in a kernel; use letters, digits and _", value.key));
        if (value.key == "LANES" || value.key == "ANY" || value.key == passArgument)
            value.Fail(fmt::format("gpgpu sets `{}` itself; choose another name", value.key));
        if (const auto [earlier, isNew] = places.emplace(value.key, value.place); !isNew)
            value.Fail(fmt::format("`{}` is also at {}; give each name once. An array that is changed in place is an "
                                   "output with a `range`",
                                   value.key, earlier->second));
        return value.key;
    }

    std::vector<std::string> ArraysWhere(const std::function<bool(const Argument&)>& holds) const {
        std::vector<std::string> names;
        for (const Argument& argument : exercise.arguments)
            if (!argument.IsNumber() && argument.use != Argument::Local && holds(argument))
                names.push_back(argument.name);
        return names;
    }

    const std::string& ArrayNamedBy(const Toml& value) const {
        value.AsOneOf(ArraysWhere([](const Argument&) { return true; }));
        return value.text;
    }

    void ReadHeading() {
        exercise.title = top.Need("title", R"("A running sum")").AsText();
        exercise.part = top.TextOf("part");
        exercise.file = FileNameFor(exercise.name);
        if (const Toml* file = top.Find("file")) {
            exercise.file = file->AsText();
            if (!exercise.file.ends_with(".cl") ||
                !IsIdentifier('_' + ReplaceAll(exercise.file.substr(0, exercise.file.size() - 3), "-", "_")))
                file->Fail("the student's file needs a plain name that ends in .cl, such as RunningSum.cl");
        }
        for (const Toml& hint : Few(top.ListOf("hints")))
            exercise.hints.emplace_back(Trim(hint.AsText()));
    }

    void ReadLab() {
        top.Allow({"version", "title", "part", "lab", "hints"});
        const std::vector<std::string> labs = {"add", "perlin", "particles"};
        const std::vector<std::string> files = {"Addition.cl", "PerlinNoise.cl", "ParticleSystem.cl"};
        const std::size_t index = top.Find("lab")->AsOneOf(labs);
        exercise.lab = labs[index];
        exercise.file = files[index];
    }

    void ReadSize(const Toml& value) {
        Size size = {NewName(value)};
        const bool isTable = value.kind == Toml::Table;
        const auto whole = [&](const char* key, std::int64_t otherwise, double lowest, double highest) {
            return isTable && value.Find(key) != nullptr ? value.Find(key)->AsWhole(lowest, highest) : otherwise;
        };
        if (isTable)
            value.Allow({"check", "profile", "run", "min", "max", "multiple", "edges"});
        size.multiple = whole("multiple", 1, 1, 1 << 20);
        size.least = whole("min", 1, 0, 1 << 30);
        size.most = whole("max", size.most, static_cast<double>(size.least), 1 << 30);
        const auto least = static_cast<double>(size.least);
        const auto most = static_cast<double>(size.most);
        size.check = (isTable ? value.Need("check", "1000") : value).AsWhole(least, most);
        size.profile = whole("profile", size.check, least, most);
        size.run = whole("run", size.check, least, most);
        for (const std::int64_t given : {size.check, size.profile, size.run})
            if (given % size.multiple != 0)
                value.Fail(fmt::format("{} is no multiple of {}; change one of the two", given, size.multiple));
        if (isTable && value.Find("edges") != nullptr)
            size.edges = FormulasOf(*value.Find("edges"), 0, 8, R"(["GROUP", 1024], with up to 8)");
        exercise.sizes.push_back(size);
    }

    static void ReadType(const Toml& type, Argument& argument) {
        const std::vector<std::string> scalars = {"float", "int", "uint", "short", "ushort", "char", "uchar"};
        for (const std::string& scalar : scalars)
            for (const std::size_t lanes : {1, 2, 4, 8, 16}) {
                argument.scalar = scalar;
                argument.lanes = lanes;
                if (argument.Type() == type.AsText())
                    return;
            }
        type.Fail(fmt::format("there is no type '{}'{}\nThere are {}, and vectors of 2, 4, 8 or 16, such as float4",
                              type.text, DidYouMean(type.text, scalars), Join(scalars)));
    }

    void ReadArgument(const Toml& value, Argument::Use use) {
        Argument argument = {NewName(value), value.place, use};
        if (value.kind != Toml::Table)
            value.Fail(fmt::format(R"(write `{0}` with its type, as in {0} = {{ type = "float", {1} }})", value.key,
                                   use == Argument::Input ? "value = 2" : R"(shape = "n")"));
        using Names = std::vector<std::string>;
        value.Allow(use == Argument::Input    ? Names{"type", "shape", "fill", "range", "value"}
                    : use == Argument::Output ? Names{"type", "shape", "fill", "range", "tolerance", "outliers"}
                                              : Names{"type", "shape", "fill", "local"});
        ReadType(value.Need("type", R"("float")"), argument);
        if (use != Argument::Input || value.Find("shape") != nullptr)
            argument.shape = FormulasOf(value.Need("shape", R"("n", or 1 for a single value)"), 1, 2,
                                        R"("n", or ["rows", "columns"])");
        if (const Toml* range = value.Find("range"))
            argument.range = FormulasOf(*range, 2, 2, "[-1, 1]");
        if (const Toml* given = value.Find("value"))
            argument.value = Formula::From(*given);
        argument.fill = use == Argument::Input || !argument.range.empty() ? Argument::Random : Argument::Unwritten;
        if (const Toml* fill = value.Find("fill"))
            argument.fill = static_cast<Argument::Fill>(fill->AsOneOf({"random", "picture", "zeros"}));
        if (value.Find("local") != nullptr && value.Find("local")->AsFlag())
            argument.use = Argument::Local;

        if (argument.IsNumber() && (argument.lanes > 1 || (!argument.value && argument.range.empty())))
            value.Fail(fmt::format(R"(`{}` has no `shape`, so it is a number. That needs a type that is no vector, )"
                                   R"(and a `value` or a `range`. For an array, add shape = "n")",
                                   value.key));
        if (!argument.IsNumber() && argument.value)
            value.Fail("an array has no `value`; give it a `range`, or take out its `shape` to make it a number");
        const Toml* tolerance = value.Find("tolerance") != nullptr ? value.Find("tolerance")
                                : argument.IsReal()                ? top.Find("tolerance")
                                                                   : nullptr;
        argument.tolerance = tolerance != nullptr ? tolerance->AsNumber(0, argument.IsReal() ? 0.5 : 1e9)
                             : argument.IsReal()  ? defaultTolerance
                                                  : 0;
        if (const Toml* outliers = value.Find("outliers"))
            argument.outliers = outliers->AsNumber(0, 0.5);
        exercise.arguments.push_back(argument);
    }

    void ReadLaunch(const Toml& value) {
        value.Allow({"kernel", "items", "group"});
        const Toml& kernel = value.Need("kernel", R"("running_sum")");
        if (!IsIdentifier(kernel.AsText()) || kernel.text == referenceKernel || kernel.text == prepareKernel)
            kernel.Fail("`kernel` is the name of the student's function, which cannot be `reference` or `prepare`");
        const char* example = R"("n", or ["width", "height"])";
        const Launch launch = {kernel.text, FormulasOf(value.Need("items", example), 1, 3, example),
                               FormulasOf(value.Need("group", "64, or [16, 16]"), 1, 3, "64, or [16, 16]")};
        if (launch.items.size() != launch.group.size())
            value.Find("group")->Fail(
                fmt::format("`items` and `group` need the same number of axes, and have {} and {}", launch.items.size(),
                            launch.group.size()));
        exercise.launches.push_back(launch);
    }

    void ReadRepeat(const Toml& value) {
        value.Allow({"times", "swap"});
        exercise.passes = Formula::From(value.Need("times", R"("steps")"));
        std::vector<Toml> pairs = value.ListOf("swap");
        if (!pairs.empty() && pairs[0].kind != Toml::List)
            pairs = {*value.Find("swap")};
        for (const Toml& pair : pairs) {
            if (pair.kind != Toml::List || pair.items.size() != 2)
                pair.Fail(R"(`swap` takes two arrays, as in ["now", "next"], or a list of such pairs)");
            const Argument& first = *exercise.Find(ArrayNamedBy(pair.items[0]));
            const Argument& second = *exercise.Find(ArrayNamedBy(pair.items[1]));
            if (first.use == Argument::Input || second.use == Argument::Input)
                pair.Fail("an input must stay as it is, so it cannot be swapped; make it an output with a `range`");
            const auto isSame = [](const Formula& left, const Formula& right) { return left.text == right.text; };
            if (first.Type() != second.Type() ||
                !std::equal(first.shape.begin(), first.shape.end(), second.shape.begin(), second.shape.end(), isSame))
                pair.Fail("two arrays that are swapped need the same `type` and `shape`");
            exercise.swaps.emplace_back(first.name, second.name);
            for (Argument& argument : exercise.arguments)
                argument.isSwapped |= &argument == &first || &argument == &second;
        }
    }

    void ReadBudget(const Toml& value) {
        value.Allow({"count", "array", "kernel", "most", "least", "why"});
        Budget budget;
        budget.count = static_cast<Budget::Count>(
            value.Need("count", R"("reads")")
                .AsOneOf({"reads", "writes", "atomics", "load_sectors", "store_sectors", "local_reads",
                          "bank_conflicts", "barriers", "instructions", "active_lanes"}));
        if (const Toml* array = value.Find("array")) {
            if (budget.count > Budget::Atomics)
                array->Fail("only reads, writes and atomics are counted for each array; take `array` out");
            budget.array = ArrayNamedBy(*array);
        }
        if (const Toml* kernel = value.Find("kernel"))
            budget.kernel = exercise.Kernels()[kernel->AsOneOf(exercise.Kernels())];
        budget.isMost = value.Find("least") == nullptr;
        if (!budget.isMost && value.Find("most") != nullptr)
            value.Fail("a budget has either `most` or `least`; for both, write two");
        budget.limit = Formula::From(value.Need(budget.isMost ? "most" : "least", R"("2 * n")"));
        budget.why = value.TextOf("why");
        exercise.budgets.push_back(budget);
    }

    void ReadDisplay(const Toml& value) {
        value.Allow({"array", "points", "speeds", "palette", "range", "animate", "label", "value"});
        Display& display = exercise.display;
        display.array = ArraysWhere([](const Argument& argument) { return argument.use == Argument::Output; }).front();
        if (const Toml* array = value.Find("array"))
            display.array = ArrayNamedBy(*array);
        const std::vector<std::string> pairs = ArraysWhere([](const Argument& argument) { return argument.lanes > 1; });
        if (const Toml* points = value.Find("points")) {
            display.array = pairs[points->AsOneOf(pairs)];
            display.asPoints = true;
        }
        if (const Toml* speeds = value.Find("speeds"))
            display.speeds = pairs[speeds->AsOneOf(pairs)];
        if (const Toml* palette = value.Find("palette"))
            display.palette = ShippedNames("palettes")[palette->AsOneOf(ShippedNames("palettes"))];
        if (const Toml* range = value.Find("range"))
            display.range = FormulasOf(*range, 2, 2, "[0, 1]");
        display.animate = value.Find("animate") != nullptr && value.Find("animate")->AsFlag();
        if (value.Find("value") != nullptr || value.Find("label") != nullptr) {
            display.label = value.Need("label", R"("The mean is")").AsText();
            display.value = Formula::From(value.Need("value", R"("y / n")"));
        }
    }

    const Toml& top;
    Exercise& exercise;
    std::map<std::string, std::string> places; ///< of the names so far
};

} // namespace

void ReadExerciseFile(const Toml& top, Exercise& exercise) {
    FileReader(top, exercise).Read();
}

} // namespace gpgpu::course
