// What does a kernel read? Nothing here looks at its source. A launch is repeated on copies of its buffers with one
// part altered, and if the results change, that part was read.
#pragma once

#include "trace/Model.h"

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace gpgpu::trace {

using Words = std::vector<std::uint32_t>;
/// Of all of a launch's buffers.
using Contents = std::map<Buffer*, Words>;
/// Launches on new buffers with these contents, and returns what they then hold; nothing if that cannot be done.
using Trial = std::function<std::optional<Contents>(const Contents&)>;

/// The words of a buffer from `first` on.
struct Doubt {
    Buffer* buffer = nullptr;
    std::size_t first = 0;
};

/// Those of `doubts` on which the results depend, for a launch that turned `before` into `after`. Nothing if that
/// cannot be told, as when the kernel's results differ from run to run by themselves.
std::optional<std::vector<Doubt>> FindUsed(const Contents& before, const Contents& after,
                                           const std::vector<Doubt>& doubts, const Trial& trial);

/// Those of the buffers in `wanted` that the launch would use beyond their ends, if they had that many words.
std::vector<Doubt> FindOverruns(Contents before, const std::map<Buffer*, std::size_t>& wanted, const Trial& trial);

} // namespace gpgpu::trace
