// Mistakes within a cell, told apart by which mistaken formula fits the picture: each alone, and then in pairs.
#include "labs/perlin/PerlinDiagnosis.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <iterator>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

struct BlendMistake {
    enum Part { Fade, Weights, Sources, Reach, Place, Levels } part; ///< two of one part are not tried together
    enum Shows { AllCorners, FirstCorner, NoGradient } shows;
    std::string cause;
    std::function<void(Model&)> apply;
};

void AddFadeMistakes(std::vector<BlendMistake>& mistakes) {
    const auto add = [&](const std::string& cause, const std::function<void(Model&)>& apply) {
        mistakes.push_back({BlendMistake::Fade, BlendMistake::AllCorners, cause, apply});
    };
    for (const unsigned blends : {7U, 3U, 4U, 1U, 2U, 5U, 6U}) {
        const auto change = [blends](bool twice) {
            return [=](Model& model) {
                for (std::size_t i = 0; i < 3; i++)
                    if ((blends >> i & 1U) != 0)
                        model.fades[i] = [twice, once = model.fades[i]](double t) { return twice ? once(once(t)) : t; };
            };
        };
        add(fmt::format("The interpolation is linear, which shows the lattice as creases: the weights must go through "
                        "smooth_step{}.",
                        blends == 7 ? "" : " in all three blends, along both axes"),
            change(false));
        add("The weights go through smooth_step twice.", change(true));
    }
    const auto curve = [&](const std::string& formula, const FadeCurve& fade) {
        add(fmt::format("The weights follow {}, so smooth_step is neither the cubic nor the quintic.", formula),
            [=](Model& model) {
                model.fades = {fade, fade, fade};
            });
    };
    const auto polynomial = [&](const std::vector<std::pair<int, int>>& terms) {
        std::string formula;
        for (const auto& [factor, power] : terms)
            formula += fmt::format("{}{}{}{}",
                                   formula.empty() ? (factor < 0 ? "-" : "")
                                   : factor < 0    ? " - "
                                                   : " + ",
                                   std::abs(factor) == 1 ? "" : std::to_string(std::abs(factor)), power > 0 ? "t" : "",
                                   power > 1 ? fmt::format("^{}", power) : "");
        curve(formula, [=](double t) {
            double sum = 0;
            for (const auto& [factor, power] : terms) {
                double term = factor;
                for (int i = 0; i < power; i++)
                    term *= t;
                sum += term;
            }
            return sum;
        });
    };
    polynomial({{1, 2}});
    polynomial({{1, 3}});
    polynomial({{3, 2}});
    for (const auto& [first, second] : {std::pair{3, -2}, {3, 2}, {2, -3}, {3, -1}, {1, -2}, {3, -3}, {2, -1}, {9, -8}})
        for (const auto& [low, high] : {std::pair{2, 3}, {3, 2}, {1, 3}, {2, 1}, {1, 2}, {2, 4}, {3, 4}, {2, 0}})
            polynomial({{first, low}, {second, high}});
    for (const auto& [fourth, third] : {std::pair{-15, -10}, {15, 10}, {15, -10}, {-10, 15}, {-15, 1}})
        polynomial({{6, 5}, {fourth, 4}, {third, 3}});
    polynomial({{6, 4}, {-15, 3}, {10, 2}});
    polynomial({{6, 5}, {-15, 4}, {10, 2}});
    polynomial({{6, 5}, {-15, 3}, {10, 2}});
    curve("a cosine", [](double t) { return (1 - std::cos(std::numbers::pi * t)) / 2; });
}

