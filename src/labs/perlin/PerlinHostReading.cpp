// Whether what the kernel has written reaches the host, and from there the window.
#include "labs/perlin/PerlinHostResult.h"

#include "trace/Model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

/// Returns the last read of what the kernel left in this buffer, if all of it was read.
const Event* CheckReadBack(const HostRun& run, const std::string& name, std::size_t floats) {
    const Event* launched = run.Last(Event::Launched);
    const Event::Values& result = launched->List("values " + name);
    const Event* early = nullptr;
    const Event* late = nullptr;
    trace::Ranges read;
    for (const Event* download : run.All(Event::Downloads)) {
        const bool ofIt = download->List("buffer") == run.Last(Event::Launches)->List("buffer " + name);
        const std::size_t first = std::min(download->Size("offset") / 4, result.size());
        const Event::Values part(result.begin() + static_cast<std::ptrdiff_t>(first), result.end());
        if (!download->List("values").empty() &&
            SameStart(download->List("values"), part,
                      std::min(download->List("values").size(), floats - std::min(first, floats))) &&
            first < floats) {
            read.Add(download->Size("offset"), download->Size("bytes"));
            late = download;
        } else if (ofIt && download < launched) {
            early = download;
        }
    }
    if (read.Covers(0, floats * sizeof(float)))
        return late;
    if (late != nullptr) {
        const std::string slip =
            trace::ExplainSizeSlip(read.OnlyPrefix(), floats * sizeof(float), trace::Type("float"));
        RejectAt(
            late,
            fmt::format("{} bytes of `{}` are read back{}, and the kernel wrote {}", late->Size("bytes"), name,
                        late->Size("offset") > 0 ? fmt::format(" from offset {}", late->Size("offset")) : "",
                        floats * sizeof(float)),
            !slip.empty() ? slip + '.'
            : late->Size("bytes") == sizeof(float)
                ? "That is one float. If the size is a vector's: braces, as in v{1024}, give a vector that one element."
                : "Read all of it.");
    }
    if (early != nullptr)
        RejectAt(early, fmt::format("`{}` is read back before the launch", name),
                 "The queue keeps the order of the calls, so the read must come after it.");
    run.Missing(fmt::format("`{}` is not read back", name),
                "The kernel's results stay in the device's memory until the host reads or maps them.");
}

/// Whether the kernel's values and their range reach ShowTerrain(), however that was done.
bool ShowsAll(const HostRun& run) {
    const Event* shown = run.Last(Event::Shows);
    const std::size_t pixels = PictureShape(run).Pixels();
    if (shown == nullptr || pixels == 0 ||
        !SameStart(shown->List("values"), run.Last(Event::Launched)->List("values output_noise"), pixels))
        return false;
    const auto first = shown->List("values").begin();
    const auto [least, most] = std::minmax_element(first, first + static_cast<std::ptrdiff_t>(pixels));
    return shown->Number("lowest") == *least && shown->Number("highest") == *most;
}

} // namespace

Verdict CheckPerlinReading(const HostRun& run) {
    if (run.Last(Event::Launched) == nullptr)
        run.Missing("the kernel is not launched",
                    "It was with a kernel that does nothing, so the class depends on chance.");
    const PictureShape shape(run);
    const Event::Values& noise = run.Last(Event::Launched)->List("values output_noise");
    std::vector<const Event*> reads;
    for (const std::string name : perlinBuffers) {
        const Event* read = CheckReadBack(run, name, reads.empty() ? shape.Pixels() : shape.groups);
        for (const Event* earlier : reads)
            if (read->Number("host") != 0 && read->List("host") == earlier->List("host") && !ShowsAll(run))
                RejectAt(std::max(read, earlier), "two of the buffers are read into the same vector",
                         "The second read overwrites the first: each needs a vector of its own.");
        reads.push_back(read);
    }
    const Event* shown = run.Last(Event::Shows);
    if (shown == nullptr)
        run.Missing("ShowTerrain is not called",
                    "Give it the values that were read back, the width, the height and the range.");
    for (const char* bound : {"lowest", "highest"})
        if (shown->Number(bound) == double{Event::notArrived})
            RejectAt(
                reads[1], "the range is worked out before the groups' values have arrived",
                "The read does not block, and the wait comes too late: it must come before the values are first used.");
    if (shown < reads[0])
        RejectAt(shown, "ShowTerrain is called before `output_noise` is read back",
                 "It draws the values as they are at that moment.");
    if (shown->Size("columns") != shape.columns || shown->Size("rows") != shape.rows)
        RejectAt(shown,
                 fmt::format("the kernel draws {} x {} pixels, and ShowTerrain is told {} x {}", shape.columns,
                             shape.rows, shown->Number("columns"), shown->Number("rows")),
                 "Both take the width and then the height.");
    if (const std::size_t right = CommonStart(shown->List("values"), noise); right < shape.Pixels())
        RejectAt(
            shown,
            fmt::format("ShowTerrain is given {} values, of which the first {} are the kernel's; there should be {}",
                        shown->List("values").size(), right, shape.Pixels()),
            shown->List("values").empty()
                ? "The vector is empty: reserve() only makes room, and resize() gives it elements."
                : "All were read back, so they went to another vector than this one, or were changed since.");
    return {Verdict::Passed, "the pixels and both of the groups' buffers arrive whole"};
}

} // namespace gpgpu
