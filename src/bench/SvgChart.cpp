#include "bench/SvgChart.h"

#include "base/Strings.h"
#include "bench/BenchReport.h"
#include "cli/Html.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr double chartWidth = 800;
// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array seriesColours = {"#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#000000"};

const char* ColourOf(std::size_t series) {
    return seriesColours[series % seriesColours.size()];
}

/// The axis of values: logarithmic if they span too much for a straight one.
struct ValueAxis {
    bool logarithmic;
    std::vector<double> ticks;

    explicit ValueAxis(const Chart& chart) {
        double lowest = INFINITY;
        double highest = 1e-9;
        for (const auto& row : chart.values)
            for (const std::optional<double>& value : row) {
                lowest = std::min(lowest, std::max(value.value_or(lowest), 1e-6));
                highest = std::max(highest, value.value_or(0));
            }
        logarithmic = chart.kind == Chart::LogLines || highest > 30 * lowest;
        const double decade = std::pow(10, std::floor(std::log10(logarithmic ? lowest * 0.9 : highest)));
        const double step = decade * (highest / decade > 5 ? 2 : highest / decade > 2 ? 1 : 0.5);
        for (ticks = {logarithmic ? decade : 0}; ticks.back() < highest;)
            ticks.push_back(logarithmic ? ticks.back() * 10 : ticks.back() + step);
    }

    /// From 0 to 1.
    double Share(double value) const {
        return logarithmic ? std::log(std::max(value / ticks.front(), 1.0)) / std::log(ticks.back() / ticks.front())
                           : value / ticks.back();
    }
};

class Canvas {
public:
    std::string svg;

    void Text(double x, double y, const std::string& text, const char* anchor = "middle") {
        svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y + 4, anchor,
                           EscapeHtml(text));
    }

    void Line(double x1, double y1, double x2, double y2, const char* colour = "#dde", double width = 1) {
        svg += fmt::format(R"(<line x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}" stroke="{}" stroke-width="{}"/>)",
                           x1, y1, x2, y2, colour, width);
    }

    void Dot(double x, double y, const char* colour) {
        svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="{}"/>)", x, y, colour);
    }

    /// Returns the height that it takes.
    double Legend(const Chart& chart) {
        double x = 10;
        double y = 10;
        for (std::size_t i = 0; i < chart.series.size() && chart.series.size() > 1; i++) {
            const double width = 36 + 6.5 * static_cast<double>(chart.series[i].size());
            if (x + width > chartWidth)
                std::tie(x, y) = std::pair(10.0, y + 18);
            Line(x, y, x + 14, y, ColourOf(i), 10);
            Text(x + 19, y, chart.series[i], "start");
            x += width;
        }
        return chart.series.size() > 1 ? y + 18 : 6;
    }
};

/// Each returns the height of the whole drawing.
double DrawBars(Canvas& canvas, const Chart& chart, const ValueAxis& axis, double top) {
    constexpr double left = 185;
    const double thickness = chart.series.size() > 2 ? 13 : 17;
    const double pitch = thickness * static_cast<double>(chart.series.size()) + 12;
    const double bottom = top + pitch * static_cast<double>(chart.rows.size());
    const auto xOf = [&](double value) { return left + (chartWidth - left - 55) * axis.Share(value); };
    for (const double tick : axis.ticks) {
        canvas.Line(xOf(tick), top, xOf(tick), bottom);
        canvas.Text(xOf(tick), bottom + 10, fmt::format("{:g}", tick));
    }
    for (std::size_t row = 0; row < chart.rows.size(); row++) {
        const double rowTop = top + pitch * static_cast<double>(row);
        canvas.Text(left - 8, rowTop + pitch / 2, chart.rows[row], "end");
        for (std::size_t i = 0; i < chart.series.size(); i++)
            if (const auto value = chart.At(row, i)) {
                const double y = rowTop + 6 + thickness * (static_cast<double>(i) + 0.5);
                canvas.Line(left, y, xOf(*value), y, ColourOf(i), thickness - 2);
                canvas.Text(xOf(*value) + 4, y, Rounded(*value), "start");
            }
    }
    canvas.Text((left + chartWidth) / 2, bottom + 28, chart.unit + (axis.logarithmic ? " (logarithmic)" : ""));
    return bottom + 40;
}

double DrawLines(Canvas& canvas, const Chart& chart, const ValueAxis& axis, double top) {
    constexpr double left = 60;
    const double bottom = top + 240;
    const auto yOf = [&](double value) { return bottom - 215 * axis.Share(value); };
    const auto xOf = [&](std::size_t row) {
        return left +
               (chartWidth - left - 10) * (static_cast<double>(row) + 0.5) / static_cast<double>(chart.rows.size());
    };
    canvas.Text(10, top + 4, chart.unit + (axis.logarithmic ? " (logarithmic)" : ""), "start");
    for (const double tick : axis.ticks) {
        canvas.Line(left, yOf(tick), chartWidth - 10, yOf(tick));
        canvas.Text(left - 6, yOf(tick), fmt::format("{:g}", tick), "end");
    }
    for (std::size_t row = 0; row < chart.rows.size(); row++) {
        canvas.Text(xOf(row), bottom + 12, chart.rows[row]);
        for (std::size_t i = 0; i < chart.series.size(); i++)
            if (const auto value = chart.At(row, i)) {
                if (const auto before = row > 0 ? chart.At(row - 1, i) : std::nullopt)
                    canvas.Line(xOf(row - 1), yOf(*before), xOf(row), yOf(*value), ColourOf(i), 2);
                canvas.Dot(xOf(row), yOf(*value), ColourOf(i));
            }
    }
    canvas.Text((left + chartWidth) / 2, bottom + 30, chart.rowLabel);
    return bottom + 42;
}

} // namespace

std::string DrawSvg(const Chart& chart) {
    Canvas canvas;
    const double top = canvas.Legend(chart);
    const double height = (chart.kind == Chart::Bars ? DrawBars : DrawLines)(canvas, chart, ValueAxis(chart), top);
    return fmt::format(R"(<svg viewBox="0 0 {} {}" role="img"><title>{}</title>{}</svg>)", chartWidth, height,
                       EscapeHtml(chart.title), canvas.svg);
}

} // namespace gpgpu
