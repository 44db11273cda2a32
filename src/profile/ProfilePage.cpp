// The HTML report. This hands the profiles to the scripts in page/, which draw them.
#include "profile/ProfileReport.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Html.h"
#include "warp/Advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t mostKernelsWithPhases = 24;
constexpr std::uint32_t linesAround = 3;

Json ExampleJson(const warp::Example& example, bool isWorst, std::uint32_t warpSize) {
    std::string touches; // as text, which takes a tenth of the room
    for (const warp::Touch& touch : example.touches)
        fmt::format_to(std::back_inserter(touches), "{},{},{},{} ", touch.lane, warp::BufferOf(touch.address),
                       warp::OffsetOf(touch.address), touch.bytes);
    return Json::Object({{"group", fmt::format("{}, {}, {}", example.group[0], example.group[1], example.group[2])},
                         {"warp", example.warp},
                         {"buffer", example.buffer},
                         {"touches", touches},
                         {"lanesPerPass", warp::LanesPerPass(example.touches.front().bytes, warpSize)},
                         {"cost", example.traffic.cost},
                         {"least", example.traffic.least},
                         {"turns", example.traffic.turns},
                         {"worst", isWorst}});
}

std::string IdOf(const warp::Place& place) {
    return fmt::format("{}:{}", place.file, place.line);
}

Json SitesJson(const warp::Profile& profile) {
    Json sites = Json::Object({});
    for (const auto& [number, site] : profile.sites) {
        Json::List examples = {ExampleJson(site.worst, true, profile.warpSize)};
        for (const warp::Example& example : site.first)
            examples.push_back(ExampleJson(example, false, profile.warpSize));
        sites.Add({{std::to_string(number),
                    Json::Object({{"place", IdOf(site.site.place)},
                                  {"name", NameOf(site.site.space, site.site.kind)},
                                  {"summary", Describe(site.traffic, site.site.space, site.site.kind)},
                                  {"cost", site.traffic.cost},
                                  {"least", site.traffic.least},
                                  {"each", warp::Roughly(warp::Ratio(site.traffic.cost, site.traffic.requests))},
                                  {"wasteful", IsWasteful(site.traffic)},
                                  {"examples", examples}})}});
    }
    return sites;
}

/// Those that ran, and a few around them.
Json LinesJson(const warp::Profile& profile) {
    std::map<warp::Place, Json> lanes;
    for (const auto& [place, work] : profile.lines) {
        const std::size_t length = profile.files.at(place.file).lines.size();
        for (std::uint32_t line = std::max(place.line, 2U) - 1; line <= place.line + linesAround && line <= length;
             line++) {
            lanes.try_emplace({place.file, line});
            if (line >= place.line && TextAt(profile, {place.file, line}).starts_with('}')) // the function's end
                break;
        }
        lanes[place] = work.instructions > 0 ? Json(profile.ActiveLanes(work)) : Json();
    }
    Json::List lines;
    for (const auto& [place, share] : lanes)
        lines.push_back(Json::Object({{"place", IdOf(place)},
                                      {"name", warp::NameOf(place, profile)},
                                      {"file", Path(profile.files.at(place.file).name).filename().string()},
                                      {"number", place.line},
                                      {"text", Escaped(TextAt(profile, place))},
                                      {"lanes", share}}));
    return lines;
}

Json PhasesJson(const warp::Profile& profile) {
    Json::List phases;
    for (const warp::Phase& phase : profile.phases) {
        std::string visits;
        for (const warp::Phase::Visit& visit : phase.visits)
            fmt::format_to(std::back_inserter(visits), "{},{},{},{},{} ", visit.item, warp::BufferOf(visit.address),
                           warp::OffsetOf(visit.address), visit.bytes, visit.site);
        phases.push_back(Json::Object({{"visits", visits},
                                       {"barrier", phase.endsAtBarrier ? warp::NameOf(phase.barrier, profile) : ""},
                                       {"partial", phase.partial}}));
    }
    return phases;
}

Json KernelJson(const KernelProfile& kernel, bool withPhases) {
    const warp::Profile& profile = kernel.counts;
    Json::List advice;
    for (const warp::Advice& item : warp::AdviseOn(profile))
        advice.push_back(Json::Object({{"place", IdOf(item.place)},
                                       {"name", warp::NameOf(item.place, profile)},
                                       {"message", item.message},
                                       {"cure", item.cure}}));
    return Json::Object({{"title", kernel.title},
                         {"run", kernel.run},
                         {"launches", kernel.Launches()},
                         {"totals", kernel.Totals()},
                         {"caveats", kernel.Caveats()},
                         {"errors", profile.errors},
                         {"isComplete", !profile.stopped && profile.errorCount == 0},
                         {"advice", advice},
                         {"warp", profile.warpSize},
                         {"group", std::vector(profile.groupSize.begin(), profile.groupSize.end())},
                         {"dimensions", profile.dimensions},
                         {"lanes", profile.ActiveLanes(profile.TotalWork())},
                         {"work", profile.TotalWork().instructions},
                         {"buffers", profile.bufferNames},
                         {"lines", LinesJson(profile)},
                         {"sites", SitesJson(profile)},
                         {"phases", withPhases ? PhasesJson(profile) : Json::List()}});
}

std::string PageFile(const std::string& name) {
    return std::string(*FindShipped("src/profile/page/" + name));
}

} // namespace

std::string ProfileReport::AsHtml() const {
    Json::List all;
    for (const KernelProfile& kernel : kernels)
        all.push_back(KernelJson(kernel, all.size() < mostKernelsWithPhases));
    const std::string body = fmt::format(
        "<main></main><noscript>This report is drawn by a script, so it needs JavaScript.</noscript>\n"
        "<footer>Counted by <code>gpgpu profile</code> in a model of a GPU that has no caches. These are counts, and "
        "not "
        "times; a vendor's compiler may merge accesses.</footer>\n"
        "<script type=\"application/json\" id=\"kernels\">{}</script>\n<script>\"use strict\";\n{}{}{}{}</script>\n",
        ReplaceAll(Json(all).Text(), "<", "\\u003c"), PageFile("Elements.js"), PageFile("Request.js"),
        PageFile("Phases.js"), PageFile("Panes.js"));
    return HtmlPage("What a GPU would make of " + subject, body, PageFile("Page.css"));
}

} // namespace gpgpu
