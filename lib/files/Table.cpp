#include "files/Table.h"

#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t maxTitleLines = 50;

/// #RRGGBB
bool IsColour(std::string_view text) {
    return text.starts_with('#') && std::min(text.find_first_not_of("0123456789abcdefABCDEF", 1), text.size()) == 7;
}

/// Such as #DIV/0!, #NAME? and #N/A, in any language. Taking one for a comment would drop its row without a word.
bool IsSpreadsheetError(std::string_view text) {
    const std::string_view word = text.substr(0, text.find_first_of(",;|\t "));
    return word.ends_with('!') || word.ends_with('?') || word == "#N/A" || word == "#NV" || word == "#N/D";
}

bool IsComment(std::string_view line) {
    line = Trim(line);
    return (line.starts_with('#') && !IsColour(line) && !IsSpreadsheetError(line)) || line.starts_with("//") ||
           line.starts_with("```");
}

bool IsBlank(std::string_view line) {
    return line.find_first_not_of(" \t,;|\"") == std::string_view::npos;
}

std::optional<double> CellNumber(std::string_view cell) {
    if (const auto plain = ParseNumber(cell))
        return plain;
    return ParseNumber(ReplaceAll(std::string(cell), ",", "."));
}

/// Judged from the last row, because the first may be a title.
char FindSeparator(const std::vector<std::string_view>& lines) {
    const auto last = std::find_if(lines.rbegin(), lines.rend(),
                                   [](std::string_view line) { return !IsBlank(line) && !IsComment(line); });
    if (last == lines.rend())
        return ',';
    const std::string_view row = Trim(*last);
    for (const char separator : {';', '|'})
        if (row.find(separator) != std::string_view::npos)
            return separator;
    if (row.find('\t') != std::string_view::npos && row.find(",\t") == std::string_view::npos)
        return '\t';
    return row.find(',') != std::string_view::npos ? ',' : ' ';
}

/// "X (m)" is the column x.
std::string ColumnKey(std::string_view cell) {
    return FoldName(cell.substr(0, cell.find_first_of("([")));
}

} // namespace

Table::Table(std::string decoded, std::string fileName, const std::vector<std::string>& knownColumns)
    : text(std::move(decoded)), name(std::move(fileName)) {
    for (const auto& [typographic, plain] : {std::pair{"\xE2\x88\x92", "-"}, {"\xE2\x80\x93", "-"}, {"\xC2\xA0", " "}})
        text = ReplaceAll(std::move(text), typographic, plain);
    const std::vector<std::string_view> all = Split(text, '\n');
    separator = FindSeparator(all);
    for (std::size_t line = ReadHeader(all, knownColumns); line < all.size(); line++)
        if (!IsBlank(all[line]) && !IsComment(all[line]))
            AddRow(SplitRow(all[line]), line + 1);
    if (lines.empty())
        throw InputError(fmt::format("{} has no rows of numbers", name));
    CheckDecimalMarks();
}

std::vector<std::string_view> Table::SplitRow(std::string_view line) const {
    std::vector<std::string_view> row;
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= line.size(); i++) {
        if (i < line.size() && line[i] == '"')
            quoted = !quoted;
        if (i < line.size() && (quoted || line[i] != separator))
            continue;
        std::string_view cell = Trim(line.substr(start, i - start));
        if (cell.size() >= 2 && cell.front() == cell.back() && (cell.front() == '"' || cell.front() == '\''))
            cell = Trim(cell.substr(1, cell.size() - 2));
        if (separator != ' ' || (!cell.empty() && cell[0] != '(' && cell[0] != '[')) // a unit is no column
            row.push_back(cell);
        start = i + 1;
    }
    while (!row.empty() && row.back().empty())
        row.pop_back();
    return row;
}

