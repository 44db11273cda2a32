// An exercise's folder. ExerciseFile.cpp reads the exercise.toml in it.
#include "course/Exercise.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "compute/CodeText.h"
#include "course/Cases.h"
#include "course/ExerciseFile.h"
#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace gpgpu::course {
namespace {

constexpr std::size_t mostFileBytes = 32 << 20;
constexpr std::size_t mostMistakes = 32;

/// Of other subfolders than `mistakes`, only the pictures and the headers.
void ReadFiles(const Path& folder, const std::string& prefix, Files& files) {
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
        const std::string name = entry.path().filename().string();
        const std::string extension = Extension(name);
        if (name.starts_with('.') || name.ends_with("-difference.png"))
            continue;
        if (Lower(name).ends_with(".toml.txt") || Lower(name).ends_with(".cl.txt"))
            throw InputError(entry.path().string() +
                             " ends in .txt, which an editor has added; take that off its name");
        if (entry.is_directory(error)) {
            if (Lower(name) != "mistakes" && !DidYouMean(name, {"mistakes"}).empty())
                throw InputError(entry.path().string() + " would be passed over; did you mean 'mistakes'?");
            if (prefix.empty())
                ReadFiles(entry.path(), (Lower(name) == "mistakes" ? Lower(name) : name) + '/', files);
        } else if (IsPicture(name)) {
            files[prefix + name] = ReadBytes(entry.path(), mostFileBytes);
        } else if (extension == ".h" || ((prefix.empty() || prefix == "mistakes/") &&
                                         (extension == ".toml" || extension == ".cl" || extension == ".md"))) {
            files[prefix + name] = ReadText(entry.path(), mostFileBytes);
        }
    }
}

/// The comment at the top of the file, up to a blank line or the code.
std::string OpeningComment(std::string_view text) {
    text = Trim(text);
    const bool isBlock = text.starts_with("/*");
    std::vector<std::string> lines;
    for (std::string_view line : Split(isBlock ? text.substr(0, text.find("*/")) : text, '\n')) {
        if (!isBlock && !Trim(line).starts_with("//"))
            break;
        line = Trim(line.substr(std::min(line.find_first_not_of("/* \t"), line.size())));
        if (line.empty() && !lines.empty())
            break;
        if (!line.empty())
            lines.emplace_back(line);
    }
    return Join(lines, " ");
}

void FindMistakes(Exercise& exercise) {
    for (const auto& [path, text] : exercise.files) {
        if (!path.starts_with("mistakes/") || (Extension(path) != ".cl" && !path.ends_with(".toml")))
            continue;
        // A record is long, and its first line is all that is needed here.
        const std::string sentence =
            path.ends_with(".toml")
                ? Toml::Parse(text.substr(0, text.find('\n')), exercise.PathOf(path)).TextOf("sentence")
                : OpeningComment(text);
        if (sentence.empty())
            throw InputError(exercise.PathOf(path) + ":1: a mistake begins with the sentence that the student is "
                                                     "told, as in // The last element is left out.");
        for (const auto& header : exercise.files)
            if (const std::size_t at = text.find("#include \"" + header.first + '"');
                at != std::string::npos && !exercise.files.contains("mistakes/" + header.first))
                throw InputError(fmt::format(
                    R"({0}:{1}: {2} is one folder up from here, so write #include "../{2}")", exercise.PathOf(path),
                    1 + std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(at), '\n'), header.first));
        exercise.mistakes.push_back({path, sentence});
    }
    if (exercise.mistakes.size() > mostMistakes)
        throw InputError(fmt::format("{} has more than the limit of {} files; take some out",
                                     exercise.PathOf("mistakes"), mostMistakes));
}

void NeedFile(const Exercise& exercise, const std::string& name, const char* purpose) {
    std::vector<std::string> names;
    for (const auto& file : exercise.files)
        names.push_back(file.first);
    if (!exercise.files.contains(name))
        throw InputError(fmt::format("there is no {}, {}{}", exercise.PathOf(name), purpose,
                                     ReplaceAll(DidYouMean(name, names), "did you mean", "is it")));
}

} // namespace

Exercise Exercise::Read(const Path& folder) {
    Files files;
    ReadFiles(folder, "", files);
    const Path whole = (std::filesystem::absolute(folder) / "").lexically_normal().parent_path();
    return From(whole.filename().string(), folder.empty() ? "." : folder, std::move(files));
}

