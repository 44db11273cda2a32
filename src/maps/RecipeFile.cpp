#include "maps/RecipeFile.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "files/AtomicFile.h"
#include "noise/RecipeData.h"
#include "noise/RecipeLexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <vector>

namespace gpgpu {

RecipeFile RecipeFile::Load(const std::string& argument) {
    const Path path = ResolveInputPath(argument);
    const bool namesFile = argument.find_first_of("(\n#") == std::string::npos &&
                           (Extension(path) == ".noise" || Extension(path) == ".txt");
    const std::string stem = Lower(namesFile ? argument.substr(0, argument.rfind('.')) : argument);
    const auto shipped = FindShipped("recipes/" + stem + ".noise");
    if (IsFile(path) || (namesFile && !shipped))
        return {path.string(), path, noise::Recipe(ReadBytes(path, noise::maxRecipeBytes), path.string())};
    if (shipped)
        return {stem, {}, noise::Recipe(std::string(*shipped), stem)};
    if (argument.size() > 1 && std::all_of(argument.begin(), argument.end(), IsWordCharacter) &&
        !ParseNumber(argument) && noise::FindType(argument) == nullptr) {
        const std::vector<std::string> names = ShippedNames("recipes");
        throw InputError(fmt::format("'{}' is neither a file nor one of the shipped recipes {}{}", argument,
                                     Join(names), DidYouMean(argument, names)));
    }
    return {"<recipe>", {}, noise::Recipe(argument)};
}

MapOptions RecipeFile::Settings() const {
    MapOptions settings;
    const noise::RecipeText text{recipe.Data().text, name};
    for (const std::string_view line : Split(text.text, '\n')) {
        if (!line.starts_with("#: --"))
            continue;
        std::vector<std::string> words;
        for (const std::string_view word : Split(line.substr(2), ' '))
            if (!Trim(word).empty())
                words.emplace_back(Trim(word));
        Flags flags("gpgpu noise", "", "");
        settings.Declare(flags);
        try {
            flags.Parse(words);
        } catch (const InputError& error) {
            text.Fail(line, fmt::format("in this line of settings, {}", Split(error.what(), '\n').front()));
        }
    }
    if (const Path beside = path.parent_path() / Path(settings.palette); !path.empty() && IsFile(beside))
        settings.palette = beside.string();
    return settings;
}

std::string OnOneLine(const noise::Recipe& recipe) {
    std::string line;
    for (const noise::Token& token : noise::RecipeText{recipe.Data().text, ""}.Tokens())
        if (token.kind != noise::Token::EndOfStatement)
            line += token.text;
        else if (!line.empty() && !line.ends_with("; "))
            line += "; ";
    return line.ends_with("; ") ? line.substr(0, line.size() - 2) : line;
}

} // namespace gpgpu
