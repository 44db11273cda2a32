// The report for the terminal: each kernel's source with its counts, its totals, and the advice.
#include "profile/ProfileReport.h"

#include "cli/Console.h"
#include "warp/Advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t longestFullListing = 40; // lines that ran
constexpr std::size_t widestLine = 160;

void PrintLine(const warp::Profile& profile, const warp::Place& place) {
    const auto work = profile.lines.find(place);
    const bool ran = work != profile.lines.end() && work->second.instructions > 0;
    const double lanes = ran ? profile.ActiveLanes(work->second) : 1;
    const std::string share = ran ? fmt::format("{:4.0f}%", 100 * lanes) : "     ";
    std::string text = TextAt(profile, place);
    if (text.size() > widestLine)
        text = text.substr(0, widestLine) + "...";
    text = fmt::format(" {:5} | {}", place.line, text);
    if (lanes < 0.5)
        Say("", share, Tint::Yellow, text);
    else
        Say(share + text);
    ForEachTraffic(profile, place, [](warp::Space space, warp::Kind kind, const warp::Traffic& traffic) {
        Say(fmt::format("{:11} |     ^ ", ""), NameOf(space, kind), IsWasteful(traffic) ? Tint::Red : Tint::Green,
            ": " + Describe(traffic, space, kind));
    });
}

/// Of a long kernel, only the lines that touch memory or that the advice names.
void PrintListing(const warp::Profile& profile, const std::vector<warp::Advice>& advice) {
    const bool isShort = profile.lines.size() <= longestFullListing;
    std::optional<warp::Place> last;
    for (const auto& [place, work] : profile.lines) {
        const auto isHere = [place = place](const warp::Advice& item) { return item.place == place; };
        bool matters =
            isShort || place == profile.entry || work.barriers > 0 || std::any_of(advice.begin(), advice.end(), isHere);
        ForEachTraffic(profile, place, [&](warp::Space, warp::Kind, const warp::Traffic&) { matters = true; });
        if (!matters)
            continue;
        if (!last || last->file != place.file)
            Say(fmt::format("lanes  line | {}", profile.files.at(place.file).name));
        else if (place.line - last->line > (isShort ? 5U : 2U))
            Say(fmt::format("{:>11} |", "..."));
        else
            while (++last->line < place.line)
                PrintLine(profile, *last);
        PrintLine(profile, place);
        last = place;
    }
}

} // namespace

void ProfileReport::Print() const {
    for (const KernelProfile& kernel : kernels) {
        const warp::Profile& profile = kernel.counts;
        const std::vector<warp::Advice> advice = warp::AdviseOn(profile);
        Say(fmt::format("\n{}: {}\n", kernel.title, kernel.Launches()));
        PrintListing(profile, advice);
        Say("");
        for (const std::string& sentence : profile.groupsCounted > 0 ? kernel.Totals() : std::vector<std::string>())
            Say(sentence);
        for (const std::string& caveat : kernel.Caveats())
            Say("", "note", Tint::Yellow, ": " + caveat);
        Say("");
        for (const std::string& error : profile.errors)
            Say("", "error", Tint::Red, ": " + error);
        if (profile.errorCount > 0)
            Say("Mend that first: the counts leave out what went wrong.");
        for (const warp::Advice& item : advice)
            Say("", warp::NameOf(item.place, profile), Tint::Red,
                fmt::format(": {}.\n    {}", item.message, item.cure));
        if (advice.empty() && profile.errorCount == 0 && !profile.stopped)
            Say("", "Nothing to mend", Tint::Green,
                profile.BytesMoved() == 0 && !profile.usesImages
                    ? ", but the kernel does nothing yet."
                    : ": no access or branch wastes much of a GPU. Races and wrong results are not looked for.");
    }
}

} // namespace gpgpu
