#include "files/Npy.h"

#include "base/Strings.h"
#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace gpgpu {
namespace {

static_assert(std::endian::native == std::endian::little, "arrays are written as they lie in memory");

constexpr std::string_view npyMagic = "\x93NUMPY";

struct ElementType {
    char kind; ///< f, i or u
    std::size_t size;
    bool bigEndian;
};

[[noreturn]] void FailNpy(const std::string& name, const std::string& problem) {
    throw InputError(fmt::format("{}: {}; save a float32 or float64 array with numpy.save", name, problem));
}

std::uint64_t ReadUnsigned(std::string_view bytes, bool bigEndian) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); i++)
        value = value << 8 | static_cast<unsigned char>(bytes[bigEndian ? i : bytes.size() - 1 - i]);
    return value;
}

double ReadElement(std::string_view bytes, const ElementType& type) {
    const std::uint64_t bits = ReadUnsigned(bytes, type.bigEndian);
    if (type.kind == 'f')
        return type.size == 8 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    const std::size_t unused = 64 - 8 * type.size;
    return type.kind == 'u' ? static_cast<double>(bits)
                            : static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
}

/// The header is a Python dictionary; this is the text from a key's value onwards.
std::string_view ValueOf(std::string_view header, std::string_view key, const std::string& name) {
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos)
        FailNpy(name, fmt::format("its header has no '{}'", key));
    return Trim(header.substr(colon + 1));
}

ElementType ParseType(std::string_view value, const std::string& name) {
    const std::string_view code = value.size() >= 5 && value[0] == value[4] ? value.substr(2, 2) : "";
    for (const std::string_view known : {"f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"})
        if (code == known)
            return {code[0], static_cast<std::size_t>(code[1] - '0'), value[1] == '>'};
    FailNpy(name, fmt::format("its element type {} is not float32, float64 or an integer",
                              value.substr(0, std::min<std::size_t>(value.find(','), 20))));
}

std::vector<std::uint64_t> ParseShape(std::string_view value, const std::string& name) {
    const std::size_t close = value.find(')');
    if (!value.starts_with('(') || close == std::string_view::npos)
        FailNpy(name, "its shape is damaged");
    std::vector<std::uint64_t> shape;
    for (std::string_view part : Split(value.substr(1, close - 1), ',')) {
        part = Trim(part.substr(0, part.find('L'))); // Python 2 wrote 3L
        if (part.empty())
            continue;
        const std::int64_t length = ParseInteger(part).value_or(-1);
        if (length < 0)
            FailNpy(name, "its shape is damaged");
        shape.push_back(static_cast<std::uint64_t>(length));
    }
    if (shape.empty() || shape.size() > 2)
        FailNpy(name, fmt::format("it has {} axes, and a table has one or two", shape.size()));
    return shape;
}

} // namespace

NpyArray ParseNpy(std::string_view bytes, const std::string& name) {
    if (bytes.size() < 12 || !bytes.starts_with(npyMagic))
        FailNpy(name, bytes.starts_with("PK") ? "this is a zip or .npz archive" : "this is not a .npy file");
    const std::size_t lengthSize = bytes[6] == 1 ? 2 : 4;
    const std::uint64_t headerSize = ReadUnsigned(bytes.substr(8, lengthSize), false);
    bytes.remove_prefix(8 + lengthSize);
    if (headerSize > bytes.size())
        FailNpy(name, "the file is cut short in its header");
    const std::string_view header = bytes.substr(0, headerSize);
    bytes.remove_prefix(headerSize);

    const ElementType type = ParseType(ValueOf(header, "descr", name), name);
    const bool fortranOrder = ValueOf(header, "fortran_order", name).starts_with("True");
    NpyArray array{ParseShape(ValueOf(header, "shape", name), name), {}};
    const std::uint64_t rows = array.shape[0];
    const std::uint64_t columns = array.shape.size() == 2 ? array.shape[1] : 1;
    if (rows == 0 || columns == 0)
        FailNpy(name, "the array is empty");
    if (rows > bytes.size() / type.size / columns)
        FailNpy(name, fmt::format("the file is cut short: it should hold {} x {} values", rows, columns));

    array.values.reserve(rows * columns);
    for (std::uint64_t row = 0; row < rows; row++)
        for (std::uint64_t column = 0; column < columns; column++) {
            const std::uint64_t index = fortranOrder ? column * rows + row : row * columns + column;
            array.values.push_back(ReadElement(bytes.substr(index * type.size, type.size), type));
        }
    return array;
}

std::string NpyHeader(const std::vector<std::uint64_t>& shape, const std::string& type) {
    std::string dictionary = "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (";
    for (const std::uint64_t length : shape)
        dictionary += fmt::format("{}, ", length);
    dictionary += ")}";
    // The values start at a multiple of 64 bytes; 10 bytes come before the dictionary and a newline after it.
    dictionary.append(63 - (dictionary.size() + 10) % 64, ' ') += '\n';
    std::string header(npyMagic);
    header += {1, 0, static_cast<char>(dictionary.size() & 0xFF), static_cast<char>(dictionary.size() >> 8)};
    return header + dictionary;
}

void WriteNpy(const std::string& path, const std::vector<std::uint64_t>& shape, std::span<const float> values) {
    AtomicFile file(path);
    file.Write(NpyHeader(shape));
    file.WriteValues(values);
    file.Commit();
}

} // namespace gpgpu
