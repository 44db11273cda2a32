// Everything that the program prints, other than JSON and help.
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
/// Coloured if standard output is a terminal and NO_COLOR is not set.
std::string Tinted(std::string_view text, Tint tint);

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
