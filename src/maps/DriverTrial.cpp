#include "maps/DriverTrial.h"

#include <gpgpu/Error.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace gpgpu {

void TryDriver(const noise::GeneratorOptions& options, const std::string& description) {
    if (!description.ends_with("(rusticl)"))
        return;
    const noise::Grid grid{{10, 3}, {}, 0.3};
    std::vector<float> found(grid.Count());
    std::vector<float> expected(grid.Count());
    noise::Generator(noise::Value(), options).Fill(grid, found);
    noise::Generator(noise::Value(), {.seed = options.seed, .backend = noise::Backend::Sequential})
        .Fill(grid, expected);
    if (!std::equal(found.begin(), found.end(), expected.begin(),
                    [](float a, float b) { return std::abs(a - b) < 1e-4F; }))
        throw DeviceError(description + " computes wrong noise: a trial differs from the host's values. Use another "
                                        "device from `gpgpu devices`, such as PoCL's, or --backend sequential");
}

} // namespace gpgpu
