// The blocks that a class has from `new`, as its vectors do, so that a copy that would run past one is caught before it
// does harm. The main file that the checker builds a class with reports them.
#pragma once

#include <cstddef>
#include <string>

namespace gpgpu {

/// From now on, this thread's blocks are noted.
void WatchBlocks();
void NoteBlock(const void* start, std::size_t bytes) noexcept;
void ForgetBlock(const void* start) noexcept;

/// Why `call` must not be given this memory; empty if nothing is known against it.
std::string FaultOfHostMemory(const std::string& call, const void* start, std::size_t bytes);

} // namespace gpgpu
