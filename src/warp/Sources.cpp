#include "warp/Sources.h"

#include "base/Strings.h"
#include "base/Text.h"

#include <gpgpu/Error.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

namespace gpgpu::warp {
namespace {

constexpr std::int64_t lastLine = 1 << 20;
constexpr std::size_t largestHeader = 4 << 20;

struct LineMark {
    std::int64_t line;
    std::string file; ///< empty if it stays the same
};

/// `#line 12 "name"`, or `# 12 "name"` as a preprocessor writes it.
std::optional<LineMark> ReadLineMark(std::string_view text) {
    text = Trim(text);
    if (!text.starts_with('#'))
        return std::nullopt;
    text = Trim(text.substr(1));
    if (text.starts_with("line"))
        text = Trim(text.substr(4));
    const auto line = ParseInteger(text.substr(0, text.find_first_of(" \t\"")));
    if (!line || *line < 0 || *line > lastLine)
        return std::nullopt;
    const std::size_t open = text.find('"');
    const std::size_t close = text.rfind('"');
    return LineMark{
        *line, open == close ? "" : ReplaceAll(std::string(text.substr(open + 1, close - open - 1)), "\\\\", "\\")};
}

} // namespace

std::vector<SourceFile> SplitByLineMarks(const std::string& source) {
    const std::string text = ReplaceAll(ReplaceAll(source, "\r\n", "\n"), "\r", "\n");
    std::vector<SourceFile> files = {{unnamedSource}};
    std::size_t file = 0;
    std::size_t next = 1;
    for (const std::string_view line : Split(text, '\n')) {
        if (const auto mark = ReadLineMark(line)) {
            next = mark->line;
            if (mark->file.empty())
                continue;
            const auto isIt = [&](const SourceFile& known) { return known.name == mark->file; };
            file = std::find_if(files.begin(), files.end(), isIt) - files.begin();
            if (file == files.size())
                files.push_back({mark->file});
        } else if (next++ > 0 && !line.empty()) {
            std::vector<std::string>& lines = files[file].lines;
            lines.resize(std::max(lines.size(), next - 1));
            lines[next - 2] = line.substr(line.starts_with("\xEF\xBB\xBF") ? 3 : 0);
        }
    }
    return files;
}

SourceFile FindSource(const std::vector<SourceFile>& marked, const Path& folder, const Path& name) {
    // The compiler moves what a full path shares with the current folder from the name into `folder`.
    const Path full = (folder / name).lexically_normal();
    for (const SourceFile& file : marked)
        if (const Path path = Path(file.name).lexically_normal(); path == name.lexically_normal() || path == full)
            return file;
    SourceFile header = {name.lexically_normal().string()};
    try {
        const std::string text = ReadText(full, largestHeader);
        for (const std::string_view line : Split(text, '\n'))
            header.lines.emplace_back(line);
    } catch (const Error&) { // its counts are still worth having
    }
    return header;
}

} // namespace gpgpu::warp
