#include "files/Matrix.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "files/AtomicFile.h"
#include "files/Npy.h"
#include "files/Table.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t maxMatrixBytes = std::size_t{1} << 30;

void CheckWidth(const std::string& path, std::size_t columns, const std::vector<std::string>& names,
                std::size_t required) {
    if (columns >= required && columns <= names.size())
        return;
    throw InputError(required == names.size()
                         ? fmt::format("{} has {} columns; it needs {}: {}", path, columns, required, Join(names))
                         : fmt::format("{} has {} columns; it needs {} to {}, with one item in each row", path, columns,
                                       required, names.size()));
}

/// The columns to read, in the order of `names`.
std::vector<std::size_t> ChooseColumns(const Table& table, const std::string& path,
                                       const std::vector<std::string>& names, std::size_t required) {
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < names.size(); i++)
        if (const auto column = table.FindColumn(names[i]); column && chosen.size() == i)
            chosen.push_back(*column);
        else if (column)
            required = i + 1; // a later name, with a gap before it
    const bool byName = !chosen.empty() || (required > 1 && !table.Header().empty());
    if (byName && chosen.size() < required)
        throw InputError(fmt::format("{} has no column called {}; its header reads {}", path, names[chosen.size()],
                                     Join(table.Header())));
    if (byName)
        return chosen;
    for (std::size_t column = 0; column < table.Columns(); column++)
        if (table.Header().empty() || !table.Header()[column].empty()) // pandas leaves its index unnamed
            chosen.push_back(column);
    CheckWidth(path, chosen.size(), names, required);
    return chosen;
}

} // namespace

Matrix ReadMatrix(const std::string& path, const std::vector<std::string>& names, std::size_t required) {
    const std::string bytes = ReadBytes(ResolveInputPath(path), maxMatrixBytes);
    if (Extension(path) == ".npy" || bytes.starts_with("\x93NUMPY")) {
        NpyArray array = ParseNpy(bytes, path);
        Matrix matrix{array.shape.size() == 2 ? array.shape[1] : 1, std::move(array.values)};
        CheckWidth(path, matrix.columns, names, required);
        for (std::size_t i = 0; i < matrix.values.size(); i++)
            if (!std::isfinite(matrix.values[i]))
                throw InputError(fmt::format("{}: the value at [{}, {}] is {}; every value must be finite", path,
                                             i / matrix.columns, i % matrix.columns, matrix.values[i]));
        return matrix;
    }
    const Table table(DecodeText(bytes, path), path, names);
    const std::vector<std::size_t> chosen = ChooseColumns(table, path, names, required);
    Matrix matrix{chosen.size(), {}};
    for (std::size_t column = 0; column < table.Header().size(); column++)
        if (std::count(chosen.begin(), chosen.end(), column) == 0 && !table.Header()[column].empty())
            matrix.ignored.push_back(table.Header()[column]);
    matrix.values.reserve(table.Rows() * chosen.size());
    for (std::size_t row = 0; row < table.Rows(); row++)
        for (const std::size_t column : chosen)
            matrix.values.push_back(table.Number(row, column));
    return matrix;
}

void WriteMatrix(const std::string& path, const std::vector<std::string>& names, std::span<const float> values) {
    if (Extension(path) == ".npy")
        return WriteNpy(path, {values.size() / names.size(), names.size()}, values);
    AtomicFile file(path);
    file.Write(Join(names, ",") + '\n');
    for (std::size_t i = 0; i < values.size(); i++)
        file.Write(fmt::format("{}{}", values[i], (i + 1) % names.size() == 0 ? '\n' : ','));
    file.Commit();
}

} // namespace gpgpu
