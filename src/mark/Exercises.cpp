#include "mark/Exercises.h"

#include "base/Shipped.h"
#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace gpgpu {

std::string Exercise::Starter() const {
    return folder ? folder->TextOf(course::starterFile)
                  : std::string(FindShipped((isHost ? "starters/" : "kernels/exercises/") + FileName()).value_or(""));
}

std::string Exercise::Solution() const {
    return folder ? folder->TextOf(course::solutionFile)
                  : std::string(FindShipped((isHost ? "src/labs/" : "kernels/") + FileName()).value_or(""));
}

std::vector<Exercise> AllExercises(const course::Syllabus& syllabus) {
    std::vector<Exercise> exercises;
    for (const course::ExercisePointer& listed : syllabus.exercises) {
        const auto lab =
            std::find_if(Labs().begin(), Labs().end(), [&](const Lab& one) { return one.name == listed->lab; });
        exercises.push_back(lab == Labs().end() ? Exercise{.name = listed->name, .folder = listed}
                                                : Exercise{listed->name, &*lab});
    }
    for (const bool isHost : {false, true})
        for (const Lab& lab : Labs()) {
            const bool isListed =
                std::any_of(exercises.begin(), exercises.end(), [&](const Exercise& one) { return one.lab == &lab; });
            const Exercise exercise = {lab.name + (isHost ? "-host" : ""), &lab, isHost};
            // A lab that was added to the table is in no course's list.
            if ((isHost ? isListed : !isListed && syllabus.folder.empty()) && !exercise.Starter().empty())
                exercises.push_back(exercise);
        }
    return exercises;
}

std::vector<Exercise> ReadWeights(std::string_view text, const std::string& file, std::vector<Exercise> exercises) {
    std::vector<std::string> names(exercises.size());
    std::transform(exercises.begin(), exercises.end(), names.begin(),
                   [](const Exercise& exercise) { return exercise.name; });
    const bool isJson = Trim(text).starts_with('{');
    std::map<std::string, double> points;
    const std::vector<std::string_view> lines = Split(text, '\n');

    for (std::size_t i = 0; i < lines.size(); i++) {
        const std::string_view line = lines[i].substr(0, lines[i].find('#'));
        for (const std::string_view entry : isJson ? Split(line, ',') : std::vector{line}) {
            std::string bare(entry);
            std::erase_if(bare, [](char c) { return c == '"' || c == '\'' || c == '{' || c == '}' || c == '%'; });
            bare = ReplaceAll(bare, "\xC2\xA0", " ");
            constexpr const char* separators = ",;:=\t| ";
            const std::size_t start = bare.find_first_not_of(separators);
            if (start == std::string::npos || bare[start] == '[' || Lower(bare).starts_with("sep="))
                continue;
            const std::size_t end = std::min(bare.find_first_of(separators, start), bare.size());
            std::string name = bare.substr(start, end - start);
            std::string value =
                bare.substr(0, bare.find_last_not_of(separators) + 1)
                    .substr(std::min(bare.find_first_not_of(separators, end), bare.find_last_not_of(separators) + 1));
            if (ParseNumber(name)) // the points come first
                std::swap(name, value);
            // A comma may be a decimal one, or begin a column of notes.
            std::optional<double> number =
                ParseNumber(ReplaceAll(std::string(Trim(value.substr(0, value.find_first_of(";\t|")))), ",", "."));
            number = number ? number : ParseNumber(value.substr(0, value.find(',')));
            const auto exercise = std::find_if(exercises.begin(), exercises.end(), [&](const Exercise& known) {
                return FoldName(name) == FoldName(known.name) || FoldName(name) == FoldName(known.FileName()) ||
                       FoldName(name) == FoldName(Path(known.FileName()).stem().string());
            });
            if ((points.empty() && !number && exercise == exercises.end()) || FoldName(name) == "total")
                continue;
            const std::string where = fmt::format("{}:{}", file, i + 1);
            if (exercise == exercises.end())
                throw InputError(fmt::format("{}: there is no exercise '{}'{}\nThere are {}", where, name,
                                             DidYouMean(name, names), Join(names)));
            if (!number || *number < 0 || *number > 1e6)
                throw InputError(
                    fmt::format("{}: '{}' is not a number of points from 0 to a million; write a line as in `{},10`",
                                where, value, exercise->name));
            if (!points.emplace(exercise->name, *number).second)
                throw InputError(
                    fmt::format("{}: {} has its points already; take one of the two lines out", where, exercise->name));
        }
    }
    for (Exercise& exercise : exercises)
        exercise.points = points[exercise.name];
    std::erase_if(exercises, [](const Exercise& exercise) { return exercise.points == 0; });
    if (exercises.empty())
        throw InputError(file + " gives no exercise any points; write a line for each, as in `perlin,10`");
    return exercises;
}

} // namespace gpgpu
