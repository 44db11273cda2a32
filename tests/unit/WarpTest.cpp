// The profiler's rules, without Oclgrind.
#include "Testing.h"

#include "warp/Advice.h"
#include "warp/Counter.h"
#include "warp/Launches.h"
#include "warp/Sources.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::warp {
namespace {

std::vector<Touch> Strided(std::uint32_t bytes, std::uint64_t stride, std::uint64_t start = 0) {
    std::vector<Touch> touches;
    for (std::uint32_t lane = 0; lane < 32; lane++)
        touches.push_back({lane, bytes, start + lane * stride});
    return touches;
}

TEST(Warp, CostsAreThePublishedOnes) {
    const Site global = {{}, Space::Global};
    const Site local = {{}, Space::Local};
    EXPECT_EQ(CostOf(global, Strided(4, 4), 32).cost, 4U);
    EXPECT_EQ(CostOf(global, Strided(4, 4, 4), 32).cost, 5U);
    EXPECT_EQ(CostOf(global, Strided(4, 8), 32).cost, 8U);
    EXPECT_EQ(CostOf(global, Strided(4, 32), 32).cost, 32U);
    EXPECT_EQ(CostOf(local, Strided(4, 0), 32).cost, 1U);
    EXPECT_EQ(CostOf(local, Strided(8, 32 * 8), 32).cost, 32U);
    EXPECT_EQ(CostOf(local, Strided(8, 33 * 8), 32).cost, 2U);
}

RC_GTEST_PROP(Warp, SectorsAreThoseOfTheBytes, ()) {
    const auto bytes = *rc::gen::inRange(1U, 70U);
    std::vector<Touch> touches;
    std::set<Address> all, sectors;
    for (std::uint32_t lane = 0, lanes = *rc::gen::inRange(1U, 33U); lane < lanes; lane++) {
        touches.push_back({lane, bytes, AddressOf(*rc::gen::inRange(0, 2), *rc::gen::inRange(0, 900))});
        for (Address byte = touches.back().address; byte < touches.back().address + bytes; byte++) {
            all.insert(byte);
            sectors.insert(byte / 32);
        }
    }
    const Traffic traffic = CostOf({}, touches, 32);
    RC_ASSERT(traffic.cost == sectors.size());
    RC_ASSERT(traffic.least == (all.size() + 31) / 32);
    const Traffic banks = CostOf({{}, Space::Local}, touches, 32);
    RC_ASSERT(banks.least >= 1U && banks.cost >= banks.least);
}

/// while (turns left) { load }  store
TEST(Warp, LanesWaitBelowALoopOfUnequalLength) {
    Code code;
    code.segments = {{Segment::Jump, {0, 1}, {1, 2}, {{{0, 1}, 1}}},
                     {Segment::Jump, {0, 2}, {0}, {{{0, 2}, 1}}},
                     {Segment::Return, {0, 3}, {}, {{{0, 3}, 1}}}};
    code.sites = {{0, {{0, 2}}}, {1, {{0, 3}, Space::Global, Kind::Store}}};
    code.FindLoops();
    GroupTrails group;
    for (std::uint32_t item = 0; item < 32; item++) {
        Trail& trail = group.items.emplace_back();
        for (std::uint32_t turn = 0; turn < item; turn++) {
            trail.accesses.push_back({AddressOf(0, 4 * (32 * turn + item)), 4, 0, 2 * turn + 1});
            trail.steps.insert(trail.steps.end(), {0, 1});
        }
        trail.accesses.push_back({AddressOf(1, 4 * item), 4, 1, 2 * item + 1});
        trail.steps.insert(trail.steps.end(), {0, 2});
    }
    Profile profile = {.groupSize = {32, 1, 1}, .groups = 10, .bufferNames = {"in", "out"}};
    Counter counter(code, profile);
    counter.Add(group);
    counter.Finish();

    EXPECT_EQ(profile.TrafficOf(Space::Global, Kind::Load).requests, 310U); // one group stands for ten
    EXPECT_EQ(profile.TrafficOf(Space::Global, Kind::Store).requests, 10U);
    EXPECT_EQ(profile.ActiveLanes(profile.lines.at({0, 2})), 0.5);
    profile.files = {{"k.cl"}};
    const std::vector<Advice> advice = AdviseOn(profile);
    ASSERT_EQ(advice.size(), 1U);
    EXPECT_EQ(advice[0].place.line, 1U);
    EXPECT_TRUE(advice[0].message.starts_with("lanes leave this loop"));
}

TEST(Warp, ASampleVisitsEveryGroupOnce) {
    for (std::uint64_t groups = 1; groups < 300; groups++) {
        std::set<std::uint64_t> visited;
        for (std::uint64_t i = 0; i < groups; i++)
            visited.insert(i * SpreadingStep(groups) % groups);
        EXPECT_EQ(visited.size(), groups);
    }
}

RC_GTEST_PROP(Warp, AChosenGroupDividesTheLaunch, ()) {
    const auto side = rc::gen::inRange<std::uint64_t>(1, 3000);
    const Sizes global = {*side, *side, *side};
    const Sizes group = ChooseGroup(global);
    RC_ASSERT(Volume(group) <= 256U);
    RC_ASSERT(global[0] % group[0] + global[1] % group[1] + global[2] % group[2] == 0U);
    RC_ASSERT(global[0] % 32 != 0U || group[0] % 32 == 0U);
}

RC_GTEST_PROP(Warp, EveryLineIsWhereItsMarksPutIt, ()) {
    std::string source;
    std::map<std::pair<std::string, std::size_t>, std::string> expected;
    std::string file = unnamedSource;
    for (std::size_t i = 0, line = 1; i < 30; i++) {
        const std::string ending = *rc::gen::element<std::string>("\n", "\r\n");
        if (*rc::gen::inRange(0, 4) == 0) {
            file = *rc::gen::element<std::string>("a.cl", "my lab/b.h");
            line = *rc::gen::inRange(1, 50);
            source.append(*rc::gen::element<std::string>("#line ", " # line\t", "# "))
                .append(std::to_string(line))
                .append(" \"")
                .append(file)
                .append("\"")
                .append(ending);
        }
        const std::string text = *rc::gen::element<std::string>("#define X ", "x = ", "#line_") + std::to_string(i);
        source += text + ending;
        expected[{file, line++}] = text;
    }
    const std::vector<SourceFile> files = SplitByLineMarks(source);
    for (const auto& [place, text] : expected)
        RC_ASSERT(FindSource(files, "", place.first).lines.at(place.second - 1) == text);
}

} // namespace
} // namespace gpgpu::warp
