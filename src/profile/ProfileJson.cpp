#include "profile/ProfileJson.h"

#include "profile/ProfileReport.h"
#include "warp/Advice.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace gpgpu {
namespace {

Json TrafficJson(const warp::Traffic& traffic, warp::Space space, warp::Kind kind) {
    Json json = Json::Object({{"requests", traffic.requests}, {"bytes", traffic.bytes}});
    if (space == warp::Space::Global)
        json.Add({{"sectors", traffic.cost}, {"least_sectors", traffic.least}});
    else if (space == warp::Space::Local)
        json.Add(
            {{"wavefronts", traffic.cost}, {"least_wavefronts", traffic.least}, {"bank_conflicts", traffic.Waste()}});
    else
        json.Add({{"addresses", traffic.cost}});
    if (kind == warp::Kind::Atomic)
        json.Add({{"operations", traffic.lanes}, {"turns", traffic.turns}});
    return json;
}

/// What a launch and a line both have.
Json CountsJson(const warp::Profile& launch, const warp::LineWork& work, std::optional<warp::Place> place) {
    const auto of = [&](warp::Space space, warp::Kind kind) {
        return TrafficJson(launch.TrafficOf(space, kind, place), space, kind);
    };
    const auto all = [&](warp::Space space) {
        return Json::Object({{"load", of(space, warp::Kind::Load)},
                             {"store", of(space, warp::Kind::Store)},
                             {"atomic", of(space, warp::Kind::Atomic)}});
    };
    return Json::Object({{"global", all(warp::Space::Global)},
                         {"local", all(warp::Space::Local)},
                         {"constant", Json::Object({{"load", of(warp::Space::Constant, warp::Kind::Load)}})},
                         {"active_lanes", launch.ActiveLanes(work)},
                         {"instructions", work.instructions},
                         {"float_operations", work.floats},
                         {"integer_operations", work.integers},
                         {"barriers", work.barriers}});
}

Json PlaceJson(const warp::Profile& launch, const warp::Place& place) {
    return Json::Object({{"file", launch.files.at(place.file).name}, {"line", place.line}});
}

} // namespace

Json JsonOf(const warp::Profile& launch) {
    const auto sizes = [&](const warp::Sizes& all) {
        return std::vector<std::uint64_t>(all.begin(), all.begin() + launch.dimensions);
    };
    const auto ratio = [](std::uint64_t count, std::uint64_t base) {
        return base == 0 ? Json() : Json(warp::Ratio(count, base));
    };
    const warp::LineWork work = launch.TotalWork();
    const warp::BufferUse use = launch.TotalUse();
    Json json = Json::Object({{"kernel", launch.kernel},
                              {"warp", launch.warpSize},
                              {"global_size", sizes(launch.globalSize)},
                              {"local_size", sizes(launch.groupSize)},
                              {"local_bytes", launch.localBytes},
                              {"groups", launch.groups},
                              {"groups_counted", launch.groupsCounted},
                              {"sampled", launch.IsSampled()},
                              {"stopped", launch.stopped},
                              {"errors", launch.errors}});
    json.AddAll(CountsJson(launch, work, std::nullopt));

    Json::List advice;
    for (const warp::Advice& item : warp::AdviseOn(launch)) {
        advice.push_back(PlaceJson(launch, item.place));
        advice.back().Add({{"kind", item.kind}, {"message", item.message}, {"cure", item.cure}});
    }
    Json::List lines;
    for (const auto& [place, line] : launch.lines)
        if (line.instructions > 0) {
            lines.push_back(PlaceJson(launch, place));
            lines.back().AddAll(CountsJson(launch, line, place));
        }
    json.Add({{"bytes_moved", launch.BytesMoved()},
              {"operations_per_byte", ratio(work.floats, launch.BytesMoved())},
              {"reads_per_word", ratio(use.reads, launch.IsSampled() ? 0 : use.readInLaunch)},
              {"reads_per_word_in_group", ratio(use.reads, use.readByGroups)},
              {"advice", advice},
              {"lines", lines}});
    return json;
}

Json ProfileReport::AsJson() const {
    return Json::Object({{"exit_status", exitStatus}, {"launches", launches}});
}

} // namespace gpgpu
