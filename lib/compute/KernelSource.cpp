#include "compute/KernelSource.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "compute/CodeText.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <system_error>

namespace gpgpu {
namespace {

constexpr std::size_t maxSourceBytes = 4 << 20;
constexpr std::size_t maxIncludeDepth = 32;
constexpr int maxIncludes = 1000;

/// "include" for "  #  include <x>"; empty for a line that is no directive.
std::string_view DirectiveOf(std::string_view code) {
    if (!Trim(code).starts_with('#'))
        return {};
    const std::string_view rest = Trim(Trim(code).substr(1));
    return rest.substr(0, std::find_if_not(rest.begin(), rest.end(), IsWordCharacter) - rest.begin());
}

class IncludeExpander {
public:
    explicit IncludeExpander(const SourceReader& read) : read(read) {}

    std::string expanded;
    std::vector<std::string> headers;

    void Expand(const std::string& text, const Path& path, bool shipped) {
        chain.push_back(path.lexically_normal().generic_string());
        const std::string code = CodeOnly(text);
        const std::vector<std::string_view> lines = Split(text, '\n');
        const std::vector<std::string_view> codeLines = Split(code, '\n');
        bool included = false;
        MarkLine(path, 1);
        for (std::size_t i = 0; i < lines.size(); i++) {
            const std::string where = fmt::format("{}:{}", path.generic_string(), i + 1);
            RefuseForeignCharacters(codeLines[i], where);
            const std::string_view directive = DirectiveOf(codeLines[i]);
            if (directive == "include") {
                Include(lines[i], codeLines[i].find("include"), path, shipped, where, i + 1);
                included = true;
            } else if (directive == "pragma" && Trim(codeLines[i]).ends_with(" once")) {
                onlyOnce.insert(chain.back());
                expanded += '\n';
            } else {
                expanded.append(lines[i]) += '\n';
                // The #line after an include in a skipped branch was skipped with it.
                if (included && (directive == "endif" || directive == "else"))
                    MarkLine(path, i + 2);
            }
            if (expanded.size() > maxSourceBytes)
                throw InputError(where + ": with its includes the kernel is larger than the limit of 4 MB");
        }
        chain.pop_back();
    }

private:
    static void RefuseForeignCharacters(std::string_view code, const std::string& where) {
        for (std::size_t column = 0; column < code.size(); column++)
            if (static_cast<unsigned char>(code[column]) >= 0x80)
                throw InputError(fmt::format("{}:{}: this line has {}", where, column + 1,
                                             DescribeForeignCharacter(code.substr(column))));
    }

    /// On one line: a line break or a carriage return would end the directive.
    static std::string Quoted(const std::string& text) {
        return '"' + ReplaceAll(Escaped(ReplaceAll(ReplaceAll(text, "\\", "/"), "\"", "'")), "\n", "\\x0a") + '"';
    }

    void MarkLine(const Path& path, std::size_t line) {
        expanded += fmt::format("#line {} {}\n", line, ReplaceAll(Quoted(path.generic_string()), "\\", "\\\\"));
    }

    void Include(std::string_view line, std::size_t keyword, const Path& from, bool shipped, const std::string& where,
                 std::size_t lineNumber) {
        const std::size_t open = line.find_first_of("\"<", keyword);
        const std::size_t close = open == std::string_view::npos ? open : line.find_first_of("\">", open + 1);
        if (close == std::string_view::npos)
            throw InputError(where + ": write the file's name in quotes, as in #include \"Helpers.h\"");
        const std::string name = ReplaceAll(std::string(line.substr(open + 1, close - open - 1)), "\\", "/");

        Path path = (from.parent_path() / Path(name)).lexically_normal();
        std::optional<std::string> text =
            shipped ? std::optional<std::string>(FindShipped(path.generic_string())) : read(path);
        if (!text) {
            path = ("kernels" / Path(name)).lexically_normal();
            text = FindShipped(path.generic_string());
            shipped = true;
        }
        expanded.append(line.substr(0, line.rfind('#', keyword))) += '\n'; // a comment may end here
        if (!text) { // left to the compiler, which knows whether an #if hides this line
            MarkLine(from, lineNumber);
            expanded += fmt::format("#error {}\n", Quoted("there is no file " + name + " beside this one"));
        } else if (!onlyOnce.contains(path.generic_string())) {
            if (std::find(chain.begin(), chain.end(), path.generic_string()) != chain.end())
                throw InputError(fmt::format("{}: the includes form a cycle: {} -> {}; remove one of them", where,
                                             Join(chain, " -> "), path.generic_string()));
            if (chain.size() >= maxIncludeDepth || ++includes > maxIncludes)
                throw InputError(fmt::format("{}: too many includes; the limit is {}, nested {} deep", where,
                                             maxIncludes, maxIncludeDepth));
            headers.push_back(*text);
            Expand(*text, path, shipped);
        }
        MarkLine(from, lineNumber);
        expanded.append(line.substr(close + 1)) += '\n'; // or begin here
    }

    const SourceReader& read;
    std::vector<std::string> chain;
    std::set<std::string> onlyOnce;
    int includes = 0;
};

} // namespace

bool KernelSource::Mentions(std::string_view word) const {
    const std::string code = ' ' + CodeOnly(text) + ' ';
    for (std::size_t at = code.find(word, 1); at != std::string::npos; at = code.find(word, at + 1))
        if (!IsWordCharacter(code[at - 1]) && !IsWordCharacter(code[at + word.size()]))
            return true;
    return false;
}

std::string ExpandIncludes(const std::string& text, const Path& path, const SourceReader& read) {
    IncludeExpander expander(read);
    expander.Expand(text, path, false);
    return expander.expanded;
}

std::vector<Path> FilesOfKernel(const std::string& typedPath) {
    try {
        if (IsFile(ResolveInputPath(typedPath)))
            return LoadKernel(typedPath).files;
    } catch (const InputError&) { // its check says so
    }
    return {ResolveInputPath(typedPath)};
}

KernelSource LoadShippedKernel(const std::string& name) {
    const std::string path = "kernels/" + name;
    const auto text = FindShipped(path);
    if (!text)
        throw InputError(
            fmt::format("there is no file {} here, and no shipped kernel of that name{}", name,
                        ReplaceAll(DidYouMean(Path(name).stem().string(), ShippedNames("kernels")), "'?", ".cl'?")));
    const SourceReader nothingOnDisk;
    IncludeExpander expander(nothingOnDisk);
    expander.Expand(std::string(*text), path, true);
    return {name + " (shipped)", expander.expanded, {}, expander.headers};
}

KernelSource LoadKernel(const std::string& typedPath) {
    const Path path = ResolveInputPath(typedPath);
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored) && typedPath.find_first_of("/\\") == std::string::npos)
        return LoadShippedKernel(typedPath);
    KernelSource source{path.string(), {}, {path}};
    const SourceReader read = [&](const Path& header) {
        source.files.push_back(header);
        return IsFile(header) ? std::optional(ReadText(header, maxSourceBytes)) : std::nullopt;
    };
    IncludeExpander expander(read);
    expander.Expand(ReadText(path, maxSourceBytes), path, false);
    source.text = expander.expanded;
    source.headers = expander.headers;
    return source;
}

} // namespace gpgpu
