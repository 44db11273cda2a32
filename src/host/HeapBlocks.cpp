#include "host/HeapBlocks.h"

#include "platform/Platform.h"

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <map>
#include <mutex>
#include <vector>

namespace gpgpu {
namespace {

struct Blocks {
    std::mutex mutex;
    std::map<std::uintptr_t, std::size_t> sizes; ///< by their starts
};

std::atomic<Blocks*> blocks = nullptr;
thread_local bool watchedThread = false;
thread_local bool inBlocks = false; // the map has blocks of its own

template <typename Work>
void WithBlocks(const Work& work) {
    if (blocks == nullptr || inBlocks)
        return;
    inBlocks = true;
    {
        const std::lock_guard lock(blocks.load()->mutex);
        work(blocks.load()->sizes);
    }
    inBlocks = false;
}

} // namespace

void WatchBlocks() {
    blocks = new Blocks;
    watchedThread = true;
}

void NoteBlock(const void* start, std::size_t bytes) noexcept {
    if (watchedThread)
        WithBlocks([&](auto& sizes) { sizes[reinterpret_cast<std::uintptr_t>(start)] = bytes; });
}

void ForgetBlock(const void* start) noexcept {
    WithBlocks([&](auto& sizes) { sizes.erase(reinterpret_cast<std::uintptr_t>(start)); });
}

std::string FaultOfHostMemory(const std::string& call, const void* start, std::size_t bytes) {
    const auto address = reinterpret_cast<std::uintptr_t>(start);
    std::array<std::uintptr_t, 3>
        words{}; // a vector is the start and the end of its elements, and the end of its block
    if (start != nullptr && bytes > sizeof words && platform::IsMapped(start, sizeof words))
        std::memcpy(words.data(), start, sizeof words);
    std::size_t room = bytes;
    bool isVector = false;
    WithBlocks([&](const auto& sizes) {
        const auto elements = sizes.find(words[0]);
        isVector = elements != sizes.end() && words[0] + elements->second == words[2];
        if (const auto next = sizes.upper_bound(address); next != sizes.begin())
            if (const std::uintptr_t end = std::prev(next)->first + std::prev(next)->second; end > address)
                room = end - address;
    });
    if (isVector)
        return fmt::format(
            "{} is given the address of a std::vector itself. Its elements are elsewhere: pass its data().", call);
    if (room < bytes)
        return fmt::format(
            "{} is given {} bytes, and the host's vector has room for {}. That is {} floats where {} are needed: make "
            "the two sizes agree.",
            call, bytes, room, room / sizeof(float), bytes / sizeof(float));
    return "";
}

} // namespace gpgpu
