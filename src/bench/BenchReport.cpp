#include "bench/BenchReport.h"

#include "bench/SvgChart.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace gpgpu {
namespace {

constexpr const char* pageStyle =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;background:#fff;max-width:820px;margin:2em auto;padding:0 "
    "1em}"
    "h2{margin:1.8em 0 .2em}svg{width:100%;font-size:12px}table{border-collapse:collapse}"
    "td,th{padding:.15em .7em;text-align:right;border-bottom:1px solid "
    "#dde}td:first-child,th:first-child{text-align:left}";

/// The header row first.
std::vector<std::vector<std::string>> CellsOf(const Chart& chart) {
    std::vector<std::vector<std::string>> cells = {{chart.rowLabel}};
    cells[0].insert(cells[0].end(), chart.series.begin(), chart.series.end());
    for (std::size_t row = 0; row < chart.rows.size(); row++) {
        cells.push_back({chart.rows[row]});
        for (std::size_t column = 0; column < chart.series.size(); column++)
            cells.back().push_back(chart.At(row, column) ? Rounded(*chart.At(row, column)) : "-");
    }
    return cells;
}

void ForEachMeasurement(const Chart& chart,
                        const std::function<void(const std::string&, const std::string&, double)>& visit) {
    for (std::size_t row = 0; row < chart.rows.size(); row++)
        for (std::size_t column = 0; column < chart.series.size(); column++)
            if (const auto value = chart.At(row, column))
                visit(chart.rows[row], chart.series[column], *value);
}

} // namespace

std::string Rounded(double value) {
    return fmt::format("{:.{}f}", value,
                       value > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(value))), 0, 6) : 0);
}

std::string AsText(const Chart& chart) {
    const auto cells = CellsOf(chart);
    std::vector<std::size_t> widths(cells[0].size());
    for (const auto& row : cells)
        std::transform(row.begin(), row.end(), widths.begin(), widths.begin(),
                       [](const std::string& cell, std::size_t width) { return std::max(cell.size(), width); });
    std::string text = fmt::format("\n{} ({})", chart.title, chart.unit);
    for (const auto& row : cells) {
        text += fmt::format("\n  {:<{}}", row[0], widths[0]);
        for (std::size_t column = 1; column < row.size(); column++)
            text += fmt::format("  {:>{}}", row[column], widths[column]);
    }
    return text;
}

Json BenchReport::AsJson() const {
    Json::List list;
    for (const auto& [experiment, chart] : charts) {
        Json::List measurements;
        ForEachMeasurement(chart, [&](const std::string& row, const std::string& series, double value) {
            measurements.push_back(Json::Object({{"case", row}, {"series", series}, {"value", value}}));
        });
        list.push_back(Json::Object({{"experiment", experiment},
                                     {"title", chart.title},
                                     {"unit", chart.unit},
                                     {"measurements", measurements}}));
    }
    return Json::Object({{"machine", machine}, {"full", full}, {"results", list}});
}

std::string BenchReport::AsCsv() const {
    std::string csv = "experiment,title,case,series,value,unit\n";
    for (const auto& entry : charts)
        ForEachMeasurement(entry.second, [&](const std::string& row, const std::string& series, double value) {
            csv += fmt::format("{},\"{}\",\"{}\",\"{}\",{:.6g},{}\n", entry.first, entry.second.title, row, series,
                               value, entry.second.unit);
        });
    return csv;
}

std::string BenchReport::AsHtml() const {
    std::string page = fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>gpgpu "
        "bench</title><style>{}</style></head>\n"
        "<body><h1>gpgpu bench</h1>\n<p>Medians after a warm-up, of results that were verified first.</p><ul>",
        pageStyle);
    for (const std::string& line : machine)
        page += "<li>" + EscapeHtml(line) + "</li>";
    page += "</ul>\n";
    for (const auto& [experiment, chart] : charts) {
        page += fmt::format("<h2>{}</h2><p>{}</p>\n{}\n<details><summary>The numbers ({})</summary><table>",
                            EscapeHtml(chart.title), EscapeHtml(chart.lesson), DrawSvg(chart), chart.unit);
        const auto cells = CellsOf(chart);
        for (const auto& row : cells) {
            page += "<tr>";
            for (const std::string& cell : row)
                page += fmt::format("<{0}>{1}</{0}>", &row == cells.data() ? "th" : "td", EscapeHtml(cell));
            page += "</tr>";
        }
        page += "</table></details>\n";
    }
    return page + "</body></html>\n";
}

} // namespace gpgpu
