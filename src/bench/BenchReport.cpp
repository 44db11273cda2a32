#include "bench/BenchReport.h"

#include "bench/SvgChart.h"
#include "cli/Html.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace gpgpu {
namespace {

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
    std::string page = "<p>Medians after a warm-up, of results that were verified first.</p><ul>";
    for (const std::string& line : machine)
        page += "<li>" + EscapeHtml(line) + "</li>";
    page += "</ul>\n";
    for (const auto& [experiment, chart] : charts)
        page += fmt::format("<h2>{}</h2><p>{}</p>\n{}\n<details><summary>The numbers ({})</summary>{}</details>\n",
                            EscapeHtml(chart.title), EscapeHtml(chart.lesson), DrawSvg(chart), chart.unit,
                            HtmlTable(CellsOf(chart)));
    return HtmlPage("gpgpu bench", page);
}

} // namespace gpgpu
