#include "harness/Stage.h"

#include "labs/add/AddLab.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::array<std::size_t, 6> awkwardCounts = {1000, 255, 65537, 257, 7, 1};
constexpr const char* allWritten = "every element written";

struct Reading {
    const char* where; ///< null for the right one
    std::function<std::size_t(std::size_t)> index;
};

struct Operation {
    const char* cause; ///< likewise
    std::function<double(double a, double b, double held)> result;
};

std::vector<Reading> Readings(const AddLab& lab) {
    const std::size_t lanes = lab.shape.perItem;
    const std::size_t group = lab.group * lanes;
    return {{nullptr, [](std::size_t i) { return i; }},
            {"one place further on", [=](std::size_t i) { return i + lanes; }},
            {"one place earlier", [=](std::size_t i) { return i - lanes; }},
            {"at index 0 by every work-item", [=](std::size_t i) { return i % lanes; }},
            {"at index 1 by every work-item", [=](std::size_t i) { return lanes + i % lanes; }},
            {"at the local id, which starts again in every work-group", [=](std::size_t i) { return i % group; }},
            {"at the number of the work-group", [=](std::size_t i) { return i / group * lanes + i % lanes; }},
            {"from the end backwards", [count = lab.count](std::size_t i) { return count - 1 - i; }},
            {"at twice the index", [](std::size_t i) { return 2 * i; }},
            {"at half the index", [](std::size_t i) { return i / 2; }}};
}

std::vector<Operation> Operations() {
    const auto bits = [](double value) { return static_cast<std::int64_t>(value); };
    const char* const subtracts = "The kernel subtracts where it should add.";
    const char* const bitwise = "The kernel combines the bits, and does not add.";
    const char* const truncates = "The fractions are lost: a value passes through an integer.";
    return {{nullptr, [](double a, double b, double) { return a + b; }},
            {subtracts, [](double a, double b, double) { return a - b; }},
            {subtracts, [](double a, double b, double) { return b - a; }},
            {"The kernel multiplies where it should add.", [](double a, double b, double) { return a * b; }},
            {"Only A reaches the result.", [](double a, double, double) { return a; }},
            {"Only B reaches the result.", [](double, double b, double) { return b; }},
            {"A is added to itself, and B is not used.", [](double a, double, double) { return 2 * a; }},
            {"B is added to itself, and A is not used.", [](double, double b, double) { return 2 * b; }},
            {"The sum is added to whatever C held before, and a new buffer does not hold zeros.",
             [](double a, double b, double held) { return a + b + held; }},
            {"C is read in place of B.", [](double a, double, double held) { return a + held; }},
            {"C is read in place of A.", [](double, double b, double held) { return b + held; }},
            {truncates, [](double a, double b, double) { return std::trunc(a + b); }},
            {truncates, [](double a, double b, double) { return std::trunc(a) + std::trunc(b); }},
            {truncates, [](double a, double b, double) { return std::trunc(a) + b; }},
            {truncates, [](double a, double b, double) { return a + std::trunc(b); }},
            {bitwise, [=](double a, double b, double) { return static_cast<double>(bits(a) | bits(b)); }},
            {bitwise, [=](double a, double b, double) { return static_cast<double>(bits(a) ^ bits(b)); }},
            {bitwise, [=](double a, double b, double) { return static_cast<double>(bits(a) & bits(b)); }}};
}

bool Explains(const AddLab& lab, const Reading& ofA, const Reading& ofB, const Operation& operation) {
    std::size_t tried = 0;
    for (std::size_t i = 0; i < lab.count; i++) {
        const std::size_t inA = ofA.index(i);
        const std::size_t inB = ofB.index(i);
        if (!lab.IsWritten(i) || inA >= lab.count || inB >= lab.count)
            continue;
        const double expected = lab.AsStored(operation.result(lab.a[inA], lab.b[inB], lab.unwritten));
        if (std::abs(expected - lab.c[i]) > 2e-7 * std::abs(expected))
            return false;
        tried++;
    }
    return tried > 4;
}

std::string CauseOfWrongSums(const AddLab& lab) {
    const std::vector<Reading> readings = Readings(lab);
    for (const Operation& operation : Operations())
        for (const Reading& ofA : readings)
            for (const Reading& ofB : readings) {
                if (!Explains(lab, ofA, ofB, operation))
                    continue;
                std::string cause = operation.cause != nullptr ? operation.cause : "";
                const auto add = [&](const char* what, const Reading& reading) {
                    if (reading.where != nullptr)
                        cause += fmt::format("{}{} read {}.", cause.empty() ? "" : " ", what, reading.where);
                };
                add(&ofA == &ofB ? "Compared with where the sum is stored, A and B are" : "A is", ofA);
                if (&ofA != &ofB)
                    add("B is", ofB);
                return cause;
            }
    std::size_t period = 0; // of the wrong ones, as when one component of a vector is
    std::vector<std::size_t> wrong;
    for (std::size_t i = 0; i < lab.count; i++)
        if (lab.IsWritten(i) && lab.c[i] != lab.a[i] + lab.b[i])
            period = std::gcd(period, wrong.emplace_back(i) - wrong.front());
    if (period > 1)
        return fmt::format("Only element {} of every {} is wrong, so look at how that one is computed.",
                           wrong.front() % period, period);
    const double excess = lab.c[wrong.front()] - lab.a[wrong.front()] - lab.b[wrong.front()];
    if (wrong.size() > 4 && std::all_of(wrong.begin(), wrong.end(),
                                        [&](std::size_t i) { return lab.c[i] - lab.a[i] - lab.b[i] == excess; }))
        return fmt::format("{} of the sums are off by the same {}.", wrong.size(), excess);
    return unknownCause;
}

