#include "base/Shipped.h"

namespace gpgpu {

std::optional<std::string_view> FindShipped(std::string_view path) {
    for (const ShippedFile& file : ShippedFiles())
        if (file.path == path)
            return file.text;
    return std::nullopt;
}

std::vector<std::string> ShippedNames(std::string_view folder) {
    std::vector<std::string> names;
    for (const ShippedFile& file : ShippedFiles()) {
        const std::size_t slash = file.path.rfind('/');
        if (file.path.substr(0, slash) == folder)
            names.emplace_back(file.path.substr(slash + 1, file.path.rfind('.') - slash - 1));
    }
    return names;
}

} // namespace gpgpu
