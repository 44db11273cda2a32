#include "compute/BuildLog.h"

#include "base/Strings.h"
#include "compute/CodeText.h"
#include "compute/Habits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t mostShown = 4;
constexpr std::size_t widestQuote = 110;

struct Diagnostic {
    std::string file;
    std::int64_t line = 0;
    std::int64_t column = 0; ///< from 1, or 0 if the compiler gives none
    std::string message;
};

/// Takes ":12" off the end of `place`.
std::optional<std::int64_t> TakeNumber(std::string_view& place) {
    const std::size_t colon = place.rfind(':');
    const auto number = colon == std::string_view::npos ? std::nullopt : ParseInteger(place.substr(colon + 1));
    if (number)
        place = place.substr(0, colon);
    return number;
}

std::string WithoutInternals(std::string message) {
    if (const std::size_t flag = message.rfind(" [-W"); flag != std::string::npos)
        message.erase(flag);
    message = ReplaceAll(ReplaceAll(ReplaceAll(message, "'_cl_", "'"), "__private ", ""), "__private'", "'");
    for (const char* aside : {" (vector of ", " (aka '"})
        for (std::size_t at = message.find(aside); at != std::string::npos; at = message.find(aside))
            message.erase(at, std::min(message.find(')', at), message.size() - 1) - at + 1);
    return message;
}

/// Clang writes "FILE:1:2: error: TEXT", and PoCL "error: FILE:1:2 <Spelling=HEADER:3:4>: TEXT".
std::optional<Diagnostic> ReadDiagnostic(std::string_view line, const std::string& severity) {
    std::string_view place;
    std::string_view message;
    if (line.starts_with(severity + ": ")) {
        line.remove_prefix(severity.size() + 2);
        std::size_t end = line.find(": ");
        while (end != std::string_view::npos && (end == 0 || line.substr(end - 1).find_first_of("0123456789>") != 0))
            end = line.find(": ", end + 1); // that one is in the file's name
        if (end == std::string_view::npos)
            return std::nullopt;
        place = line.substr(0, std::min(end, line.find(" <Spelling=")));
        message = line.substr(end + 2);
    } else {
        for (const std::string& mark : {": fatal " + severity + ": ", ": " + severity + ": "})
            if (const std::size_t at = line.find(mark); at != std::string_view::npos) {
                place = line.substr(0, at);
                message = line.substr(at + mark.size());
            }
    }
    const auto last = TakeNumber(place);
    const auto first = last ? TakeNumber(place) : std::nullopt;
    if (!last)
        return std::nullopt;
    return Diagnostic{std::string(place), first.value_or(*last), first ? *last : 0,
                      WithoutInternals(std::string(message))};
}

/// Oclgrind passes over #line directives, and counts through the whole text.
Diagnostic InOwnFile(Diagnostic diagnostic, std::string_view source) {
    const std::vector<std::string_view> lines = Split(source, '\n');
    if (diagnostic.file != "input.cl" || diagnostic.line > std::ssize(lines) ||
        source.find("\"input.cl\"") != std::string_view::npos)
        return diagnostic;
    for (std::int64_t mark = diagnostic.line - 1; mark-- > 0;)
        if (const std::string_view line = lines[mark]; line.starts_with("#line ") && line.ends_with('"')) {
            diagnostic.file = Split(line, '"')[1];
            diagnostic.line += ParseInteger(Split(line, ' ')[1]).value_or(0) - mark - 2;
            break;
        }
    return diagnostic;
}

std::vector<Diagnostic> DiagnosticsIn(std::string_view log, const std::string& severity, std::string_view source) {
    std::vector<Diagnostic> found;
    for (const std::string_view line : Split(log, '\n'))
        if (const auto diagnostic = ReadDiagnostic(line, severity))
            found.push_back(InOwnFile(*diagnostic, source));
    return found;
}

/// An include leaves several pieces under one number, of which the longest is wanted, unless we wrote it.
std::string_view LineOf(const Diagnostic& diagnostic, std::string_view source) {
    std::string_view found;
    bool inFile = false;
    std::int64_t number = 0;
    for (const std::string_view line : Split(source, '\n')) {
        if (line.starts_with("#line ")) {
            number = ParseInteger(Split(line, ' ')[1]).value_or(0);
            inFile = line.ends_with('"' + diagnostic.file + '"');
        } else if (number++ == diagnostic.line && inFile && line.size() > found.size() &&
                   !line.starts_with("#error \"there is no file")) {
            found = line;
        }
    }
    return found;
}

std::string Show(const Diagnostic& diagnostic, const char* severity, std::string_view line, const std::string& hint) {
    std::string text =
        fmt::format("{}:{}{}: {}: {}", diagnostic.file, diagnostic.line,
                    diagnostic.column > 0 ? fmt::format(":{}", diagnostic.column) : "", severity, diagnostic.message);
    if (!Trim(line).empty()) {
        const auto caret =
            static_cast<std::size_t>(std::clamp<std::int64_t>(diagnostic.column - 1, 0, std::int64_t(line.size())));
        const std::size_t start =
            caret < widestQuote - 20 ? std::min(line.find_first_not_of(" \t"), caret) : caret - 50;
        const std::string_view before = line.substr(start, caret - start);
        text += "\n    " + ReplaceAll(std::string(line.substr(start, widestQuote)), "\t", " ");
        if (diagnostic.column > 0) // it counts bytes, and a comment may have wider characters
            text +=
                fmt::format("\n    {:>{}}", '^',
                            1 + std::count_if(before.begin(), before.end(), [](char c) { return (c & 0xC0) != 0x80; }));
    }
    return hint.empty() ? text : text + "\n  " + hint;
}

} // namespace

std::string ExplainErrors(std::string_view log, std::string_view source) {
    const std::vector<Diagnostic> errors = DiagnosticsIn(log, "error", source);
    std::vector<std::string> shown;
    std::vector<std::string> told; // one habit gives the same error again and again
    for (const Diagnostic& error : errors) {
        const std::string_view line = LineOf(error, source);
        const std::string hint =
            HintForError(error.message, CodeOnly(line), std::max<std::int64_t>(error.column - 1, 0));
        const std::string& key = hint.empty() ? error.message : hint;
        // A later error may only follow from the first, unless it is a habit of its own.
        if (shown.size() == mostShown || (!shown.empty() && hint.empty()) ||
            std::count(told.begin(), told.end(), key) > 0)
            continue;
        told.push_back(key);
        shown.push_back(Show(error, "error", line, hint));
    }
    if (errors.size() > shown.size())
        shown.push_back(
            fmt::format("The compiler has {} more. Mend the first error first: others often follow from it.",
                        errors.size() - shown.size()));
    return errors.empty() ? std::string(log) : Join(shown, "\n");
}

std::string ExplainWarnings(std::string_view log, std::string_view source) {
    std::vector<std::string> shown;
    for (const Diagnostic& warning : DiagnosticsIn(log, "warning", source)) {
        const std::string_view line = LineOf(warning, source);
        const std::string hint = HintForWarning(warning.message, CodeOnly(line));
        if (!hint.empty() && !line.empty() && shown.size() < mostShown)
            shown.push_back(Show(warning, "warning", line, hint));
    }
    return Join(shown, "\n");
}

} // namespace gpgpu
