#include "labs/perlin/PerlinReduction.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

struct GroupRanges {
    std::vector<float> minima, maxima;

    bool Matches(const PerlinLab& lab) const {
        return minima == lab.lesson.groupMinima && maxima == lab.lesson.groupMaxima;
    }
};

GroupRanges TrueRanges(const PerlinLab& lab, bool byColumn) {
    const std::size_t count = lab.groups[0] * lab.groups[1];
    GroupRanges ranges{std::vector<float>(count, INFINITY), std::vector<float>(count, -INFINITY)};
    for (std::size_t i = 0; i < lab.lesson.outputNoise.size(); i++) {
        const std::size_t x = i % lab.width / (lab.group[0] * lab.itemPixels[0]);
        const std::size_t y = i / lab.width / (lab.group[1] * lab.itemPixels[1]);
        const std::size_t group = byColumn ? x * lab.groups[1] + y : y * lab.groups[0] + x;
        ranges.minima[group] = std::min(ranges.minima[group], lab.lesson.outputNoise[i]);
        ranges.maxima[group] = std::max(ranges.maxima[group], lab.lesson.outputNoise[i]);
    }
    return ranges;
}

std::string CauseOfWrongRanges(const PerlinLab& lab, const GroupRanges& truth) {
    const auto everyGroup = [&](const auto& holds) {
        for (std::size_t g = 0; g < truth.minima.size(); g++)
            if (!holds(lab.lesson.groupMinima[g], lab.lesson.groupMaxima[g], truth.minima[g], truth.maxima[g]))
                return false;
        return true;
    };
    const auto unwritten = [](const std::vector<float>& values) {
        return std::count_if(values.begin(), values.end(), [](float v) { return std::isnan(v); });
    };
    const auto groups = std::ssize(truth.minima);
    if (unwritten(lab.lesson.groupMinima) == groups || unwritten(lab.lesson.groupMaxima) == groups)
        return "No group writes it yet: one work-item of each group should, once all of them have their pixel.";
    if (TrueRanges(lab, true).Matches(lab))
        return "The group index is wrong: it counts column by column, and groups are numbered row by row.";
    if (everyGroup([](float min, float max, float trueMin, float trueMax) { return min == trueMax && max == trueMin; }))
        return "The minimum and the maximum are swapped.";
    const auto clearOfZero = [](float min, float max, float trueMin, float trueMax) {
        return !(trueMin > 1e-6F && std::abs(min) < 1e-30F) && !(trueMax < -1e-6F && std::abs(max) < 1e-30F);
    };
    if (!everyGroup(clearOfZero) && unwritten(lab.lesson.groupMinima) == 0 &&
        everyGroup([](float min, float max, float trueMin, float trueMax) {
            return min >= std::min(trueMin, 0.0F) && max <= std::max(trueMax, 1e-30F);
        }))
        return "The search starts from zero (or from FLT_MIN, which is nearly zero), or takes in zeros from outside "
               "the "
               "picture, and a group's values can all have the same sign.";
    if (lab.width % 16 != 0)
        return "It is right when all groups are full, so work-items outside the picture either join the reduction with "
               "a "
               "made-up value or return before a barrier, or the groups in a row are miscounted.";
    if (unwritten(lab.lesson.groupMinima) + unwritten(lab.lesson.groupMaxima) > 0)
        return "The group index is wrong, so some entries are never written: it must tell all groups apart, along both "
               "axes.";
    if (everyGroup([](float min, float max, float trueMin, float trueMax) {
            return min >= trueMin && min <= trueMax && max <= trueMax && max >= trueMin;
        }))
        return "The reduction missed an element: a loop starts late or stops early, or a barrier is missing and a "
               "value is read too soon.";
    if (everyGroup([&](float min, float, float, float) {
            return std::count(truth.minima.begin(), truth.minima.end(), min) > 0;
        }) &&
        lab.lesson.groupMinima != truth.minima)
        return "The group index is wrong: these are the ranges of other groups.";
    return "Values from outside the group get in: local memory is probably read before a barrier, while it is still "
           "unwritten, or at a wrong index.";
}

} // namespace

void CheckReduction(const PerlinLab& lab, bool swappedAxes) {
    if (swappedAxes && TrueRanges(lab, true).Matches(lab))
        return;
    const GroupRanges truth = TrueRanges(lab, false);
    for (std::size_t g = 0; g < truth.minima.size(); g++) {
        const bool minimum = lab.lesson.groupMinima[g] != truth.minima[g];
        const float found = (minimum ? lab.lesson.groupMinima : lab.lesson.groupMaxima)[g];
        if (minimum || found != truth.maxima[g])
            Reject(fmt::format("at {}x{}, workgroup_{}[{}] (group {}, {}) should be {} and {}", lab.width, lab.height,
                               minimum ? "min" : "max", g, g % lab.groups[0], g / lab.groups[0],
                               (minimum ? truth.minima : truth.maxima)[g],
                               std::isnan(found) ? "was never written" : fmt::format("is {}", found)),
                   CauseOfWrongRanges(lab, truth));
    }
}

} // namespace gpgpu
