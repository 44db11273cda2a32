// All that is known about one traced process. It has a fixed size and no pointers, so that it can lie in a mapped file:
// a long run takes no more room than a short one, and a crash loses nothing.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace gpgpu::trace {

/// Every process on a machine reads the same clock.
inline std::int64_t Nanoseconds() {
    return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

template <std::size_t Size>
struct FixedText {
    std::array<char, Size> letters;

    /// Cuts off what does not fit.
    void Set(std::string_view text) { letters[text.copy(letters.data(), Size - 1)] = 0; }
    std::string Get() const { return {letters.begin(), std::find(letters.begin(), letters.end(), 0)}; }
};

enum class Severity : std::uint8_t { Error, Warning, Advice };

enum class Activity : std::uint8_t { SetUp, Build, Allocate, Upload, Download, Copy, Launch, Wait, Inspect };
inline constexpr std::size_t activityCount = 9;

struct Record {
    struct Finding {
        enum State : std::uint8_t { Free, Stands, StandsAtExit } state; ///< the last only if the program ends by itself
        Severity severity;
        FixedText<24> kind;
        FixedText<48> call;
        FixedText<4096> message;
        std::uint64_t times;
    };

    /// Of one activity, and for launches of one kernel. Times are in nanoseconds.
    struct Total {
        Activity activity;
        FixedText<80> name;
        std::uint64_t count;
        std::uint64_t bytes;
        std::int64_t host;    ///< inside the calls
        std::int64_t waiting; ///< the part of that in which a blocking transfer waited for earlier commands
        std::int64_t device;
    };

    struct Span {
        std::uint32_t total; ///< an index
        std::uint64_t bytes;
        std::int64_t begin, end;
        std::int64_t deviceBegin, deviceEnd; ///< 0 if unknown
    };

    static constexpr std::size_t keptSpans = 1000; ///< of the first ones, and as many of the latest

    static constexpr std::size_t closeUpSpans = 24; ///< the very latest, which a report draws large

    static std::size_t SlotOf(std::uint64_t span) { return span < keptSpans ? span : keptSpans + span % keptSpans; }

    FixedText<48> running; ///< a call that has not returned
    FixedText<80> lastKernel;
    std::uint64_t lostFindings; ///< for want of room
    std::uint64_t totalCount;
    std::uint64_t spanCount;
    std::array<Finding, 64> findings;
    std::array<Total, 200> totals;
    std::array<Span, 2 * keptSpans> spans;
};

/// The environment variable that names the folder in which each traced process leaves its record.
inline constexpr const char* folderVariable = "GPGPU_TRACE_FOLDER";

} // namespace gpgpu::trace
