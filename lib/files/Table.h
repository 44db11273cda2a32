// A table as spreadsheets, scripts and people write it: separated by commas, semicolons, tabs, bars or spaces, with
// decimal points or commas, and perhaps with a title, comments, quotes and blank rows.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

class Table {
public:
    /// `text` comes from DecodeText(). The header is the row that holds one of `knownColumns` (in folded form).
    Table(std::string text, std::string name, const std::vector<std::string>& knownColumns);
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;

    std::size_t Rows() const { return lines.size(); }
    std::size_t Columns() const { return columns; }
    /// Folded names; empty if the table has no header.
    const std::vector<std::string>& Header() const { return header; }
    std::optional<std::size_t> FindColumn(const std::string& column) const;

    std::string_view Cell(std::size_t row, std::size_t column) const { return cells[row * columns + column]; }
    double Number(std::size_t row, std::size_t column) const;
    [[noreturn]] void Fail(std::size_t row, const std::string& problem) const;

private:
    std::vector<std::string_view> SplitRow(std::string_view line) const;
    std::size_t ReadHeader(const std::vector<std::string_view>& all, const std::vector<std::string>& knownColumns);
    void AddRow(std::vector<std::string_view> row, std::size_t line);
    void CheckDecimalMarks() const;

    std::string text;
    std::string name;
    char separator = ',';
    std::size_t columns = 0;
    std::vector<std::string> header;
    std::vector<std::string_view> cells; ///< point into `text`
    std::vector<std::size_t> lines;      ///< each row's line number
};

} // namespace gpgpu
