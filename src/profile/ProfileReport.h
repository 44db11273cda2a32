// The profiles of one or several runs, for the terminal, as JSON and as a page.
#pragma once

#include "base/Path.h"
#include "cli/Json.h"
#include "warp/Profile.h"

#include <cstddef>
#include <string>
#include <vector>

namespace gpgpu {

/// All the launches in one run of one kernel, in groups of one size.
struct KernelProfile {
    std::string title;
    std::size_t run = 0;
    warp::Profile counts;

    /// "2 launches of up to 64 x 64 work-items, in groups of 16 x 16"
    std::string Launches() const;
    /// The figures of the kernel as a whole, a sentence each.
    std::vector<std::string> Totals() const;
    /// What a reader must know about how they were counted.
    std::vector<std::string> Caveats() const;
};

struct ProfileReport {
    std::string subject;
    std::vector<KernelProfile> kernels; ///< in the order of their first launches
    bool keepsLaunches = false;         ///< which only AsJson() needs
    Json::List launches;
    int exitStatus = 0;

    /// Adds a run's launches. `file` goes before their titles, if there is one.
    void Read(const Path& folder, const std::string& file);
    bool HasErrors() const;

    void Print() const;
    Json AsJson() const;
    std::string AsHtml() const;
};

/// "global read"
std::string NameOf(warp::Space space, warp::Kind kind);
/// "2,048 requests, 32 sectors each (least 4)"
std::string Describe(const warp::Traffic& traffic, warp::Space space, warp::Kind kind);
/// Whether it costs clearly more than it need.
bool IsWasteful(const warp::Traffic& traffic);
/// The text of a line, or nothing where there is no source.
std::string TextAt(const warp::Profile& profile, const warp::Place& place);

/// Calls `visit(space, kind, traffic)` for each sort of access that a line makes.
void ForEachTraffic(const warp::Profile& profile, const warp::Place& place, const auto& visit) {
    for (const warp::Kind kind : {warp::Kind::Load, warp::Kind::Store, warp::Kind::Atomic})
        for (const warp::Space space : {warp::Space::Global, warp::Space::Constant, warp::Space::Local})
            if (const warp::Traffic traffic = profile.TrafficOf(space, kind, place); traffic.requests > 0)
                visit(space, kind, traffic);
}

} // namespace gpgpu
