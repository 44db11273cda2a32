// Exercise files, formulas, and the shapes of a wrong answer.
#include "Testing.h"

#include "base/Random.h"

#include "base/Strings.h"
#include "course/Shapes.h"
#include "course/Syllabus.h"
#include "course/Toml.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::course {
namespace {

Exercise BlurWith(const std::string& old = "", const std::string& replacement = "") {
    Files files = Syllabus::Shipped().Need("blur")->files;
    files[exerciseFile] = R"(version = 1
title = "Blur"
[constants]
TILE = 16
[sizes]
width = 41
height = { check = 30 }
[inputs]
picture = { type = "float", shape = ["height", "width"] }
[outputs]
blurred = { type = "float", shape = ["height", "width"] }
[[launch]]
kernel = "blur"
items = ["width", "height"]
group = ["TILE", "TILE"]
[[budget]]
count = "reads"
most = "2 * width * height"
)";
    if (!old.empty())
        files[exerciseFile].replace(files[exerciseFile].find(old), old.size(), replacement);
    return Exercise::From("blur", "mine", files);
}

TEST(ExerciseFile, AFaultGetsItsLineAndACure) {
    const std::vector<std::array<const char*, 4>> faults = {
        {"version = 1", "version = 2", ":1:", "get a newer gpgpu"},
        {"version = 1", "", ":1:", "add one, as in version = 1"},
        {"\"Blur\"", "Blur", ":2:", "go in quotes"},
        {"\"Blur\"", "\u201CBlur\u201D", ":2:", "quot"},
        {"[sizes]", "[size]", ":5:", "did you mean 'sizes'"},
        {"41", "41.5", ":6:", "a whole number"},
        {"41", "\"41\"", ":6:", "without quotes"},
        {"41", "41000", ":9:", "a smaller `check`"},
        {"check = 30", "chek = 30", ":7:", "did you mean 'check'"},
        {"\"float\"", "\"flaot\"", ":9:", "did you mean 'float'"},
        {"[\"height\",", "[\"hieght\",", ":9:", "did you mean 'height'"},
        {"[\"height\",", "[\"height / 4\",", ":9:", "use ceil() or floor()"},
        {"[\"height\",", "[\"height - 2\",", ":9:", "may have a `min`"},
        {"blurred =", "picture =", ":11:", "also at mine/exercise.toml:9"},
        {"[\"TILE\", \"TILE\"]", "\"TILE\"", ":15:", "the same number"},
        {"TILE = 16", "TILE = 64", ":15:", "more than 1024"},
        {"\"reads\"", "\"loads\"", ":17:", "It may be reads"},
        {"2 * width", "2 width", ":18:", "there must be an operator"},
        {"count =", "hints = [\"Late\"]\ncount =", ":17:", "move it above the first [table]"},
    };
    for (const auto& fault : faults)
        for (const char* words : {fault[2], fault[3]})
            ExpectRefusal([&] { BlurWith(fault[0], fault[1]); }, words);
}

RC_GTEST_PROP(ExerciseFile, ChecksLieAroundTheEdgesOfAnyGroup, ()) {
    const int tile = *rc::gen::inRange(2, 33);
    std::set<double> widths;
    std::set<std::uint64_t> seeds;
    const std::vector<Case> cases = CheckCases(BlurWith("16", std::to_string(tile)), 1);
    for (const Case& each : cases) {
        widths.insert(each.values.at("width"));
        seeds.insert(each.seed);
    }
    for (const int width : {1, 2, 3, tile - 1, tile, tile + 1, 41})
        RC_ASSERT(widths.contains(width));
    RC_ASSERT(seeds.size() == cases.size() && *widths.rbegin() > 3 * tile);
}

/// A random formula with no more brackets than C needs, its value, and how tightly its outermost operator binds.
struct Drawn {
    std::string text;
    double value;
    int binding = 3;
};

Drawn Draw(Random& random, int depth) {
    const auto number = static_cast<double>(random.Next() % 40 + 1) / 4;
    if (depth == 0)
        return random.Next() % 2 == 0 ? Drawn{"n_2", 7} : Drawn{fmt::format("{}", number), number};
    const Drawn left = Draw(random, depth - 1);
    const Drawn right = Draw(random, static_cast<int>(random.Next() % depth));
    const auto joined = [&](const char* sign, int binding, double value) {
        return Drawn{fmt::format("{}{}{}", left.binding < binding ? '(' + left.text + ')' : left.text, sign,
                                 right.binding <= binding ? '(' + right.text + ')' : right.text),
                     value, binding};
    };
    switch (random.Next() % 6) {
    case 0: return joined(" + ", 1, left.value + right.value);
    case 1: return joined("-", 1, left.value - right.value);
    case 2: return joined("*", 2, left.value * right.value);
    case 3: return right.value == 0 ? left : joined(" / ", 2, left.value / right.value);
    case 4:
        return {fmt::format("max({}, ceil({}))", left.text, right.text), std::max(left.value, std::ceil(right.value))};
    default: return {fmt::format("{} <= 5 ? {} : 1e-1", left.text, right.text), left.value <= 5 ? right.value : 0.1, 0};
    }
}

RC_GTEST_PROP(Formula, ComputesAsCDoes, (std::uint64_t seed)) {
    Random random(seed);
    const Drawn drawn = Draw(random, 3);
    RC_PRE(drawn.text.find('?') == drawn.text.rfind('?'));
    RC_ASSERT(Formula{drawn.text}.Evaluate({{"n_2", 7}}) == drawn.value);
}

