#include "Fuzz.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "compute/KernelSource.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Form feeds cut the input into files, which are called 0, 1, 2, ...
void Fuzz(const std::string& bytes) {
    using namespace gpgpu;
    const std::vector<std::string_view> files = Split(bytes, '\f');
    const SourceReader read = [&](const Path& path) {
        const auto index = static_cast<std::size_t>(ParseInteger(path.filename().string()).value_or(-1));
        return index < files.size() ? std::optional(DecodeText(files[index], "f")) : std::nullopt;
    };
    KernelSource{"0", ExpandIncludes(DecodeText(files[0], "0"), "0", read), {}}.Mentions("simple_add");
}
