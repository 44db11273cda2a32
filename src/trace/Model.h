// A program's buffers, kernels and launches, as the rules see them. The rules call no OpenCL function.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gpgpu::trace {

/// A set of bytes. When it gets too ragged to keep, it errs towards holding more.
class Ranges {
public:
    void Add(std::size_t offset, std::size_t bytes);
    bool Empty() const { return ends.empty(); }
    bool Covers(std::size_t offset, std::size_t bytes) const;
    /// The length of the only range, if that starts at 0; otherwise 0.
    std::size_t OnlyPrefix() const;

private:
    std::map<std::size_t, std::size_t> ends; ///< by their starts
};

/// A kernel argument's type, from its name.
struct Type {
    Type() = default;
    explicit Type(const std::string& declared);

    std::string name;   ///< without the star: "float2"
    std::string scalar; ///< "float"; empty for a struct or a typedef
    std::size_t scalarBytes = 0;
    std::size_t bytes = 0; ///< 0 if unknown
};

struct Transfer {
    const char* call = "";
    std::size_t offset = 0;
    std::size_t bytes = 0;
    const void* host = nullptr;

    std::span<const std::byte> Memory() const { return {static_cast<const std::byte*>(host), bytes}; }
};

struct Buffer {
    enum Access { ReadWrite, ReadOnly, WriteOnly };

    void* handle = nullptr;
    std::uint64_t number = 0; ///< in the order of creation, from 1
    std::size_t bytes = 0;
    Access access = ReadWrite;
    std::uint32_t filling = 0; ///< what every word held at first; 0 if that is unknown
    bool released = false;
    bool opaque = false; ///< the rules leave it alone: it has had a use that is not followed, or a failed one

    // From the latest launch that had it.
    std::string argument;
    std::string kernel;
    Type type;
    std::size_t items = 0;
    bool itemsWereGrouped = false;
    bool endIsUnwritten = false;

    Ranges uploaded;
    Ranges downloaded;
    std::uint64_t changes = 0; ///< counts the commands that may have written to it
    bool kernelMayHaveWritten = false;
    bool blamed = false; ///< a finding has explained what it holds
    int scans = 0;       ///< for its filling, in what was read back

    // For spotting data that moves again and again.
    std::optional<std::uint64_t> knownHash; ///< of the latest transfer
    std::uint64_t changesWhenKnown = 0;
    int hashesLeft = 24;
    int sameUploads = 0;
    int sameDownloads = 0;
    bool kernelsLeaveItAlone = false; ///< as seen in a launch that could have written to it

    /// For a message: "the buffer for `C` of simple_add".
    std::string Name() const;
};

struct Argument {
    enum Space { Unknown, Private, Global, Local };

    std::string name; ///< empty where the driver does not tell
    Space space = Unknown;
    Type type;
    bool isConst = false;

    bool isSet = false;
    std::size_t bytes = 0;
    std::vector<std::byte> value;      ///< unless it is a pointer
    std::optional<std::int64_t> whole; ///< its value, if it is an integer
    std::shared_ptr<Buffer> buffer;
};

struct Kernel {
    std::string name;
    std::vector<Argument> arguments;
    bool repeatable = false; ///< a launch is known to change nothing but its buffers

    /// For a message: "argument 2 (`C`) of simple_add".
    std::string NameOf(std::size_t index) const;
};

struct Launch {
    using Sizes = std::array<std::size_t, 3>;

    std::size_t axes = 1;
    Sizes items = {1, 1, 1};
    std::optional<Sizes> group; ///< nothing if the driver picks
    Sizes offset = {};

    /// From the arguments of clEnqueueNDRangeKernel.
    static Launch From(unsigned axes, const std::size_t* offset, const std::size_t* items, const std::size_t* group);

    std::size_t ItemCount() const { return items[0] * items[1] * items[2]; }
    std::size_t GroupSize() const { return group ? (*group)[0] * (*group)[1] * (*group)[2] : 0; }
    /// "512 x 512".
    std::string Text(const Sizes& sizes) const;
};

std::uint64_t HashOf(std::span<const std::byte> bytes);

/// If `bytes` is a well-known wrong way to give the size of `whole` bytes of `type`, a sentence on that; else nothing.
std::string ExplainSizeSlip(std::size_t bytes, std::size_t whole, const Type& type);

} // namespace gpgpu::trace
