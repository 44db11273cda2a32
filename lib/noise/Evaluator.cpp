#include "noise/Evaluator.h"

#include <algorithm>

namespace gpgpu::noise {

Range Evaluator::FillChunks(const Grid& chunk, std::span<const std::int64_t> origins, std::uint64_t seed,
                            std::span<float> values) {
    Grid one = chunk;
    Range range = EmptyRange();
    const std::size_t axes = chunk.size.size();
    for (std::size_t i = 0, count = chunk.Count(); i < origins.size() / axes; i++) {
        std::copy_n(&origins[i * axes], axes, one.origin.begin());
        Merge(range, Fill(one, seed, values.subspan(i * count, count)));
    }
    return range;
}

} // namespace gpgpu::noise
