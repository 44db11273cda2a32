#include "trace/Trials.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

namespace gpgpu::trace {
namespace {

// Other values to try: one that matters as a float and as an integer, and 0, which is what a maximum needs.
constexpr std::uint32_t plainValue = std::bit_cast<std::uint32_t>(3.7F);
constexpr int confirmations = 3; // a race gives the same results several times only by great luck

Contents Altered(Contents contents, const std::vector<Doubt>& doubts, std::uint32_t value) {
    for (const Doubt& doubt : doubts) {
        Words& words = contents.at(doubt.buffer);
        std::fill(words.begin() + static_cast<std::ptrdiff_t>(doubt.first), words.end(), value);
    }
    return contents;
}

/// Whether two launches wrote different things. A byte that both left as it was does not count.
bool Differ(const Contents& before, const Contents& after, const Contents& otherBefore, const Contents& otherAfter) {
    return std::any_of(before.begin(), before.end(), [&](const auto& entry) {
        const auto& [buffer, start] = entry;
        const Words& end = after.at(buffer);
        const Words& otherStart = otherBefore.at(buffer);
        const Words& otherEnd = otherAfter.at(buffer);
        std::size_t written = 0;
        std::size_t differing = 0;
        for (std::size_t i = 0; i < start.size(); i++) {
            const std::uint32_t changed = (start[i] ^ end[i]) | (otherStart[i] ^ otherEnd[i]);
            const std::uint32_t apart = end[i] ^ otherEnd[i];
            const auto inByte = [&](std::uint32_t byte) { return (changed & byte) != 0 && (apart & byte) != 0; };
            written += changed != 0 ? 1 : 0;
            differing +=
                apart != 0 && (inByte(0xFF) || inByte(0xFF00) || inByte(0xFF0000) || inByte(0xFF000000)) ? 1 : 0;
        }
        // Less may be padding that is computed and then ignored.
        return differing > 0 && differing >= written / 4;
    });
}

bool Repeats(const Contents& before, const Contents& after, const Trial& trial) {
    for (int i = 0; i < confirmations; i++)
        if (const auto again = trial(before); !again || Differ(before, after, before, *again))
            return false;
    return true;
}

} // namespace

std::optional<std::vector<Doubt>> FindUsed(const Contents& before, const Contents& after,
                                           const std::vector<Doubt>& doubts, const Trial& trial) {
    const bool allReal = std::all_of(doubts.begin(), doubts.end(), [](const Doubt& doubt) {
        return doubt.buffer->type.scalar == "float" || doubt.buffer->type.scalar == "double";
    });
    for (const std::uint32_t value : allReal ? Words{plainValue} : Words{plainValue, 0}) {
        const Contents altered = Altered(before, doubts, value);
        const auto result = trial(altered);
        if (!result)
            return std::nullopt;
        if (!Differ(before, after, altered, *result))
            continue;
        if (!Repeats(before, after, trial) || !Repeats(altered, *result, trial))
            return std::nullopt;

        std::vector<Doubt> used;
        for (const Doubt& doubt : doubts) {
            const Contents single = Altered(before, {doubt}, value);
            if (const auto alone = doubts.size() == 1 ? result : trial(single);
                alone && Differ(before, after, single, *alone))
                used.push_back(doubt);
        }
        return used.empty() ? std::nullopt : std::optional(used);
    }
    return std::vector<Doubt>();
}

std::vector<Doubt> FindOverruns(Contents before, const std::map<Buffer*, std::size_t>& wanted, const Trial& trial) {
    std::vector<Doubt> tails;
    for (const auto& [buffer, words] : wanted) {
        tails.push_back({buffer, before.at(buffer).size()});
        before.at(buffer).resize(words, static_cast<std::uint32_t>(tails.size())); // each its own, so that a copy shows
    }
    const auto after = trial(before);
    if (!after)
        return {};
    std::vector<Doubt> written = tails;
    std::erase_if(written, [&](const Doubt& tail) {
        const auto first = static_cast<std::ptrdiff_t>(tail.first);
        const Words& words = after->at(tail.buffer);
        return std::equal(words.begin() + first, words.end(), before.at(tail.buffer).begin() + first);
    });
    return !written.empty() ? written : FindUsed(before, *after, tails, trial).value_or(std::vector<Doubt>());
}

} // namespace gpgpu::trace
