#include "labs/perlin/PerlinReduction.h"

#include "base/Strings.h"
#include "compute/CodeText.h"
#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using Pixels = std::vector<float>; ///< of one group, row by row

float ExtremeOf(
    const Pixels& pixels, bool least, float (*key)(float) = [](float value) { return value; }) {
    const auto less = [&](float left, float right) { return key(left) < key(right); };
    return least ? *std::min_element(pixels.begin(), pixels.end(), less)
                 : *std::max_element(pixels.begin(), pixels.end(), less);
}

/// What the kernel has reported, and the groups' pixels in the order that comes nearest to that.
struct Ranges {
    std::array<std::vector<float>, 2> found; ///< the maxima, and the minima: the index is `least`
    std::vector<Pixels> groups;
    std::string order;

    explicit Ranges(const PerlinLab& lab) : found{lab.lesson.groupMaxima, lab.lesson.groupMinima} {
        std::size_t best = 0;
        for (const std::string numbering : {"row by row", "column by column", "as runs of pixels"}) {
            Ranges other = *this;
            other.order = numbering;
            other.groups.assign(found[0].size(), {});
            for (std::size_t i = 0; i < lab.lesson.outputNoise.size(); i++) {
                const std::size_t x = i % lab.width / lab.lesson.groupWidth;
                const std::size_t y = i / lab.width / lab.lesson.groupHeight;
                other
                    .groups[numbering[0] == 'r'   ? y * lab.groups[0] + x
                            : numbering[0] == 'c' ? x * lab.groups[1] + y
                                                  : i / lab.group[0]]
                    .push_back(lab.lesson.outputNoise[i]);
            }
            if (const std::size_t members = other.Members(true) + other.Members(false);
                groups.empty() || members > best) {
                best = members;
                *this = other;
            }
            if (best == 2 * groups.size() || (!lab.flatLaunch && numbering[0] == 'c'))
                break;
        }
    }

    /// How many entries are a pixel of their own group.
    std::size_t Members(bool least) const {
        std::size_t count = 0;
        for (std::size_t g = 0; g < groups.size(); g++)
            count += std::find(groups[g].begin(), groups[g].end(), found[least][g]) != groups[g].end() ? 1 : 0;
        return count;
    }

    /// Whether every entry is what `model` makes of its group. A kernel may compute a pixel twice, and round otherwise.
    bool Follow(bool least, auto model) const {
        for (std::size_t g = 0; g < groups.size(); g++)
            if (const float expected = model(groups[g]);
                found[least][g] != expected && !(std::abs(found[least][g] - expected) <= 2e-5F))
                return false;
        return true;
    }

    bool IsRight(bool least) const {
        return Follow(least, [&](const Pixels& pixels) { return ExtremeOf(pixels, least); });
    }

    /// The handout leaves open how groups are numbered.
    bool AreRightInSomeOrder() const {
        std::multiset<std::pair<float, float>> left;
        for (const Pixels& pixels : groups)
            left.emplace(ExtremeOf(pixels, true), ExtremeOf(pixels, false));
        for (std::size_t g = 0; g < groups.size(); g++) {
            const auto match =
                std::isnan(found[1][g] + found[0][g]) ? left.end() : left.find({found[1][g], found[0][g]});
            if (match == left.end())
                return false;
            left.erase(match);
        }
        return true;
    }
};