Exercise Exercise::From(std::string name, Path folder, Files files) {
    Exercise exercise = {std::move(name), std::move(folder), std::move(files)};
    NeedFile(exercise, exerciseFile, "which describes the exercise");
    if (exercise.name.empty() || exercise.name.size() > 60 || exercise.name[0] == '-' ||
        !std::all_of(exercise.name.begin(), exercise.name.end(), [](char c) { return IsWordCharacter(c) || c == '-'; }))
        throw InputError(fmt::format("'{}' cannot be an exercise's name; give its folder one of up to 60 letters, "
                                     "digits and hyphens, such as running-sum",
                                     exercise.name));
    ReadExerciseFile(Toml::Parse(exercise.files[exerciseFile], exercise.PathOf(exerciseFile)), exercise);
    if (!exercise.lab.empty())
        return exercise;
    TryFormulas(exercise);
    NeedFile(exercise, starterFile, "which the student begins with");
    NeedFile(exercise, referenceFile, "which defines the right answer");
    for (const std::string& kernel : KernelsDeclaredIn(exercise.files[referenceFile]))
        if (kernel != referenceKernel && kernel != prepareKernel)
            throw InputError(fmt::format("{}: the kernel `{}` would never run{}\nThis file has one called `reference`, "
                                         "which a single work-item runs, and may have one called `prepare`",
                                         exercise.PathOf(referenceFile), kernel,
                                         DidYouMean(kernel, {referenceKernel, prepareKernel})));
    FindMistakes(exercise);
    return exercise;
}

const Argument* Exercise::Find(const std::string& argument) const {
    const auto found =
        std::find_if(arguments.begin(), arguments.end(), [&](const Argument& known) { return known.name == argument; });
    return found == arguments.end() ? nullptr : &*found;
}

std::vector<std::string> Exercise::Kernels() const {
    std::vector<std::string> kernels;
    for (const Launch& launch : launches)
        if (std::count(kernels.begin(), kernels.end(), launch.kernel) == 0)
            kernels.push_back(launch.kernel);
    return kernels;
}

bool Exercise::UsesLanes() const {
    return TextOf(exerciseFile).find("LANES") != std::string::npos;
}

bool Exercise::IsPlain(const std::string& name) const {
    return DeclaresKernel(TextOf(name), referenceKernel);
}

std::string Exercise::PathOf(const std::string& name) const {
    return ((folder.empty() ? Path("course/" + this->name) : folder) / Path(name)).lexically_normal().generic_string();
}

KernelSource Exercise::Source(const std::string& name) const {
    const SourceReader read = [&](const Path& header) -> std::optional<std::string> {
        for (const auto& [path, text] : files)
            if (PathOf(path) == header.generic_string())
                return text;
        return std::nullopt;
    };
    return {PathOf(name), ExpandIncludes(TextOf(name), PathOf(name), read)};
}

Files Exercise::WithHeaders(const std::string& name) const {
    const std::string text = Source(name).text;
    Files needed = files;
    std::erase_if(needed,
                  [&](const auto& other) { return text.find('"' + PathOf(other.first) + '"') == std::string::npos; });
    if (name != solutionFile && needed.contains(solutionFile))
        throw InputError(fmt::format("{} includes {}, which students must not get; write it without that", PathOf(name),
                                     solutionFile));
    needed[name] = TextOf(name);
    return needed;
}

std::string Exercise::TextOf(const std::string& name) const {
    if (!lab.empty() && (name == starterFile || name == solutionFile))
        return std::string(FindShipped((name == starterFile ? "kernels/exercises/" : "kernels/") + file).value_or(""));
    const auto found = files.find(name);
    return found == files.end() ? "" : found->second;
}

std::string Exercise::Stamp() const {
    std::string all;
    for (const auto& [path, text] : files)
        all += path + Digest(text);
    return Digest(all);
}

bool IsPicture(const std::string& path) {
    const std::string extension = Extension(path);
    return extension == ".png" || extension == ".jpg" || extension == ".svg" || extension == ".gif";
}

void WriteFiles(const Path& folder, const Files& files) {
    for (const auto& [path, bytes] : files) {
        MakeFolder((folder / Path(path)).parent_path());
        WriteFile(folder / Path(path), bytes);
    }
}

bool IsExerciseFolder(const Path& folder) {
    return IsFile(folder / exerciseFile);
}

} // namespace gpgpu::course