std::string CauseOfGaps(const AddLab& lab, const std::vector<std::size_t>& written) {
    const std::size_t lanes = lab.shape.perItem;
    if (written.empty() && lab.count > 16)
        return lab.ChangedInputs() ? "The kernel stores into A or B, and the sums belong in C."
                                   : "Nothing is stored in C yet: each work-item has one element to write.";
    const bool contiguous = written.empty() || written.back() - written.front() + 1 == written.size();
    const bool fromStart = contiguous && (written.empty() || written.front() == 0);
    if (contiguous && lab.count - written.size() <= lanes && (lanes == 1 || lab.count % lanes == 0))
        return "An index or its test is off by one, and leaves out the first or the last element.";
    if (fromStart && written.size() == lanes && lab.count > 1024)
        return "Every work-item has the index 0. The launch has one dimension, which is number 0.";
    if (fromStart && written.size() == lab.group * lanes && lab.count > 1024)
        return "As many are written as one work-group has work-items, so the index is a local id.";
    if (fromStart && written.size() == lab.count / lab.group && lab.count > 1024)
        return "As many are written as there are work-groups, so the index is the group's number.";
    if (fromStart && written.size() == (lab.count / lab.group / lanes + lab.group - 1) * lanes && lab.count > 1024)
        return "The group's number is added to the local id, without being multiplied by the group's size.";
    if (fromStart && lab.count - written.size() < 256 && lab.count % 256 != 0)
        return "The last few are left out at sizes that are not round.";
    if (fromStart)
        return fmt::format("Only the first {} are written: the index, or its test, does not reach the count.",
                           written.size());
    std::size_t step = 0;
    for (const std::size_t i : written)
        step = std::gcd(step, i - written.front());
    if (step > 1)
        return fmt::format("The index moves in steps of {}, and the elements between are skipped.", step);
    for (const std::size_t period : {2, 4, 8, 16})
        for (std::size_t lane = 0; lane < period; lane++)
            if (std::none_of(written.begin(), written.end(), [&](std::size_t i) { return i % period == lane; }))
                return fmt::format("Element {} of every {} is left out.", lane, period);
    return unknownCause;
}

void CheckWritten(const AddLab& lab) {
    std::vector<std::size_t> written;
    std::size_t first = lab.count;
    for (std::size_t i = 0; i < lab.count; i++)
        if (lab.IsWritten(i))
            written.push_back(i);
        else
            first = std::min(first, i);
    if (first < lab.count)
        Reject(fmt::format("with {} elements, C[{}] should be {} and was never written ({} in all)", lab.count, first,
                           lab.a[first] + lab.b[first], lab.count - written.size()),
               CauseOfGaps(lab, written));
}

/// Of those that are written.
void CheckSums(const AddLab& lab) {
    bool any = false;
    for (std::size_t i = 0; i < lab.count; i++) {
        any |= lab.IsWritten(i);
        if (lab.IsWritten(i) && lab.c[i] != lab.a[i] + lab.b[i])
            Reject(fmt::format("with {} elements, C[{}] should be {} + {} = {} and is {}", lab.count, i, lab.a[i],
                               lab.b[i], lab.a[i] + lab.b[i], lab.c[i]),
                   CauseOfWrongSums(lab));
    }
    if (!any)
        throw NotYet();
}

void CheckBounds(const AddLab& lab) {
    for (const Overrun& overrun : lab.FindOverruns()) {
        const std::size_t past = overrun.bytes / FindRole(lab.Kernel().slots, "C")->Element().scalarBytes;
        const std::size_t spare = RoundUp(lab.count, lab.group * lab.shape.perItem) - lab.count;
        Reject(fmt::format("with {} elements, the kernel wrote past the end of {}, by {}", lab.count, overrun.buffer,
                           past),
               past == lab.shape.perItem ? "An index or its test is off by one: the last element is at count - 1."
               : past == spare && lab.Declares("count")
                   ? "A launch is rounded up to whole work-groups, so some work-items are at or beyond the count and "
                     "must do nothing."
                   : "An index is too large.");
    }
}

} // namespace

Course AddCourse(Harness& harness) {
    auto& lab = dynamic_cast<AddLab&>(harness);
    lab.guardWords = 1 << 18;
    lab.count = 1;
    const auto run = [&lab](std::size_t count) -> const AddLab& {
        lab.count = lab.seed = count;
        lab.Setup();
        lab.Compute();
        return lab;
    };
    const auto checkAwkwardSizes = [=] {
        const AddLab& round = run(6144);
        const bool addsRightly = Explains(round, Readings(round)[0], Readings(round)[0], Operations()[0]);
        if (!addsRightly && CauseOfWrongSums(round) == unknownCause)
            throw NotYet();
        for (const std::size_t count : awkwardCounts) {
            const AddLab& result = run(count);
            CheckWritten(result);
            if (addsRightly)
                CheckSums(result);
        }
        return Verdict{Verdict::Passed, "nothing is left out, from 1 to 65537 elements"};
    };
    const auto checkBounds = [=] {
        for (const std::size_t count : awkwardCounts)
            CheckBounds(run(count));
        return Verdict{Verdict::Passed, "nothing is written past the end"};
    };
    Course course;
    course.stages = {{allWritten,
                      {},
                      [=] {
                          return CheckWritten(run(6144)), Verdict{Verdict::Passed, "all 6144 of them"};
                      }},
                     {"sums",
                      {},
                      [=] {
                          return CheckSums(run(6144)), Verdict{Verdict::Passed, "right for varied inputs"};
                      }},
                     {"awkward sizes", {allWritten}, checkAwkwardSizes, {"sums"}},
                     {"bounds", {}, checkBounds}};
    course.smallCase = [=] { return run(300), false; };
    return course;
}

} // namespace gpgpu
