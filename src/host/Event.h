// What the probe in a student's program tells the checker. Events go to a file one by one, so all up to a crash is
// kept.
#pragma once

#include "base/Path.h"

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct Event {
    enum Kind : std::uint8_t {
        Ready,       ///< the device is open and the kernel built
        Declares,    ///< one of the kernel's parameters: name, type, const
        Creates,     ///< a buffer: bytes
        Sets,        ///< an argument: name
        Launches,    ///< axes, items, group, offset; for each argument "buffer NAME", "bytes NAME" and "values NAME";
                     ///< "setting NAME"
        Launched,    ///< "values NAME" for each buffer
        Uploads,     ///< buffer, offset, bytes
        Downloads,   ///< those, and host and values
        Shows,       ///< values, columns, rows, lowest, highest
        WritesPng,   ///< path, values, columns, rows
        CreatesVbos, ///< positions, velocities
        FillsVbo,    ///< bytes
        BeginsFrame, ///< "setting NAME"
        EndsFrame,   ///< positions, velocities: what the VBOs hold
        Finds,       ///< one of the tracer's findings: kind, severity, call, message
        Stops,       ///< the run cannot go on: call, message, and a finding's kind
        Ends         ///< Run() has returned
    };
    using Values = std::vector<double>;

    /// With either sign, what the probe puts where a launch has left a new buffer unwritten.
    static constexpr float unwritten = 1e30F;
    /// What the host's memory holds until a read that does not block has been waited for.
    static constexpr float notArrived = 7e29F;

    Kind kind = Ready;
    std::map<std::string, Values> numbers;
    std::map<std::string, std::string> texts;

    // Empty or 0 if there is none.
    const Values& List(const std::string& name) const;
    double Number(const std::string& name) const { return List(name).empty() ? 0 : List(name)[0]; }
    std::size_t Size(const std::string& name) const { return static_cast<std::size_t>(Number(name)); }
    std::string Text(const std::string& name) const { return texts.contains(name) ? texts.at(name) : ""; }

    std::string Encode() const;
    /// As many as are whole.
    static std::vector<Event> DecodeAll(std::string_view bytes);
};

// What the probe prints as it dies.
inline constexpr const char* crashMark = "gpgpu: crashed\n";
inline constexpr const char* overflowMark = "gpgpu: the stack overflowed\n";

} // namespace gpgpu
