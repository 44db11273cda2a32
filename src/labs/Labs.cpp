#include "labs/Labs.h"

#include "base/Strings.h"
#include "labs/add/AddLab.h"
#include "labs/particles/ParticleLab.h"
#include "labs/perlin/PerlinLab.h"

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu {

const std::vector<Lab>& Labs() {
    static const std::vector<Lab> labs = {
        {"add",
         {"simple_add"},
         [] { return std::make_unique<AddLab>(); },
         "Addition.cl",
         AddCourse,
         "GpuSimpleAdd",
         AddHostCourse},
        {"perlin",
         {"perlin_noise_texture", PerlinLab::tunedEntry},
         [] { return std::make_unique<PerlinLab>(); },
         "PerlinNoise.cl",
         PerlinCourse,
         "GpuPerlinNoise",
         PerlinHostCourse},
        {"particles",
         {"updateParticles", ParticleLab::tunedEntry},
         [] { return std::make_unique<ParticleLab>(); },
         "ParticleSystem.cl",
         ParticleCourse,
         "GpuParticleSystem",
         ParticleHostCourse},
    };
    return labs;
}

void LabChoice::Declare(Flags& flags) {
    std::vector<std::string> names;
    for (const Lab& known : Labs())
        names.push_back(known.name);
    flags.Choice("--lab", names, "The lab (default: the one whose entry point the file defines)", lab);
    flags.Text("--entry", "NAME", "The kernel function to run", entry);
}

const Lab& LabChoice::Settle(const KernelSource& source) {
    std::vector<const Lab*> matches;
    std::vector<std::string> expected;
    for (const Lab& known : Labs()) {
        const auto isEntry = [&](const std::string& name) {
            return entry.empty() ? source.Mentions(name) : name == entry;
        };
        if (lab.empty() ? std::any_of(known.entries.begin(), known.entries.end(), isEntry) : lab == known.name)
            matches.push_back(&known);
        expected.push_back(known.entries.front());
    }
    if (matches.size() > 1)
        throw InputError(fmt::format("{} has the entry points of several labs; pick one, as in --lab {}", source.name,
                                     matches[0]->name));
    if (matches.empty())
        throw InputError(
            fmt::format("cannot tell which lab {} is for. Name its kernel function one of {}, or say which it "
                        "is, as in --lab add --entry NAME",
                        source.name, Join(expected)));
    const Lab& chosen = *matches.front();
    const auto defined = std::find_if(chosen.entries.rbegin(), chosen.entries.rend(),
                                      [&](const std::string& name) { return source.Mentions(name); });
    lab = chosen.name;
    if (entry.empty())
        entry = defined != chosen.entries.rend() ? *defined : chosen.entries.front();
    return chosen;
}

} // namespace gpgpu
