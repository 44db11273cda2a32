#include "Graphs.h"
#include "Testing.h"
#include "noise/RecipeData.h"

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::noise {
namespace {

void ExpectWrong(const std::string& text, const std::string& words) {
    ExpectRefusal([&] { Recipe(text, "r"); }, words);
}

TEST(Recipe, SaysWhereAndWhatWasMeant) {
    ExpectWrong("a = 1\nb = fbm(perlni())\n",
                "r:2:9: there is no node 'perlni'; did you mean 'perlin'?\n  b = fbm(perlni())\n          ^");
    ExpectWrong("fbm(perlin(), octave=3)", "did you mean 'octaves'?");
    ExpectWrong("hills = perlin()\n2 * hils", "r:2:5: 'hils' is not defined above this line; did you mean 'hills'?");
    ExpectWrong("perlin(fade=qubic)", "did you mean 'cubic'?");
    ExpectWrong("fbm(perlin)", "did you mean 'perlin()'?");
    ExpectWrong("fbm(perlin()", "r:1:4: this '(' is never closed");
    ExpectWrong("fbm()", "the input s is missing");
    ExpectWrong("perlin(frequency=0,5)", "decimals take a point");
    ExpectWrong("perlin(1, seed=2)", "seed is given twice");
    ExpectWrong("swiss(voronoi())", "analytic gradient");
    ExpectWrong("clamp(x, 2, 1)", "must be below upper");
    ExpectWrong("terrace(x, [1, 1])", "two points at 1");
    ExpectWrong("x / (1 - 1)", "divides by zero");
    ExpectWrong("a = perlin()\n  + value()", "put the operator at its end");
    ExpectWrong("perlin()\nvalue()", "this one is lost");
    ExpectWrong("\n1 \xE2\x88\x92 x", "r:2:3: this is a typographic minus");
    ExpectWrong("# nothing\n", "empty");
}

TEST(Recipe, LimitsAreRefusedAtOnce) {
    ExpectWrong("fbm(perlin(), octaves=31)", "from 1 to 30");
    ExpectWrong("fbm(fbm(fbm(fbm(perlin(), 12, 1), 12, 1), 12, 1), 12, 1)", "too large");
    ExpectWrong("fbm(perlin(), 30, 100)", "multiply to more than");
    ExpectWrong(std::string(5000, '(') + "x", "nested more than 200");
    ExpectWrong(std::string(300000, ' ') + "x", "256 KB");
    std::string doubling = "a0 = perlin()\n";
    std::string chain = "x";
    for (int i = 0; i < 60; i++)
        doubling += fmt::format("a{1} = a{0} + translate(a{0}, 1)\n", i, i + 1);
    for (int i = 0; i < 2000; i++)
        chain += "+x";
    ExpectWrong(doubling, "too large");
    ExpectWrong(chain, "nodes deep");
}

TEST(Recipe, ANameUsedTwiceIsComputedOnce) {
    std::string text = "a0 = perlin()\n";
    for (int i = 0; i < 60; i++)
        text += fmt::format("a{1} = a{0} + a{0}\n", i, i + 1);
    const std::string kernel = Generator(Parse(text), {.backend = Backend::Sequential}).KernelSource(Grid{{8, 8}});
    EXPECT_EQ(kernel.find("k = perlin_strip("), kernel.rfind("k = perlin_strip("));
    EXPECT_EQ(Summarize(Parse(text)).sources, 1U);
}

TEST(Recipe, MeansTheSameAsTheCppFunctions) {
    const Node p = Perlin({.seed = ~0ULL, .frequency = 2, .fade = Fade::Cubic});
    const Node v = Voronoi({.seed = 3, .output = VoronoiOutput::Second});
    const std::vector<std::pair<std::string, Node>> pairs = {
        {"-p * 2 - v / 4 + x - y * z + w", -p * 2 - v / 4 + X() - Y() * Z() + W()},
        {"fbm(p, 2, 3, 0.4, false) + billow(simplex(1, 2)) + ridged(value(4))",
         Fbm(p, {2, 3, 0.4, false}) + Billow(Simplex({1, 2})) + Ridged(Value({4}))},
        {"swiss(p, warp=0.3) + gradient(p, 1) + white(2) + perlin2002(1)",
         Swiss(p, {.warp = 0.3}) + Gradient(p, 1) + White({2}) + Perlin2002({1})},
        {"checkerboard() + cylinders(2) * spheres(3) + constant(4)",
         Checkerboard() + Cylinders(2) * Spheres(3) + Constant(4)},
        {"abs(p) + sin(v) + clamp(p, 0, 0.2) + scale_bias(p, 2, 3) + exponent(p, 2)",
         Abs(p) + Sin(v) + Clamp(p, 0, 0.2) + ScaleBias(p, 2, 3) + Exponent(p, 2)},
        {"curve(p, [[1, 0], [0, 1]]) + terrace(p, [-1, 1], true)",
         Curve(p, {{1, 0}, {0, 1}}) + Terrace(p, {-1, 1}, true)},
        {"remap(p) + sawtooth(p) + smoothstep(p) + steps(p)", Remap(p) + Sawtooth(p) + Smoothstep(p) + Steps(p)},
        {"min(p, v) + max(p, 0) + power(v, p) + blend(p, v, p) + select(p, v, p, 0)",
         Min(p, v) + Max(p, 0.0) + Power(v, p) + Blend(p, v, p) + Select(p, v, p, 0)},
        {"translate(scale(rotate(displace(turbulence(p, 0.1, 2, 3, 4), v), 1, 2, 3), 2), 5)",
         Translate(Scale(Rotate(Displace(Turbulence(p, {0.1, 2, 3, 4}), v), 1, 2, 3), 2), 5)},
    };
    const Grid grid{{7, 5, 3, 2}, {}, 0.13};
    for (const auto& [text, node] : pairs)
        EXPECT_EQ(
            OnHost(Parse("p = perlin(18446744073709551615, 2, cubic); v = voronoi(3, output='second')\n" + text), grid),
            OnHost(node, grid))
            << text;
}

/// A random sum as text with as few brackets as will do, and its value.
std::pair<std::string, double> Arithmetic(Random& random, int depth, bool inProduct) {
    if (depth == 0) {
        const auto number = static_cast<double>(random.Next() % 19) - 9;
        return {fmt::format("{}", number), number};
    }
    const char sign = "+-*"[random.Next() % 3];
    const auto [leftText, left] = Arithmetic(random, depth - 1, sign == '*');
    const auto [rightText, right] = Arithmetic(random, static_cast<int>(random.Next() % depth), sign != '+');
    const std::string text = fmt::format("{} {}\n{}", leftText, sign, rightText);
    return {inProduct && sign != '*' ? "(" + text + ")" : text, sign == '+'   ? left + right
                                                                : sign == '-' ? left - right
                                                                              : left * right};
}

RC_GTEST_PROP(Recipe, OperatorsBindAsInArithmetic, (std::uint64_t seed)) {
    Random random(seed);
    const auto [text, value] = Arithmetic(random, 4, false);
    RC_ASSERT(Parse(text).Lower() == value);
}

RC_GTEST_PROP(Recipe, ADamagedRecipeParsesOrIsRefusedWithAPlace, ()) {
    std::string text = *rc::gen::elementOf(EveryNode());
    text[*rc::gen::inRange<std::size_t>(0, text.size())] = *rc::gen::elementOf(std::string("()[],=+-*/ \n#'.e9x"));
    try {
        const Node node = Parse(text);
        RC_ASSERT(node.Lower() <= node.Upper());
    } catch (const InputError& error) {
        RC_ASSERT(std::string(error.what()).starts_with("<recipe>:") && std::string(error.what()).ends_with('^'));
    }
}

TEST(Recipe, NumbersKnowTheirPlaceAndParameter) {
    const Recipe recipe("a = clamp(x, -0.5, upper=2 * 3)");
    const RecipeNumber& first = recipe.Data().numbers.at(0);
    EXPECT_EQ(recipe.Data().text.substr(first.offset, first.length), "-0.5");
    EXPECT_EQ(first.label, "a lower");
    EXPECT_EQ(recipe.Data().numbers.at(1).parameter, nullptr);
}

} // namespace
} // namespace gpgpu::noise
