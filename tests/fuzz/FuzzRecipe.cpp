#include "Fuzz.h"
#include "noise/Graph.h"

#include <gpgpu/Generator.h>

#include <array>
#include <string>

void Fuzz(const std::string& bytes) {
    using namespace gpgpu::noise;
    const Node graph = Recipe(bytes).Result();
    if (Summarize(graph).expanded > 40) // only slower, not different
        return;
    Generator generator(graph, {.backend = Backend::Sequential});
    std::array<float, 2> values{};
    generator.Fill({{2, 1, 1}, {-1, 3, 5}, 0.37}, values);
}
