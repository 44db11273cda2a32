// The course's solutions to one problem, from the first to the last.
#include "bench/Experiment.h"

#include "course/Comparison.h"
#include "labs/exercise/ExerciseLab.h"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

struct Ladder {
    std::string title;
    std::string lesson;
    std::vector<std::string> exercises; ///< with the same inputs and outputs
    course::Values sizes;
    course::Values fullSizes;
};

const std::vector<Ladder>& AllLadders() {
    static const std::vector<Ladder> ladders = {
        {"Transpose",
         "Tiles and padding are for a GPU's sectors and banks. A CPU has caches in their place, and pays for barriers.",
         {"transpose-naive", "transpose-tiled", "transpose-padded"},
         {{"width", 2048}, {"height", 2048}},
         {{"width", 4096}, {"height", 4096}}},
        {"Histogram",
         "Atomics on a group's own counters do not wait for other groups.",
         {"histogram-global", "histogram-local"},
         {{"n", 1 << 22}},
         {{"n", 1 << 24}}},
        {"Sum",
         "The fast one does almost everything before the first barrier, so memory sets its pace.",
         {"sum", "sum-fast"},
         {{"n", 1 << 22}},
         {{"n", 1 << 24}}},
        {"Scan",
         "The fast one has few, long blocks, and scans within vectors.",
         {"scan", "scan-fast"},
         {{"n", 1 << 22}},
         {{"n", 1 << 24}}},
        {"Sort",
         "Eight bits in a pass take 4 passes, and one bit takes 32.",
         {"radix-sort", "sort-fast"},
         {{"n", 1 << 18}, {"bits", 32}},
         {{"n", 1 << 22}, {"bits", 32}}},
        {"Matrix product",
         "Each step uses a value more often for each time that it is loaded. Only the last one suits a CPU too.",
         {"matmul-naive", "matmul-tiled", "matmul-registers", "matmul-fast"},
         {{"m", 512}, {"n", 512}, {"k", 512}},
         {{"m", 1024}, {"n", 1024}, {"k", 1024}}},
    };
    return ladders;
}

Chart Climb(const Ladder& ladder, const BenchSettings& settings) {
    Chart chart = {"", ladder.lesson, Chart::Bars, "solution", "ms"};
    std::optional<course::Results> first; // the rungs must agree, and the first is simple enough to trust
    for (const std::string& name : ladder.exercises) {
        ExerciseLab lab(course::Syllabus::Shipped().Need(name));
        const course::Exercise& exercise = *lab.exercise;
        lab.Open(settings.device, exercise.Source(course::solutionFile), exercise.Kernels().front());
        lab.wanted = course::RunCase(exercise, lab.Lanes(), 0, settings.full ? ladder.fullSizes : ladder.sizes);
        Rig rig = lab.RigFor(*lab.wanted);
        const course::Results found = lab.ResultsOfAnswer(rig);
        first = first.value_or(found);
        if (const auto wrong = course::FirstWrong(exercise, rig.chosen, *first, found))
            throw WrongResult(
                fmt::format("{}: {}, so its time would mean nothing; try another --device", name, wrong->Describe()));
        rig.Allocate();
        chart.title = fmt::format("{}, with {}", ladder.title, rig.chosen.sizes);
        chart.Set(name, "kernels", MedianOfRuns(settings, [&] {
                      rig.Upload();
                      const Stopwatch stopwatch;
                      rig.Launch();
                      return stopwatch.Milliseconds();
                  }));
    }
    return chart;
}

} // namespace

std::vector<Chart> Ladders(const BenchSettings& settings) {
    std::vector<Chart> charts;
    for (const Ladder& ladder : AllLadders())
        charts.push_back(Climb(ladder, settings));
    return charts;
}

} // namespace gpgpu
