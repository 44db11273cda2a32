#include "trace/Model.h"

#include "base/Strings.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <string_view>
#include <utility>

namespace gpgpu::trace {

void Ranges::Add(std::size_t offset, std::size_t bytes) {
    if (bytes == 0 || Covers(offset, bytes))
        return;
    std::size_t end = offset + bytes;
    auto next = ends.upper_bound(offset);
    if (next != ends.begin() && std::prev(next)->second >= offset)
        offset = (--next)->first;
    for (; next != ends.end() && next->first <= end; next = ends.erase(next))
        end = std::max(end, next->second);
    ends[offset] = end;
    if (constexpr std::size_t mostRanges = 64; ends.size() > mostRanges)
        ends = {{ends.begin()->first, ends.rbegin()->second}};
}

bool Ranges::Covers(std::size_t offset, std::size_t bytes) const {
    const auto next = ends.upper_bound(offset);
    return next != ends.begin() && std::prev(next)->second >= offset + bytes;
}

std::size_t Ranges::OnlyPrefix() const {
    return ends.size() == 1 && ends.begin()->first == 0 ? ends.begin()->second : 0;
}

Type::Type(const std::string& declared) : name(ReplaceAll(declared, "unsigned ", "u")) {
    static const std::map<std::string, std::size_t> sizes = {{"char", 1}, {"uchar", 1}, {"short", 2}, {"ushort", 2},
                                                             {"half", 2}, {"int", 4},   {"uint", 4},  {"float", 4},
                                                             {"long", 8}, {"ulong", 8}, {"double", 8}};
    name = Trim(ReplaceAll(name, "*", ""));
    const std::size_t digits = std::min(name.find_first_of("123468"), name.size());
    const auto width = digits == name.size() ? 1 : ParseInteger(name.substr(digits));
    const auto size = sizes.find(name.substr(0, digits));
    if (size == sizes.end() || !width || *width > 16)
        return;
    scalar = size->first;
    scalarBytes = size->second;
    bytes = scalarBytes * (*width == 3 ? 4 : *width);
}

std::string Buffer::Name() const {
    if (kernel.empty())
        return fmt::format("a buffer of {} bytes", bytes);
    return fmt::format("the buffer for {} of {}", argument, kernel);
}

std::string Kernel::NameOf(std::size_t index) const {
    const bool named = index < arguments.size() && !arguments[index].name.empty();
    return fmt::format("argument {}{} of {}", index, named ? " (`" + arguments[index].name + "`)" : "", name);
}

Launch Launch::From(unsigned axes, const std::size_t* offset, const std::size_t* items, const std::size_t* group) {
    Launch launch{axes};
    if (group != nullptr)
        launch.group = {1, 1, 1};
    for (unsigned axis = 0; axis < std::min(axes, 3U); axis++) {
        launch.items[axis] = items != nullptr ? items[axis] : 0;
        launch.offset[axis] = offset != nullptr ? offset[axis] : 0;
        if (launch.group)
            (*launch.group)[axis] = group[axis];
    }
    return launch;
}

std::string Launch::Text(const Sizes& sizes) const {
    return fmt::format("{}", fmt::join(std::span(sizes).first(std::min(axes, sizes.size())), " x "));
}

std::uint64_t HashOf(std::span<const std::byte> bytes) {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

std::string ExplainSizeSlip(std::size_t bytes, std::size_t whole, const Type& type) {
    if (bytes == 0 || bytes >= whole)
        return "";
    for (const auto& [size, name] : {std::pair{type.bytes, type.name}, {type.scalarBytes, type.scalar}})
        if (bytes * size == whole)
            return fmt::format("{} is the number of elements, and OpenCL counts bytes: multiply it by sizeof({}{})",
                               bytes, name == "float" || name == "int" || name == "double" ? "" : "cl_", name);
    if (bytes == sizeof(void*) && whole >= 4 * bytes)
        return fmt::format(
            "{} is what sizeof gives for a pointer, whatever it points at: use the number of elements times "
            "the size of one",
            bytes);
    if (bytes == 3 * sizeof(void*) && whole >= 4 * bytes)
        return fmt::format(
            "{} is what sizeof gives for a std::vector, whatever it holds: use its size() times the size of "
            "one element",
            bytes);
    return "";
}

} // namespace gpgpu::trace
