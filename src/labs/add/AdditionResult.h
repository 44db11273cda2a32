// The three vectors as a plot or a file.
#pragma once

#include "view/Window.h"

#include <string>
#include <vector>

namespace gpgpu {

struct AdditionResult {
    const std::vector<double>& a;
    const std::vector<double>& b;
    const std::vector<double>& c;

    void Show(Window& window) const;
    /// A table with the columns a, b and c, or the plot as a PNG.
    void Save(const std::string& path) const;
};

} // namespace gpgpu
