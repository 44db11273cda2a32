#include "cli/Console.h"

#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace gpgpu {
namespace {

bool outputReserved = false;

void Put(std::FILE* stream, const std::string& text) {
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fflush(stream);
}

} // namespace

void Say(std::string_view line) {
    Put(outputReserved ? stderr : stdout, fmt::format("{}\n", line));
}

void ReserveStandardOutput() {
    outputReserved = true;
}

void Note(std::string_view message) {
    Put(stderr, fmt::format("note: {}\n", message));
}

void Warn(std::string_view message) {
    Put(stderr, fmt::format("warning: {}\n", message));
}

void Complain(std::string_view message) {
    Put(stderr, fmt::format("error: {}\n", message));
}

std::string Tinted(std::string_view text, Tint tint) {
    if (outputReserved || !platform::IsTerminal(stdout) || std::getenv("NO_COLOR") != nullptr)
        return std::string(text);
    return fmt::format("\033[{}m{}\033[0m", static_cast<int>(tint), text);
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
