// Everything that the program prints, other than JSON and help. Messages quote users' files and their names, so control
// characters are shown escaped: sent as they are, they could rewrite the terminal.
#pragma once

#include "base/Timing.h"

#include <string>
#include <string_view>

namespace gpgpu {

/// A line of the result, on standard output unless that is reserved.
void Say(std::string_view line);
/// Keeps standard output for JSON or a video: Say() goes to standard error from now on.
void ReserveStandardOutput();

void Note(std::string_view message);
void Warn(std::string_view message);
void Complain(std::string_view message);

enum class Tint { Red = 31, Green = 32, Yellow = 33 };
/// Like Say(), with `word` coloured if standard output is a terminal and NO_COLOR is not set.
void Say(std::string_view before, std::string_view word, Tint tint, std::string_view after);

/// `text` as these functions print it.
std::string Printable(std::string_view text);
/// Messages have line breaks of their own. This says that those in `path` are part of a name, and to be escaped.
void KeepOnOneLine(std::string_view path);

/// Shows on standard error if that is a terminal and the work lasts long enough to wonder about.
class ProgressBar {
public:
    ProgressBar(std::string label, double total);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void Advance(double amount);

private:
    std::string label;
    double total;
    double done = 0;
    bool onTerminal;
    bool shown = false;
    Stopwatch sinceStart;
    Stopwatch sinceDrawn;
};

} // namespace gpgpu