/// Of the mistakes that give the same result however the work-items take turns. Empty if this half is right.
std::optional<std::string> CauseInArithmetic(const Ranges& ranges, bool least) {
    const char* name = least ? "minimum" : "maximum";
    const std::vector<float>& found = ranges.found[least];
    const auto follows = [&](const auto& model) { return ranges.Follow(least, model); };
    if (ranges.IsRight(least))
        return "";
    if (follows([&](const Pixels& pixels) { return ExtremeOf(pixels, !least); }))
        return ranges.IsRight(!least) ? fmt::format("In place of the {} comes the other extreme: a comparison is the "
                                                    "wrong way round, or the wrong value is stored.",
                                                    name)
                                      : "The minimum and the maximum are swapped.";
    if (follows([&](const Pixels& pixels) { return std::trunc(ExtremeOf(pixels, least)); }))
        return "The fraction is lost: the value passes through an integer.";
    if (std::abs(found[0]) >= 1 && follows([&](const Pixels&) { return found[0]; }))
        return fmt::format("Every {} is {:g}, so the value that the search starts from wins every comparison, or the "
                           "search changes another variable.",
                           name, found[0]);
    std::size_t g = 0;
    while (found[g] == ExtremeOf(ranges.groups[g], least))
        g++;
    const float start = found[g];
    const std::string fromZero =
        fmt::format("The search for the {} starts from {}, or takes in a 0 that is no pixel, and a group's values can "
                    "all have the same sign.",
                    name, start != 0 && std::abs(start) < 1e-30F ? "FLT_MIN, which is nearly zero" : "zero");
    if (follows([&](const Pixels& pixels) {
            return least ? std::min(start, ExtremeOf(pixels, true)) : std::max(start, ExtremeOf(pixels, false));
        }))
        return std::abs(start) < 1e-30F
                   ? fromZero
                   : fmt::format("The search for the {} takes in {:g}, which is no value of this group.", name, start);
    const auto size = [](float value) { return std::abs(value); };
    if (follows([&](const Pixels& pixels) { return ExtremeOf(pixels, least, size); }) ||
        follows([&](const Pixels& pixels) { return size(ExtremeOf(pixels, least, size)); }))
        return "The values are compared without their sign.";
    if (follows([&](const Pixels& pixels) {
            return ExtremeOf(pixels, least, [](float value) { return value < 0 ? 1 / value : value; });
        }))
        return "The floats are compared as integers, which puts the negative ones in reverse order.";
    // With a few elements missed as well, or in only some of the groups.
    std::size_t zeros = 0;
    std::size_t right = 0;
    for (std::size_t i = 0; i < found.size(); i++) {
        const float extreme = ExtremeOf(ranges.groups[i], least);
        right += found[i] == extreme ? 1 : 0;
        zeros += found[i] != extreme && std::abs(found[i]) < 1e-30F && (extreme > 0) == least ? 1 : 0;
    }
    if (zeros > 0 && 10 * (zeros + right) > 9 * found.size())
        return fromZero;
    std::set<float> extremes;
    for (const Pixels& pixels : ranges.groups)
        extremes.insert(ExtremeOf(pixels, least));
    if (std::all_of(found.begin(), found.end(),
                    [&](float value) { return !std::isnan(value) && extremes.contains(value); }))
        return "The group index is wrong: these are the values of other groups.";
    return std::nullopt;
}

/// For a half whose entries are all pixels of their own groups.
std::string CauseOfMissedPixels(const Ranges& ranges, bool least) {
    std::set<std::size_t> seen; // places in a group, whose pixel was reported at least once
    std::set<std::size_t> missed;
    for (std::size_t g = 0; g < ranges.groups.size(); g++) {
        const Pixels& pixels = ranges.groups[g];
        const float found = ranges.found[least][g];
        if (std::count(pixels.begin(), pixels.end(), found) == 1)
            seen.insert(std::find(pixels.begin(), pixels.end(), found) - pixels.begin());
        for (std::size_t i = 0; i < pixels.size(); i++)
            if (least ? pixels[i] < found : pixels[i] > found)
                missed.insert(i);
    }
    if (std::any_of(seen.begin(), seen.end(), [&](std::size_t place) { return missed.contains(place); }))
        return fmt::format("Each {} is a value of its group, but one that should win a comparison does not always: "
                           "look at what is compared with what.",
                           least ? "minimum" : "maximum");
    if (seen.size() == 1)
        return "Each group reports one work-item's own value, so the others never take part.";
    return fmt::format("The reduction missed an element: {} of a group's {} places never count, so a loop starts late, "
                       "stops early or has a wrong step.",
                       missed.size() == 1 ? "1" : fmt::format("at least {}", missed.size()), ranges.groups[0].size());
}

/// Empty if every entry is written.
std::string CauseOfUnwrittenRanges(const PerlinLab& lab, const Ranges& ranges, bool least) {
    const std::vector<float>& found = ranges.found[least];
    const auto isBlank = [&](float value) {
        return std::bit_cast<std::uint32_t>(value) == std::bit_cast<std::uint32_t>(lab.blank);
    };
    const std::size_t written = found.size() - std::count_if(found.begin(), found.end(), isBlank);
    const std::size_t side = lab.groups[0];
    if (written == found.size())
        return "";
    if (written == 0)
        return isBlank(ranges.found[!least][0])
                   ? "No group writes it yet: one work-item of each group should, once all of them have their pixel."
                   : "Only the other buffer is written, and each needs its own store.";
    return fmt::format(
        "The group index is wrong, and reaches only {} of the {} entries{}.", written, found.size(),
        written == 1              ? ": every group uses the same one"
        : written == side         ? ": it uses the group id of one axis alone"
        : written == 2 * side - 1 ? ": the two group ids are added, and one should be multiplied by the groups in a row"
        : written == 16 * (side - 1) + side ? ": it takes a row to have 16 groups, which is the work-items in a row"
                                            : "");
}

bool HasOnlyPrivateArray(const KernelSource& source) {
    const std::vector<std::string> tokens = TokensOf(source.text);
    for (std::size_t i = 0; i + 3 < tokens.size() && !source.Mentions("local") && !source.Mentions("__local"); i++)
        if (tokens[i].starts_with("float") && tokens[i + 2] == "[" && ParseInteger(tokens[i + 3]).value_or(16) >= 16)
            return true;
    return false;
}

