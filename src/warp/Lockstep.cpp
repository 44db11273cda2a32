#include "warp/Lockstep.h"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>
#include <vector>

namespace gpgpu::warp {
namespace {

using Mask = std::uint64_t;

void ForEachLane(Mask lanes, const auto& visit) {
    for (; lanes != 0; lanes &= lanes - 1)
        visit(static_cast<std::uint32_t>(std::countr_zero(lanes)));
}

class Lockstep {
public:
    Lockstep(const Code& code, std::span<const Trail> trails, WarpObserver& observer)
        : code(code), trails(trails), observer(observer),
          present(trails.size() == widestWarp ? ~Mask(0) : (Mask(1) << trails.size()) - 1), calls{present} {}

    void Run() {
        while (!calls.empty()) {
            if (calls.back() == 0)
                calls.pop_back();
            else if (!Step(FurthestBehind(calls.back())))
                return;
        }
    }

private:
    /// Where a lane waits: at a segment, or just after one for the next turn of a loop. Of two loops that end together,
    /// the inner one goes first.
    using Rank = std::tuple<std::uint32_t, bool, std::uint32_t>;

    struct Lane {
        std::size_t step = 0;
        std::size_t access = 0;
        Rank rank;
    };

    struct Parting {
        std::uint32_t branch = 0;
        bool atEdge = false;
    };

    Mask FurthestBehind(Mask candidates) const {
        Mask behind = 0;
        Rank least = lanes[std::countr_zero(candidates)].rank;
        ForEachLane(candidates, [&](std::uint32_t lane) {
            if (lanes[lane].rank < least) {
                least = lanes[lane].rank;
                behind = 0;
            }
            if (lanes[lane].rank == least)
                behind |= Mask(1) << lane;
        });
        return behind;
    }

    bool Step(Mask active) {
        bool hasEnded = false;
        ForEachLane(active, [&](std::uint32_t lane) { hasEnded |= lanes[lane].step == trails[lane].steps.size(); });
        if (hasEnded)
            return false;

        const int leader = std::countr_zero(active);
        const std::uint32_t index = trails[leader].steps[lanes[leader].step];
        const Segment& segment = code.segments[index];
        observer.OnSegment(index, std::popcount(active));
        if (const std::uint32_t weight = segment.Instructions(); weight > 0)
            ForEachLane(present & ~active, [&](std::uint32_t lane) {
                observer.OnIdle(parted[leader][lane].branch, parted[leader][lane].atEdge, weight);
            });
        while (MakeRequest(active)) {
        }

        Advance(active, index);
        if (segment.ending == Segment::Call)
            calls.push_back(active);
        if (segment.ending == Segment::Return)
            calls.back() &= ~active;
        return true;
    }

    const Access* NextAccess(std::uint32_t lane) const {
        const std::vector<Access>& accesses = trails[lane].accesses;
        const Lane& at = lanes[lane];
        return at.access < accesses.size() && accesses[at.access].step == at.step ? &accesses[at.access] : nullptr;
    }

    /// The earliest one that is left in this segment, if any.
    bool MakeRequest(Mask active) {
        std::uint32_t site = ~0U;
        ForEachLane(active, [&](std::uint32_t lane) {
            if (const Access* access = NextAccess(lane))
                site = std::min(site, access->site);
        });
        touches.clear();
        ForEachLane(active, [&](std::uint32_t lane) {
            if (const Access* access = NextAccess(lane); access != nullptr && access->site == site) {
                touches.push_back({lane, access->bytes, access->address});
                lanes[lane].access++;
            }
        });
        if (!touches.empty())
            observer.OnRequest(site, touches);
        return !touches.empty();
    }

    void Advance(Mask active, std::uint32_t from) {
        const Segment& segment = code.segments[from];
        ForEachLane(active, [&](std::uint32_t lane) {
            if (++lanes[lane].step == trails[lane].steps.size())
                return;
            const std::uint32_t to = trails[lane].steps[lanes[lane].step];
            const bool loops = segment.ending == Segment::Jump && to <= from;
            lanes[lane].rank = loops ? Rank(code.segments[to].loopEnd, true, ~to) : Rank(to, false, 0);
        });
        if (segment.successors.size() < 2)
            return;
        const Mask one = FurthestBehind(active);
        const Mask others = active & ~one;
        if (others == 0)
            return;
        const bool atEdge = FurthestBehind(others) == others &&
                            std::min(one, others) < (Mask(1) << std::countr_zero(std::max(one, others)));
        for (Mask rest = active; rest != 0;) {
            const Mask together = FurthestBehind(rest);
            ForEachLane(together, [&](std::uint32_t lane) {
                ForEachLane(active & ~together, [&](std::uint32_t other) { parted[lane][other] = {from, atEdge}; });
            });
            rest &= ~together;
        }
    }

    const Code& code;
    std::span<const Trail> trails;
    WarpObserver& observer;
    Mask present;
    std::vector<Mask> calls; ///< the lanes that are still in each function, the kernel first
    std::array<Lane, widestWarp> lanes{};
    std::array<std::array<Parting, widestWarp>, widestWarp> parted{}; ///< the latest of each two lanes
    std::vector<Touch> touches;
};

} // namespace

void RunInLockstep(const Code& code, std::span<const Trail> lanes, WarpObserver& observer) {
    Lockstep(code, lanes, observer).Run();
}

} // namespace gpgpu::warp