std::vector<BlendMistake> BlendMistakes() {
    using Mistake = BlendMistake;
    using Weight = double (*)(double);
    std::vector<Mistake> mistakes;
    const auto sources = [&](Model::Source top, Model::Source bottom, Model::Source last, const std::string& cause) {
        const bool blendsAll = top != Model::Nothing && last != Model::Nothing;
        mistakes.push_back(
            {Mistake::Sources, blendsAll ? Mistake::FirstCorner : Mistake::NoGradient, cause, [=](Model& model) {
                 model.sources = {top, bottom, last};
             }});
    };
    sources(Model::Nothing, Model::Nothing, Model::Nothing,
            "Each cell is a plane, so only one corner counts: the weights are always 0 or 1, or the blend is not what "
            "is stored.");
    sources(Model::U, Model::U, Model::Nothing,
            "Only two corners count: the blend along y is missing, or is not what is stored.");
    sources(Model::Nothing, Model::Nothing, Model::V, "Only two corners count: the blends along x are missing.");
    sources(Model::U, Model::U, Model::U, "All three blends use u, the place along x. One axis needs v.");
    sources(Model::V, Model::V, Model::V, "All three blends use v, the place along y. One axis needs u.");
    for (const Model::Source last : {Model::V, Model::U})
        for (const Model::Source top : {Model::U, Model::V})
            sources(top, top == Model::U ? Model::V : Model::U, last,
                    "Of the first two blends one uses u and the other v. Both run along the same axis.");

    const auto weights = [&](const char* formula, Weight first, Weight second) {
        mistakes.push_back({Mistake::Weights, Mistake::FirstCorner,
                            fmt::format("Two values are blended as {}, where lerp should give a(1 - t) + bt.", formula),
                            [=](Model& model) { model.firstWeight = first, model.secondWeight = second; }});
    };
    const Weight one = [](double) { return 1.0; };
    const Weight same = [](double s) { return s; };
    const Weight rest = [](double s) { return 1 - s; };
    weights("a + bt", one, same);
    weights("a(1 - t) + b", rest, one);
    weights(
        "a(1 + t) and bt, by a wrong sign in lerp or in smooth_step", [](double s) { return 1 + s; },
        [](double s) { return -s; });
    weights("(a + b)t", same, same);
    weights("(a + b)(1 - t)", rest, rest);

    mistakes.push_back({Mistake::Reach, Mistake::NoGradient,
                        "This is value noise: the corners have random values, where each should have a random gradient "
                        "that is dotted with its distance vector to P.",
                        [](Model& model) { model.reach = Model::None, model.hasLevels = true; }});
    mistakes.push_back({Mistake::Reach, Mistake::AllCorners,
                        "The distance vectors are normalised; only the gradients should be.",
                        [](Model& model) { model.reach = Model::Unit; }});
    mistakes.push_back({Mistake::Reach, Mistake::AllCorners,
                        "The distance vectors have gone through smooth_step; only the weights should.",
                        [](Model& model) { model.reach = Model::Faded; }});
    mistakes.push_back({Mistake::Place, Mistake::NoGradient,
                        "The blend takes the coordinates of P, and should take its place within the cell.",
                        [](Model& model) { model.fadesWholePlace = true; }});
    for (const bool clamps : {false, true}) // as OpenCL's own smoothstep does
        mistakes.push_back({Mistake::Place, Mistake::NoGradient,
                            "P is rounded to the nearest corner, and should be rounded down.", [=](Model& model) {
                                model.rounding = 0.5;
                                for (FadeCurve& fade : model.fades)
                                    fade = [clamps, plain = fade](double t) {
                                        return plain(clamps ? std::max(t, 0.0) : t);
                                    };
                            }});
    mistakes.push_back(
        {Mistake::Place, Mistake::NoGradient,
         "The place in the cell is measured from its far corner: P is rounded up, or the wrong corner is subtracted.",
         [](Model& model) { model.rounding = 1; }});
    AddFadeMistakes(mistakes);
    mistakes.push_back({Mistake::Levels, Mistake::AllCorners, "", [](Model& model) { model.hasLevels = true; }});
    return mistakes;
}

std::vector<std::pair<std::string, FadeCurve>> RightFades() {
    return {{"cubic", CubicFade}, {"quintic", QuinticFade}};
}

std::optional<Blend> FindRightBlend(const Field& field, const std::vector<Lattice>& lattices, bool skipsBorders) {
    for (const auto& [name, fade] : RightFades()) {
        Model model(fade);
        model.skipsBorders = skipsBorders;
        model.tolerance = 2e-3;
        for (const Lattice lattice : lattices)
            if (auto fit = FitIfItHolds(field, lattice, model))
                return Blend{lattice, model, name, "", "", std::move(fit), true};
    }
    return std::nullopt;
}

