#include "Fuzz.h"
#include "KernelSource.h"
#include "Strings.h"
#include "Text.h"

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
