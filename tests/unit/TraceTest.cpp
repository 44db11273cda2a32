// The tracer's rules, with no driver and no layer.
#include "host/Event.h"
#include "trace/ArgumentTypes.h"
#include "trace/FailedCalls.h"
#include "trace/Pending.h"
#include "trace/Timeline.h"

#include "Testing.h"
#include "trace/Trials.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace gpgpu::trace {
namespace {

template <typename T>
bool IsFlagged(const char* type, T value, const char* name = "x") {
    const Kernel kernel = {"k", {{name, Argument::Private, Type(type)}}};
    return JudgeArgumentType(kernel, 0, std::as_bytes(std::span(&value, 1))).has_value();
}

RC_GTEST_PROP(Ranges, HoldWhatAnArrayOfFlagsHolds, ()) {
    Ranges ranges;
    std::vector<bool> flags(300);
    for (int i = *rc::gen::inRange(0, 40); i > 0; i--) {
        const int offset = *rc::gen::inRange(0, 250);
        const int bytes = *rc::gen::inRange(0, 20);
        ranges.Add(offset, bytes);
        std::fill(flags.begin() + offset, flags.begin() + offset + bytes, true);
    }
    for (int offset = 0; offset < 280; offset++)
        for (const int bytes : {1, 3, 17})
            RC_ASSERT(ranges.Covers(offset, bytes) ==
                      (std::count(flags.begin() + offset, flags.begin() + offset + bytes, true) == bytes));
}

RC_GTEST_PROP(ArgumentTypes, CountsPassAsIntsAndFailAsFloats, ()) {
    const int count = *rc::gen::resize(100, rc::gen::inRange(1, 1 << 20));
    const auto real = static_cast<float>(count);
    RC_ASSERT(!IsFlagged("int", count) && !IsFlagged("int", -count) && !IsFlagged("long", std::int64_t{count}));
    RC_ASSERT(!IsFlagged("float", real) && !IsFlagged("float", 1 / real) && !IsFlagged("double", -1.0 / count));
    RC_ASSERT(IsFlagged("float", count) && IsFlagged("float", -count) && IsFlagged("double", std::int64_t{count}));
    RC_ASSERT(count == 2 || (IsFlagged("int", real) && IsFlagged("ulong", double{real})));
}

TEST(ArgumentTypes, UsualLargeNumbersPass) {
    for (const std::uint32_t value : {1000000000U, 1U << 30, 0x7FFFFFFFU, 0xFFFFFFFFU, 0x9E3779B9U, 1103515245U})
        EXPECT_FALSE(IsFlagged("uint", value)) << value;
    EXPECT_FALSE(IsFlagged("uint", 1.0F, "seed"));
    for (const float value : {0.0F, -0.0F, 1e-30F, 1.17549435e-38F, 3.4e38F, INFINITY, -INFINITY, NAN, -NAN})
        EXPECT_FALSE(IsFlagged("float", value)) << value;
}

TEST(FailedCalls, ALaunchIsExplainedFromItsSizes) {
    constexpr int invalidGroup = -54;
    const Launch launch = {2, {500, 48, 1}, Launch::Sizes{16, 16, 1}};
    EXPECT_EQ(ExplainLaunch(invalidGroup, {"k"}, launch, {1024}),
              "500 x 48 work-items do not divide into groups of 16 x 16; round up to 512 x 48 and guard the kernel.");
    EXPECT_NE(ExplainLaunch(invalidGroup, {"k"}, launch, {64}).find("which is 256, is too large: k can have 64"),
              std::string::npos);
    EXPECT_NE(ExplainLaunch(invalidGroup, {"k"}, launch, {1024, {}, {8, 8, 1}}).find("demands groups of 8 x 8"),
              std::string::npos);
}

TEST(Pending, AWaitCoversWhatCameBeforeItInItsQueue) {
    const auto record = std::make_unique<Record>();
    Findings findings(*record);
    int arrivals = 0;
    Pending pending(findings, [&](Buffer&, const Transfer&) { arrivals++; });
    std::vector<int> memory(8);
    const void* queue = &memory[0];
    pending.Reading({queue, 5}, std::make_shared<Buffer>(), {"read", 0, 32, memory.data()});
    pending.Awaited({queue, 4});
    pending.Awaited({&memory[1], 6});
    EXPECT_EQ(ReadFindings(*record, true).size(), 1U);
    EXPECT_TRUE(ReadFindings(*record, false).empty()); // a program that was stopped might still have waited
    pending.Awaited({queue, 6});
    EXPECT_EQ(arrivals, 1);
    EXPECT_TRUE(ReadFindings(*record, true).empty());
}

TEST(Pending, AMappingMustBeWaitedForUnlessTheMemoryIsTheHostsOwn) {
    for (const bool own : {false, true}) {
        const auto record = std::make_unique<Record>();
        Findings findings(*record);
        Pending pending(findings, {});
        const int memory = 0;
        pending.Reading({}, std::make_shared<Buffer>(), {"map", 0, sizeof memory, &memory});
        pending.Unmapping(&memory, own);
        EXPECT_EQ(ReadFindings(*record, true).empty(), own);
    }
}

TEST(Trials, ShowWhatAKernelReads) {
    Buffer in;
    Buffer out;
    const auto used = [&](const std::function<std::uint32_t(std::uint32_t, std::uint32_t, std::size_t)>& element) {
        const Trial trial = [&](Contents contents) {
            for (std::size_t i = 0; i < 100; i++)
                contents[&out][i] = element(contents[&in][i], contents[&out][i], i);
            return contents;
        };
        const Contents before = {{&in, Words(100, 1000)}, {&out, Words(100, 2000)}};
        const auto found = FindUsed(before, trial(before).value_or(before), {{&in}, {&out}}, trial);
        return !found                         ? "unknown"
               : found->empty()               ? "none"
               : found->size() == 2           ? "both"
               : found->front().buffer == &in ? "in"
                                              : "out";
    };
    int runs = 0;
    EXPECT_STREQ(used([](auto, auto, auto i) { return i; }), "none");
    EXPECT_STREQ(used([](auto a, auto, auto) { return a * a; }), "in");
    EXPECT_STREQ(used([](auto, auto c, auto) { return std::min(c, 7U); }), "out");
    EXPECT_STREQ(used([](auto a, auto c, auto) { return a + c; }), "both");
    EXPECT_STREQ(used([](auto, auto c, auto) { return (c & 0xFFFF0000) | 5; }), "none");
    EXPECT_STREQ(used([](auto a, auto, auto i) { return i < 96 ? 1 : a; }), "none"); // padding
    EXPECT_STREQ(used([&](auto, auto, auto) { return runs++; }), "unknown");
}

TEST(Record, KeepsItsSizeAndCountsAll) {
    const auto record = std::make_unique<Record>();
    Timeline timeline(*record);
    Findings findings(*record);
    for (int i = 0; i < 5000; i++) {
        timeline.Add(static_cast<Activity>(i % activityCount), std::to_string(i), 2, i, i + 1);
        findings.Report(std::to_string(i), {"kind", Severity::Error, "call", std::string(i, 'x')});
    }
    std::uint64_t bytes = 0;
    for (const Record::Total& total : record->totals)
        bytes += total.bytes;
    EXPECT_EQ(bytes, 10000U);
    EXPECT_EQ(record->spans[Record::SlotOf(999)].begin, 999);
    EXPECT_EQ(record->spans[Record::SlotOf(4999)].begin, 4999);
    EXPECT_EQ(ReadFindings(*record, true).size() + record->lostFindings, 5000U);
}

RC_GTEST_PROP(Events, ComeBackWholeOrNotAtAll,
              (const std::string& name, const std::string& text, const std::vector<int>& numbers)) {
    const Event event = {Event::Shows, {{name, {numbers.begin(), numbers.end()}}}, {{name, text}}};
    const std::string bytes = event.Encode() + event.Encode();
    const std::size_t cut = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, bytes.size() + 1));
    const std::vector<Event> events = Event::DecodeAll(bytes.substr(0, cut));
    RC_ASSERT(events.size() == 2 * cut / bytes.size());
    for (const Event& read : events)
        RC_ASSERT(read.kind == event.kind && read.numbers == event.numbers && read.texts == event.texts);
}

} // namespace
} // namespace gpgpu::trace
