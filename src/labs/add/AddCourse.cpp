#include "harness/Stage.h"

#include "labs/add/AddLab.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace gpgpu {
namespace {

constexpr std::array<std::size_t, 6> awkwardCounts = {1000, 255, 65537, 257, 7, 1};

std::string CauseOfWrongSums(const AddLab& lab) {
    const auto mostly = [&](const auto& holds) {
        std::size_t count = 0;
        for (std::size_t i = 0; i < lab.count; i++)
            count += holds(lab.a[i], lab.b[i], lab.c[i], i) ? 1 : 0;
        return count > lab.count * 3 / 4;
    };
    if (mostly([](double a, double b, double c, auto) { return c == a - b || c == b - a; }))
        return "The kernel subtracts where it should add.";
    if (mostly([](double a, double b, double c, auto) { return std::abs(c - a * b) <= 1e-5 * std::abs(a * b); }))
        return "The kernel multiplies where it should add.";
    if (mostly([](double a, double b, double c, auto) { return c == a || c == b || c == 2 * a || c == 2 * b; }))
        return "Only one of the two inputs reaches the result.";
    if (mostly([](double a, double b, double c, auto) { return std::abs(c - AddLab::unwritten - a - b) <= 2; }))
        return "The sum is added to whatever C held before, and a new buffer does not hold zeros.";
    if (mostly([](double a, double b, double c, auto) { return c == std::round(c) && std::abs(c - a - b) < 2; }))
        return "The fractions are lost: a value passes through an integer.";
    if (mostly([&](double, double, double c, std::size_t i) { return c == lab.c[i / 2]; }))
        return "Every element gets the same value, so what the kernel reads does not depend on the work-item.";
    return "A, B and C are probably not all used at the same index, the work-item's global id.";
}

void CheckWritten(const AddLab& lab) {
    const auto missing = static_cast<std::size_t>(std::count(lab.c.begin(), lab.c.end(), AddLab::unwritten));
    const auto first =
        static_cast<std::size_t>(std::find(lab.c.begin(), lab.c.end(), AddLab::unwritten) - lab.c.begin());
    if (missing == 0)
        return;
    Reject(fmt::format("with {} elements, C[{}] should be {} and was never written ({} in all)", lab.count, first,
                       lab.a[first] + lab.b[first], missing),
           missing == lab.count && lab.count > 16
               ? "Nothing is stored in C yet: each work-item has one element to write."
           : missing == 1 || missing == lab.count
               ? "A test of the index is off by one, and leaves out the first or the last element."
           : lab.count - missing <= 256 && lab.count > 1024
               ? "Only the start of C is written, as when the index counts within a work-group (a local id) or counts "
                 "the groups."
               : "The index skips some elements, or stops early at sizes that are not round.");
}

void CheckSums(const AddLab& lab) {
    for (std::size_t i = 0; i < lab.count; i++)
        if (lab.c[i] != lab.a[i] + lab.b[i])
            Reject(fmt::format("with {} elements, C[{}] should be {} + {} = {} and is {}", lab.count, i, lab.a[i],
                               lab.b[i], lab.a[i] + lab.b[i], lab.c[i]),
                   CauseOfWrongSums(lab));
}

} // namespace

Course AddCourse(Harness& harness) {
    auto& lab = dynamic_cast<AddLab&>(harness);
    const auto run = [&lab](std::size_t count) -> const AddLab& {
        lab.count = lab.seed = count;
        lab.Setup();
        lab.Compute();
        return lab;
    };
    Course course;
    course.stages = {
        {"every element written",
         {},
         [=] {
             return CheckWritten(run(4096)), Verdict{Verdict::Passed, "all 4096 of them"};
         }},
        {"sums",
         {"every element written"},
         [=] {
             return CheckSums(run(4096)), Verdict{Verdict::Passed, "right for varied inputs"};
         }},
        {"awkward sizes",
         {"sums"},
         [=] {
             for (const std::size_t count : awkwardCounts) {
                 const AddLab& result = run(count);
                 CheckWritten(result);
                 CheckSums(result);
             }
             return Verdict{Verdict::Passed, "right from 1 to 65537 elements"};
         }},
        {"bounds",
         {},
         [&lab] {
             for (const std::size_t count : awkwardCounts) {
                 lab.count = count;
                 RunGuarded(lab, fmt::format("with {} elements", count),
                            "A launch is rounded up to whole work-groups, so some work-items are at or beyond the "
                            "count and must do nothing.");
             }
             return Verdict{Verdict::Passed, "nothing is written past the end"};
         }},
    };
    course.smallCase = [=] { return run(300), false; };
    return course;
}

} // namespace gpgpu
