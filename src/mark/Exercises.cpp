#include "mark/Exercises.h"

#include "base/Shipped.h"
#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace gpgpu {

std::string_view Exercise::Starter() const {
    return FindShipped((isHost ? "starters/" : "kernels/exercises/") + FileName()).value_or("");
}

std::string_view Exercise::Solution() const {
    return FindShipped((isHost ? "src/labs/" : "kernels/") + FileName()).value_or("");
}

std::vector<Exercise> AllExercises() {
    std::vector<Exercise> exercises;
    for (const bool isHost : {false, true})
        for (const Lab& lab : Labs())
            if (const Exercise exercise = {lab.name + (isHost ? "-host" : ""), &lab, isHost};
                !exercise.Starter().empty())
                exercises.push_back(exercise);
    return exercises;
}

std::vector<Exercise> ReadWeights(std::string_view text, const std::string& file) {
    std::vector<Exercise> exercises = AllExercises();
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