/// Returns the index of the first line below the header. The header is the last line above the numbers that names a
/// known column, or failing that the last that is as wide as they are.
std::size_t Table::ReadHeader(const std::vector<std::string_view>& all, const std::vector<std::string>& knownColumns) {
    const auto isKnown = [&](std::string_view cell) {
        return std::find(knownColumns.begin(), knownColumns.end(), ColumnKey(cell)) != knownColumns.end();
    };
    const auto isNumber = [](std::string_view cell) { return CellNumber(cell) || IsColour(cell); };
    std::vector<std::string_view> names;
    std::vector<std::string_view> previous;
    std::size_t belowNames = 0;
    std::size_t line = 0;
    for (; line < std::min(all.size(), maxTitleLines); line++) {
        if (IsBlank(all[line]))
            continue;
        const bool comment = IsComment(all[line]); // NumPy writes its header as a comment
        const std::vector<std::string_view> row = SplitRow(comment ? Trim(all[line]).substr(1) : all[line]);
        const auto numbers = static_cast<std::size_t>(std::count_if(row.begin(), row.end(), isNumber));
        const auto known = static_cast<std::size_t>(std::count_if(row.begin(), row.end(), isKnown));
        if (numbers == 0 && known > 0 && (!comment || (known == row.size() && names.empty()))) {
            names = row;
            belowNames = line + 1;
        } else if (!comment && numbers > 0 && (2 * numbers >= row.size() + (separator == ' ' ? 1 : 0))) {
            if (names.empty() && previous.size() == row.size() && separator != ' ')
                names = previous;
            break;
        } else if (!comment) {
            previous = row;
        }
    }
    for (const std::string_view cell : names)
        header.push_back(ColumnKey(cell));
    columns = header.size();
    return belowNames > 0 ? belowNames : line;
}

void Table::AddRow(std::vector<std::string_view> row, std::size_t line) {
    lines.push_back(line);
    if (columns == 0)
        columns = row.size();
    // A palette's last columns may be left empty; a missing number is reported when it is asked for.
    if (row.size() > columns || row.empty())
        Fail(lines.size() - 1,
             fmt::format("this row has {} values and the table has {} columns{}", row.size(), columns,
                         separator == ',' ? "; if the commas are decimal marks, separate the columns with semicolons"
                                          : ""));
    row.resize(columns);
    cells.insert(cells.end(), row.begin(), row.end());
}

/// In a table that has both 1.234 and 0,5, one of the marks may be grouping thousands.
void Table::CheckDecimalMarks() const {
    const auto firstWith = [&](char mark) {
        return std::find_if(cells.begin(), cells.end(), [&](std::string_view cell) {
            return cell.find(mark) != std::string_view::npos && CellNumber(cell);
        });
    };
    const auto comma = firstWith(',');
    const auto point = comma == cells.end() ? comma : firstWith('.');
    if (point != cells.end())
        Fail(static_cast<std::size_t>(std::max(comma, point) - cells.begin()) / columns,
             fmt::format("the table has both '{}' and '{}'; use one decimal mark, and none for thousands", *point,
                         *comma));
}

std::optional<std::size_t> Table::FindColumn(const std::string& column) const {
    const auto found = std::find(header.begin(), header.end(), column);
    if (found == header.end())
        return std::nullopt;
    if (std::count(found, header.end(), column) > 1)
        throw InputError(fmt::format("{} has two columns called {}; remove or rename one", name, column));
    return found - header.begin();
}

double Table::Number(std::size_t row, std::size_t column) const {
    const std::string_view cell = Cell(row, column);
    if (const auto value = CellNumber(cell))
        return *value;
    const std::string label = header.empty() ? std::to_string(column + 1) : header[column];
    Fail(row, cell.empty() ? fmt::format("column {} is empty; give it a number", label)
                           : fmt::format("'{}' in column {} is not a finite number", cell.substr(0, 40), label));
}

void Table::Fail(std::size_t row, const std::string& problem) const {
    throw InputError(fmt::format("{}:{}: {}", name, lines[row], problem));
}

} // namespace gpgpu
