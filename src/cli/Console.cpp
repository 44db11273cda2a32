#include "cli/Console.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

bool outputReserved = false;
std::vector<std::string> namesWithBreaks;

void Put(std::FILE* stream, const std::string& text) {
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fflush(stream);
}

} // namespace

std::string Printable(std::string_view text) {
    std::string joined(text);
    for (const std::string& name : namesWithBreaks)
        joined = ReplaceAll(joined, name, ReplaceAll(name, "\n", "\\x0a"));
    return Escaped(joined);
}

void KeepOnOneLine(std::string_view path) {
    for (const std::string_view name : Split(path, '/')) // a message may show the path in another form
        if (name.find('\n') != std::string_view::npos)
            namesWithBreaks.emplace_back(name);
}

void Say(std::string_view line) {
    Put(outputReserved ? stderr : stdout, Printable(line) + '\n');
}

void Say(std::string_view before, std::string_view word, Tint tint, std::string_view after) {
    if (outputReserved || !platform::IsTerminal(stdout) || std::getenv("NO_COLOR") != nullptr)
        return Say(fmt::format("{}{}{}", before, word, after));
    Put(stdout, fmt::format("{}\033[{}m{}\033[0m{}\n", Printable(before), static_cast<int>(tint), Printable(word),
                            Printable(after)));
}

void ReserveStandardOutput() {
    outputReserved = true;
}

void Note(std::string_view message) {
    Put(stderr, fmt::format("note: {}\n", Printable(message)));
}

void Warn(std::string_view message) {
    Put(stderr, fmt::format("warning: {}\n", Printable(message)));
}

void Complain(std::string_view message) {
    Put(stderr, fmt::format("error: {}\n", Printable(message)));
}

ProgressBar::ProgressBar(std::string label, double total)
    : label(std::move(label)), total(total), onTerminal(platform::IsTerminal(stderr)) {}

ProgressBar::~ProgressBar() {
    if (shown)
        Put(stderr, fmt::format("\r{:78}\r", ""));
}

void ProgressBar::Advance(double amount) {
    done += amount;
    if (!onTerminal || sinceDrawn.Milliseconds() < 150)
        return;
    sinceDrawn.Lap();
    const double share = std::min(done / total, 1.0);
    Put(stderr, fmt::format("\r{} [{:30}] {:3.0f}%, {:.0f} s left  ", label,
                            std::string(static_cast<std::size_t>(share * 30), '#'), share * 100,
                            sinceStart.Milliseconds() / 1000 * (1 - share) / share));
    shown = true;
}

} // namespace gpgpu