std::optional<Blend> TryMistakes(const Field& field, const std::vector<Lattice>& lattices,
                                 const std::vector<const BlendMistake*>& mistakes) {
    for (const auto& [name, fade] : RightFades()) {
        Blend blend = {{}, Model(fade), name};
        for (const BlendMistake* mistake : mistakes)
            mistake->apply(blend.model);
        blend.isLinear = std::any_of(blend.model.fades.begin(), blend.model.fades.end(),
                                     [](const FadeCurve& curve) { return curve(0.3) == 0.3; });
        for (auto lattice = lattices.begin(); lattice != lattices.end() && !blend.fit; ++lattice)
            blend.fit = FitIfItHolds(field, blend.lattice = *lattice, blend.model);
        if (!blend.fit)
            continue;
        BlendMistake::Shows shows = BlendMistake::AllCorners;
        for (const BlendMistake* mistake : mistakes) {
            bool explainsSeams = false;
            std::string cause = mistake->cause;
            if (mistake->part == BlendMistake::Levels) {
                // Free levels let a model fit much else, so they count only where they are explained themselves.
                cause = shows == BlendMistake::AllCorners && !blend.isLinear ? CauseOfLevels(*blend.fit, explainsSeams)
                                                                             : unknownCause;
                if (mistakes.size() > 1 && cause.ends_with("unknown."))
                    return std::nullopt;
            }
            blend.cause += (blend.cause.empty() ? "" : " ") + cause;
            shows = std::max({shows, mistake->shows, explainsSeams ? BlendMistake::FirstCorner : shows});
        }
        blend.showsAllCorners = shows == BlendMistake::AllCorners;
        if (shows == BlendMistake::NoGradient || (blend.isLinear && mistakes.size() > 1))
            blend.fit.reset();
        else if (blend.isLinear)
            blend.fit = FromDifferences(*blend.fit);
        return blend;
    }
    return std::nullopt;
}

std::optional<Blend> FindMistakenBlend(const Field& field, const std::vector<Lattice>& lattices) {
    const std::vector<BlendMistake> mistakes = BlendMistakes();
    for (const BlendMistake& mistake : mistakes)
        if (auto blend = TryMistakes(field, lattices, {&mistake}))
            return blend;
    const std::vector<Lattice> likeliest(lattices.begin(),
                                         lattices.begin() + std::min<std::ptrdiff_t>(std::ssize(lattices), 4));
    for (auto first = mistakes.begin(); first != mistakes.end(); ++first)
        for (auto second = first + 1; second != mistakes.end(); ++second)
            if (auto blend =
                    first->part != second->part ? TryMistakes(field, likeliest, {&*first, &*second}) : std::nullopt)
                return blend;
    return std::nullopt;
}

std::string CauseOfMisfit(const Field& field) {
    const auto [lowest, highest] = std::minmax_element(field.values.begin(), field.values.end());
    const auto isCommon = [&](float value) {
        return std::count(field.values.begin(), field.values.end(), value) > 5000;
    };
    if (isCommon(*lowest) || isCommon(*highest))
        return fmt::format("The values are cut off at {:.3g}: store the noise as it is.",
                           isCommon(*lowest) ? *lowest : *highest);
    if (*lowest >= 0 && *lowest < 1e-3 * *highest)
        return "No value is negative, and half of them should be: store the noise as it is.";
    std::array<double, 2> steps{}; // within groups, and from one to the next
    for (int row = 0; row < field.rows; row++)
        for (int col = 1; col < field.columns; col++)
            steps[col % 16 == 0 ? 1 : 0] += std::abs(field.At(col, row) - field.At(col - 1, row));
    if (steps[1] > 4 * steps[0] / 15)
        return "The picture jumps every 16 pixels, where one work-group ends. The noise must depend on P alone, and "
               "not on the group.";
    return unknownCause;
}

} // namespace

Blend FindBlend(const Field& field, float scale) {
    std::vector<Lattice> likely = {{scale, 0}, {scale, 0.5F}};
    for (const std::vector<Lattice>& lattices : {likely, WrittenLattices()})
        if (auto right = FindRightBlend(field, lattices, false))
            return *right;
    if (const std::vector<Lattice> kinked = LatticesOfKinks(field); std::abs(kinked.front().scale / scale - 1) > 0.01F)
        likely.insert(likely.begin() + 1, kinked.begin(), kinked.end());

    std::optional<Blend> blend = FindRightBlend(field, likely, true);
    if (blend)
        blend->cause = "Only pixels on a cell's border are wrong, as when the far corner is found by rounding up and "
                       "not by adding 1.";
    else
        blend = FindMistakenBlend(field, likely);
    if (!blend)
        blend = Blend{likely.front(), Model(CubicFade), "", "", CauseOfMisfit(field)};

    Model right(blend->fade == "quintic" ? QuinticFade : CubicFade);
    right.skipsBorders = false;
    const Fit nearest = FitModel(field, blend->lattice, right);
    blend->facts = fmt::format(
        "pixel ({}, {}) is {:.4f}; the gradients that best explain its cell would make it {:.4f}", nearest.worstCol,
        nearest.worstRow, field.At(nearest.worstCol, nearest.worstRow), nearest.worstExpected);
    return *blend;
}

} // namespace gpgpu
