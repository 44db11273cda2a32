#include "labs/Labs.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "compute/CodeText.h"
#include "labs/add/AddLab.h"
#include "labs/exercise/ExerciseLab.h"
#include "labs/particles/ParticleLab.h"
#include "labs/perlin/PerlinLab.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

namespace gpgpu {
namespace {

std::size_t SignsIn(const std::string& code, const Lab& lab) {
    return std::count_if(lab.signs.begin(), lab.signs.end(),
                         [&](const std::string& sign) { return code.find(sign) != std::string::npos; });
}

/// By the words of its file. One that has few of any lab's can only be an addition.
const Lab* GuessLab(const KernelSource& source) {
    const std::string code = ReplaceAll(Lower(CodeOnly(source.text)), " ", "");
    const auto best = std::max_element(Labs().begin(), Labs().end(), [&](const Lab& left, const Lab& right) {
        return SignsIn(code, left) < SignsIn(code, right);
    });
    const auto add = std::find_if(Labs().begin(), Labs().end(), [](const Lab& lab) { return lab.name == "add"; });
    return SignsIn(code, *best) >= 2                                                               ? &*best
           : code.find('[') != std::string::npos || source.text.find("vload") != std::string::npos ? &*add
                                                                                                   : nullptr;
}

/// The file's only kernel, or the only one whose name tells of this lab.
std::string GuessEntry(const KernelSource& source, const Lab& lab) {
    std::vector<std::string> kernels = KernelsDeclaredIn(source.text);
    if (kernels.size() > 1)
        std::erase_if(kernels, [&](const std::string& name) { return SignsIn(Lower(name), lab) == 0; });
    return kernels.size() == 1 ? kernels.front() : "";
}

/// The exercise's folder that the file lies in, or among whose mistakes it lies; empty if there is none.
Path HomeOf(const KernelSource& source) {
    if (source.files.empty())
        return {};
    const bool isMistake =
        std::filesystem::absolute(source.files[0]).lexically_normal().parent_path().filename() == "mistakes";
    const Path home = (source.files[0].parent_path() / (isMistake ? ".." : ".")).lexically_normal();
    return course::IsExerciseFolder(home) ? home : Path();
}

/// Only among the exercise's own files does a kernel that is written like the reference count as an answer.
Lab LabFor(const course::ExercisePointer& exercise, const KernelSource& source) {
    std::error_code ignored;
    const bool isOwn = source.files.empty() || std::filesystem::equivalent(HomeOf(source), exercise->folder, ignored);
    return {.name = exercise->name,
            .entries = {isOwn && DeclaresKernel(source.text, course::referenceKernel) ? course::referenceKernel
                                                                                      : exercise->Kernels().front()},
            .create = [exercise] { return std::make_unique<ExerciseLab>(exercise); },
            .course = ExerciseCourse,
            .exercise = exercise};
}

} // namespace

const std::vector<Lab>& Labs() {
    static const std::vector<Lab> labs = {
        {"add",
         {"simple_add"},
         [] { return std::make_unique<AddLab>(); },
         "Addition.cl",
         AddCourse,
         "GpuSimpleAdd",
         AddHostCourse,
         {"sum", "add", "plus", "vec"}},
        {"perlin",
         {"perlin_noise_texture", PerlinLab::tunedEntry},
         [] { return std::make_unique<PerlinLab>(); },
         "PerlinNoise.cl",
         PerlinCourse,
         "GpuPerlinNoise",
         PerlinHostCourse,
         {"perlin", "noise", "smooth", "gradient", "rand", "hash", "floor", "fade", "lerp", "pixel", "9898", "interpol",
          "_id(1)", "cos", "dot(", "fract", "mix("}},
        {"particles",
         {"updateParticles", ParticleLab::tunedEntry},
         [] { return std::make_unique<ParticleLab>(); },
         "ParticleSystem.cl",
         ParticleCourse,
         "GpuParticleSystem",
         ParticleHostCourse,
         {"particle", "veloc", "damp", "gravity", "repuls", "cursor", "mouse", "accel", "radius", "9.8", ".9",
          "length(", "distance(", "normalize(", "sqrt(", "hypot("}},
    };
    return labs;
}

bool IsForTable(const KernelSource& source) {
    return std::any_of(Labs().begin(), Labs().end(), [&](const Lab& lab) {
        return source.Mentions(lab.entries.front()) || source.Mentions(lab.entries.back());
    });
}

std::string IncludedSolution(const KernelSource& source, const std::string& entry) {
    for (const std::string& name : source.headers.empty() ? std::vector<std::string>() : ShippedNames("kernels")) {
        const auto solution = FindShipped("kernels/" + name + ".cl");
        if (!solution)
            continue;
        const std::vector<std::string> kernels = KernelsDeclaredIn(*solution);
        const bool isTuned = std::any_of(Labs().begin(), Labs().end(), [&](const Lab& lab) {
            return lab.entries.size() > 1 && lab.entries.back() == entry;
        });
        const auto isIt = [&](const std::string& header) { return Fingerprint(header) == Fingerprint(*solution); };
        if ((!isTuned || std::count(kernels.begin(), kernels.end(), entry) > 0) &&
            std::any_of(source.headers.begin(), source.headers.end(), isIt))
            return name + ".cl";
    }
    return "";
}

void LabChoice::Declare(Flags& flags) {
    std::vector<std::string> names;
    for (const Lab& known : Labs())
        names.push_back(known.name);
    flags.Choice("--lab", names, "The lab (default: the one whose entry point the file defines)", lab);
    flags.Text("--entry", "NAME", "The kernel function to run (default: the lab's, or the file's only one)", entry);
    DeclareBind(flags);
    flags.Text("--exercise", "NAME", "The exercise, or its folder (default: the one whose kernel the file defines)",
               exercise);
    DeclareCourse(flags);
}

void LabChoice::DeclareCourse(Flags& flags) {
    flags.Text("--course", "FOLDER", "A teacher's own course, or one exercise's folder", course);
}

void LabChoice::DeclareBind(Flags& flags) {
    flags.Value("--bind", "THEIRS=OURS",
                "What an argument is, where that cannot be told: the lab's name for it, or a number",
                [this](const std::string& text) {
                    const std::vector<std::string_view> sides = Split(text, '=');
                    if (sides.size() != 2 || Trim(sides[0]).empty() || Trim(sides[1]).empty())
                        throw InputError("give the kernel's name and then the lab's, as in --bind step=dt");
                    binds[std::string(Trim(sides[0]))] = Trim(sides[1]);
                });
}

std::vector<std::string> LabChoice::AsFlags() const {
    std::vector<std::string> flags;
    for (const auto& [flag, value] :
         {std::pair{"--lab", lab}, {"--entry", entry}, {"--exercise", exercise}, {"--course", course}})
        if (!value.empty())
            flags.insert(flags.end(), {flag, value});
    for (const auto& [theirs, ours] : binds)
        flags.insert(flags.end(), {"--bind", fmt::format("{}={}", theirs, ours)});
    return flags;
}

course::ExercisePointer LabChoice::FindExercise(const KernelSource& source) {
    const auto syllabus = [&] {
        return course::Syllabus::For(course, source.files.empty() ? Path() : Path(source.files[0].parent_path()));
    };
    if (!exercise.empty()) {
        const course::ExercisePointer named = syllabus().Need(exercise);
        if (!named->lab.empty())
            lab = named->lab;
        else if (!lab.empty() || !entry.empty())
            throw InputError("--lab and --entry are not for an exercise, whose kernels have the names in its starter");
        return named->lab.empty() ? named : nullptr;
    }
    if (!lab.empty() || !entry.empty() || source.files.empty() || (course.empty() && IsForTable(source)))
        return nullptr;
    const auto unlessLab = [](const course::ExercisePointer& found) {
        return found && found->lab.empty() ? found : nullptr;
    };
    if (const Path home = HomeOf(source); !home.empty())
        return unlessLab(std::make_shared<course::Exercise>(course::Exercise::Read(home)));
    const course::Syllabus own = syllabus();
    if (const course::ExercisePointer found = own.folder.empty() ? nullptr : own.Recognise(source))
        return unlessLab(found);
    return IsForTable(source) ? nullptr : unlessLab(course::Syllabus::Shipped().Recognise(source));
}

Lab LabChoice::Settle(const KernelSource& source) {
    if (const course::ExercisePointer found = FindExercise(source)) {
        Lab made = LabFor(found, source);
        lab = made.name;
        entry = made.entries.front();
        return made;
    }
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
    if (const Lab* guess = matches.empty() ? GuessLab(source) : nullptr;
        guess != nullptr && !(entry + GuessEntry(source, *guess)).empty()) {
        matches.push_back(guess);
        guessed = true;
    }
    if (matches.empty())
        throw InputError(
            fmt::format("cannot tell which lab {} is for. Name its kernel function one of {}, or say which it "
                        "is, as in --lab add --entry NAME, --exercise NAME or --course FOLDER",
                        source.name, Join(expected)));
    const Lab& chosen = *matches.front();
    const auto defined = std::find_if(chosen.entries.rbegin(), chosen.entries.rend(),
                                      [&](const std::string& name) { return source.Mentions(name); });
    lab = chosen.name;
    if (entry.empty())
        entry = defined != chosen.entries.rend() ? *defined : GuessEntry(source, chosen);
    if (entry.empty())
        entry = chosen.entries.front();
    return chosen;
}

} // namespace gpgpu