/// `explain` gives a cause for one half, an empty one if that is right, or nothing.
std::optional<std::string> CauseOfBoth(const auto& explain) {
    const std::optional<std::string> first = explain(true);
    const std::optional<std::string> second = explain(false);
    if (!first || !second)
        return std::nullopt;
    const auto gist = [](const std::string& cause) { return cause.substr(0, cause.find(':')); };
    return gist(*first) == gist(*second) ? *first : std::string(Trim(*first + ' ' + *second));
}

std::string CauseOfWrongRanges(PerlinLab& lab, const Ranges& ranges) {
    if (const std::string cause = *CauseOfBoth([&](bool least) { return CauseOfUnwrittenRanges(lab, ranges, least); });
        !cause.empty()) {
        const float blank = std::exchange(lab.blank, 0.25F);
        lab.Setup();
        lab.Compute();
        lab.blank = blank;
        const bool readsThem = std::count(lab.lesson.groupMinima.begin(), lab.lesson.groupMinima.end(), 0.25F) <
                               0.9 * static_cast<double>(ranges.groups.size());
        return readsThem && cause.starts_with("No group")
                   ? "The search starts from what the buffers held, and a new buffer holds anything at all."
                   : cause;
    }
    if (HasOnlyPrivateArray(lab.Source()))
        return "The kernel has no local memory: an array that is not declared `local` is private, so each work-item "
               "sees only what it stored itself.";

    std::optional<Ranges> reversed;
    const auto inArithmetic = [](const Ranges& of) {
        return CauseOfBoth([&](bool least) { return CauseInArithmetic(of, least); });
    };
    try {
        const cl::Program plain = lab.SwapPrologue(reversedOrder);
        lab.Setup();
        lab.Compute();
        lab.SwapBack(plain);
        reversed.emplace(lab);
    } catch (const InputError&) { // it has names of its own that clash
        reversed = ranges;
    }
    const auto cause = inArithmetic(*reversed);
    const bool sameEitherWay = reversed->Follow(true, [&, g = std::size_t{0}](const Pixels&) mutable {
        return ranges.found[1][g++];
    }) && reversed->Follow(false, [&, g = std::size_t{0}](const Pixels&) mutable { return ranges.found[0][g++]; });
    if (cause && (sameEitherWay || cause == inArithmetic(ranges)))
        return *cause;
    if (cause)
        return fmt::format("It is {} when the work-items run in the opposite order, so a barrier is missing: a value "
                           "is read before its work-item has stored it.{}",
                           cause->empty() ? "right" : "otherwise", cause->empty() ? "" : ' ' + *cause);
    if ((reversed->IsRight(true) && !ranges.IsRight(true)) || (reversed->IsRight(false) && !ranges.IsRight(false)))
        return "One of the two is right when the work-items run in the opposite order, so a barrier is missing: a "
               "value is read before its work-item has stored it.";
    if (!sameEitherWay)
        return lab.Source().Mentions("barrier")
                   ? "It changes with the order in which the work-items run, so they race for an element. Oclgrind can "
                     "tell which."
                   : "It changes with the order in which the work-items run, and the kernel has no barrier.";
    return *CauseOfBoth([&](bool least) {
        return CauseInArithmetic(ranges, least)
            .value_or(ranges.Members(least) == ranges.groups.size() ? CauseOfMissedPixels(ranges, least)
                      : lab.width % 16 != 0
                          ? "It is right when all groups are full, so work-items outside the picture take part, or the "
                            "groups in a row are miscounted."
                          : "Values that are no pixel of the group get in, whatever the order of the work-items: an "
                            "index is wrong, or something other than the noise is compared.");
    });
}

} // namespace

std::string CheckReduction(PerlinLab& lab) {
    for (const Overrun& overrun : lab.FindOverruns())
        if (overrun.buffer != "output_noise")
            Reject(
                fmt::format("at {}x{} there are {} groups, and the kernel wrote {}[{}]", lab.width, lab.height,
                            lab.lesson.groupMinima.size(), overrun.buffer,
                            lab.lesson.groupMinima.size() + overrun.bytes / sizeof(float) - 1),
                "The group index is wrong: it should be made of the two group ids and the number of groups in a row.");
    const Ranges ranges(lab);
    if (ranges.IsRight(true) && ranges.IsRight(false))
        return "right for every group, numbered " + ranges.order;
    if (ranges.AreRightInSomeOrder())
        return "right for every group, numbered in an order of the kernel's own";

    const bool least = !ranges.IsRight(true);
    std::size_t g = 0;
    while (std::abs(ranges.found[least][g] - ExtremeOf(ranges.groups[g], least)) <= 2e-5F)
        g++;
    const float found = ranges.found[least][g];
    const bool unwritten = std::bit_cast<std::uint32_t>(found) == std::bit_cast<std::uint32_t>(lab.blank);
    Reject(fmt::format("at {}x{}, workgroup_{}[{}] should be {} and {}", lab.width, lab.height, least ? "min" : "max",
                       g, ExtremeOf(ranges.groups[g], least),
                       unwritten ? "was never written" : fmt::format("is {}", found)),
           CauseOfWrongRanges(lab, ranges));
}

} // namespace gpgpu