TEST(Formula, PowersBindAsInMathematics) {
    EXPECT_EQ(Formula{"-2 ** 3 ** 2 % 100"}.Evaluate({}), -12);
}

using Field = std::function<double(int row, int column)>;

/// Of a picture of random values, of which `spoil` makes what is found.
std::string ShapeAfter(const std::function<double(const Field&, int, int)>& spoil, int rows, int columns,
                       std::uint64_t seed) {
    const Exercise exercise = BlurWith();
    const Argument& array = *exercise.Find("blurred");
    const Field right = [&](int row, int column) { return Random(seed + 1000 * row + column).Uniform(1, 2); };
    std::vector<double> expected;
    std::vector<double> found;
    for (int i = 0; i < rows * columns; i++) {
        expected.push_back(right(i / columns, i % columns));
        found.push_back(spoil(right, i / columns, i % columns));
    }
    const Comparison comparison(array, {std::size_t(rows), std::size_t(columns)}, expected, found);
    return ShapeOfError(comparison, std::vector(found.size(), UnwrittenIn(array)), {8});
}

RC_GTEST_PROP(Shapes, EachIsToldAtAnySizeAndNoiseIsNone, (std::uint64_t seed)) {
    const int rows = 8 * *rc::gen::inRange(3, 6) + *rc::gen::inRange(2, 8);
    const int columns = 8 * *rc::gen::inRange(3, 6) + *rc::gen::inRange(2, 8);
    const auto shape = [&](const auto& spoil) { return ShapeAfter(spoil, rows, columns, seed); };
    const auto wrongWhere = [&](const auto& holds) {
        return shape(
            [&](const Field& right, int y, int x) { return holds(y, x) ? right(y + 99, x) + 1 : right(y, x); });
    };
    const auto has = [](const std::string& sentence, const char* words) {
        return sentence.find(words) != std::string::npos;
    };
    RC_ASSERT(has(shape([](const Field& right, int y, int x) { return right(x, y); }), "transposed"));
    RC_ASSERT(has(shape([](const Field& right, int y, int x) { return right(y + 1, x); }), "a row too high"));
    RC_ASSERT(has(shape([](const Field& right, int y, int x) { return right(y, x) / 4; }), "0.25 times"));
    RC_ASSERT(has(wrongWhere([](int y, int x) { return x >= 8 || y >= 8; }), "the first 8 x 8"));
    RC_ASSERT(has(wrongWhere([&](int y, int x) { return x >= columns / 8 * 8 || y >= rows / 8 * 8; }), "The tail"));
    RC_ASSERT(has(wrongWhere([](int, int x) { return x % 8 == 7; }), "borders between groups"));
    RC_ASSERT(has(wrongWhere([](int y, int x) { return x == 0 || y == 0; }), "only at the edge"));
    RC_ASSERT(wrongWhere([&](int y, int x) { return Mix64(seed + 77 * y + x) % 5 == 0; }).empty());
    RC_ASSERT(wrongWhere([](int, int) { return true; }).empty());
}

RC_GTEST_PROP(Records, KeepEveryFloatAndAnySentence, (const std::vector<float>& floats)) {
    Exercise exercise = BlurWith();
    const Mistake mistake = {"mistakes/m.toml", R"(A "quote", and a \.)"};
    std::vector<double> values(floats.begin(), floats.end());
    values.insert(values.end(), {4294967295.0, -HUGE_VAL});
    const std::vector<Case> cases = CheckCases(exercise, 1);
    exercise.files[mistake.file] = WriteRecord(mistake, {cases[0]}, {{{{"blurred", values}}, "harm"}});
    const std::vector<double> read = ReadRecord(exercise, mistake, cases[0]).value().outputs.at("blurred");
    RC_ASSERT(std::vector<float>(read.begin(), read.end() - 2) == floats);
    RC_ASSERT(read.end()[-2] == values.end()[-2] && read.back() == values.back());
    RC_ASSERT(!ReadRecord(exercise, mistake, cases[1]));
    const std::vector<Mistake> listed = Exercise::From("blur", "", exercise.files).mistakes;
    RC_ASSERT(std::any_of(listed.begin(), listed.end(),
                          [&](const Mistake& one) { return one.sentence == mistake.sentence; }));
}

TEST(TomlFiles, KeepLettersOfAnyAlphabetInTextsAndRefuseThemElsewhere) {
    for (const std::string letter : {"é", "Ж", "あ", "ﬁ", "“", "😀"}) {
        const std::string source = "a = \"\"\"x \\\n  @\"\"\" # @\n\"@\" = '@'\n";
        const Toml file = Toml::Parse(ReplaceAll(source, "@", letter), "t");
        EXPECT_EQ(file.TextOf("a"), "x " + letter);
        EXPECT_EQ(file.TextOf(letter), letter);
        for (const char* wrong : {"a@ = 1", "a = 1@", "a = @", "a = [1, @]", "[a] @"})
            ExpectRefusal([&] { Toml::Parse(ReplaceAll(wrong, "@", letter), "t"); }, "t:1: this is not TOML");
    }
    ExpectRefusal([] { Toml::Parse("größe = 1", "t"); }, "saw 'ö'");
}

RC_GTEST_PROP(Base64, GoesThereAndBack, (const std::string& bytes)) {
    RC_ASSERT(FromBase64(ToBase64(bytes)) == bytes);
    RC_ASSERT(ToBase64("foob") == "Zm9vYg=="); // RFC 4648
}

} // namespace
} // namespace gpgpu::course
