// Finds the recipe that the command line means, and reads the settings in its `#:` lines.
#pragma once

#include "base/Path.h"
#include "maps/NoiseOptions.h"

#include <string>

namespace gpgpu {

struct RecipeFile {
    std::string name; ///< for messages
    Path path;        ///< empty unless it is on disk
    noise::Recipe recipe;

    /// `argument` is a file, a shipped recipe's name or the text itself.
    static RecipeFile Load(const std::string& argument);

    MapOptions Settings() const;
    /// The result, or the named value if `show` is not empty.
    const noise::Node& Graph(const std::string& show) const {
        return show.empty() ? recipe.Result() : recipe.Named(show);
    }
};

/// The same recipe without comments, on one line.
std::string OnOneLine(const noise::Recipe& recipe);

} // namespace gpgpu
