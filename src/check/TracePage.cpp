// The trace as a page: its findings, where the time went, and the timeline.
#include "check/TraceReport.h"

#include "base/Strings.h"
#include "cli/Html.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using Span = trace::Record::Span;
using Total = trace::Record::Total;

constexpr const char* traceStyle =
    ".finding{border-left:4px solid;padding:.1em .8em;margin:.8em 0;background:#f6f7fa}.finding p{margin:.4em "
    "0;white-space:pre-wrap;overflow-wrap:anywhere}"
    ".error{border-color:#c62828}.warning{border-color:#e69f00}.advice{border-color:#0072b2}h3{margin:1.2em 0 0}"
    ".key{display:inline-block;width:.8em;height:.8em;margin:0 .3em 0 "
    ".9em}code{overflow-wrap:anywhere}td+td{white-space:nowrap}";
constexpr std::array<const char*, trace::activityCount> activityColours = {
    "#8d6e63", "#cc79a7", "#d55e00", "#56b4e9", "#0072b2", "#b5a800", "#009e73", "#e69f00", "#9e8fd0"};
constexpr double pageWidth = 820;
constexpr double laneLeft = 56;

const char* ColourOf(trace::Activity activity) {
    return activityColours.at(static_cast<std::size_t>(activity));
}

std::string TimeOf(std::int64_t nanoseconds) {
    return DescribeTime(static_cast<double>(nanoseconds) / 1e6);
}

std::string BytesOf(std::uint64_t bytes) {
    return bytes < 10240 ? fmt::format("{} bytes", bytes) : DescribeBytes(static_cast<double>(bytes));
}

std::string LabelOf(const Total& total) {
    return fmt::format("{}: {}", NameOf(total.activity), total.name.Get());
}

/// Names stand between backticks in a message's first line; a compiler's log may follow.
std::string MessageAsHtml(const std::string& message) {
    const std::size_t log = std::min(message.find('\n'), message.size());
    std::string html;
    const std::vector<std::string_view> parts = Split(std::string_view(message).substr(0, log), '`');
    for (std::size_t i = 0; i < parts.size(); i++)
        html += i % 2 == 0 ? EscapeHtml(parts[i]) : "<code>" + EscapeHtml(parts[i]) + "</code>";
    return html + (log < message.size() ? "<code>" + EscapeHtml(message.substr(log)) + "</code>" : "");
}

std::string DrawShares(const std::vector<TimeShare>& shares) {
    double sum = 0;
    for (const TimeShare& share : shares)
        sum += share.milliseconds;
    std::string svg;
    double y = 0;
    for (const TimeShare& share : shares) {
        const double length = std::max(1.0, 360 * share.milliseconds / shares[0].milliseconds);
        svg += fmt::format(
            R"svg(<text x="340" y="{0}" text-anchor="end">{1}</text><rect x="348" y="{2}" width="{3:.1f}" height="16" fill="{4}"/><text x="{5:.1f}" y="{0}">{6} ({7:.0f}%)</text>)svg",
            y + 14, EscapeHtml(share.what), y + 2, length, share.own ? "#c4c9d4" : ColourOf(share.colour), 354 + length,
            DescribeTime(share.milliseconds), 100 * share.milliseconds / sum);
        y += 22;
    }
    return fmt::format(R"(<svg viewBox="0 0 {} {}" role="img"><title>The host's time</title>{}</svg>)", pageWidth, y,
                       svg);
}

/// The host's calls above, and the commands that they led to on the device below. `zero` is the program's start.
std::string DrawSpans(const std::string& title, std::span<const Span> spans, const std::vector<Total>& totals,
                      std::int64_t zero) {
    std::int64_t first = spans.front().begin;
    std::int64_t last = first + 1;
    for (const Span& span : spans) {
        first = std::min(first, span.begin);
        last = std::max({last, span.end, span.deviceEnd});
    }
    const auto x = [&](std::int64_t time) {
        return laneLeft +
               (pageWidth - laneLeft - 2) * static_cast<double>(time - first) / static_cast<double>(last - first);
    };
    std::string svg;
    for (const auto& [lane, y] : {std::pair{"host", 4}, {"device", 48}})
        svg += fmt::format(R"(<text x="0" y="{}">{}</text><rect x="{}" y="{}" width="{}" height="26" fill="#eef0f4"/>)",
                           y + 17, lane, laneLeft, y, pageWidth - laneLeft);
    const auto bar = [&](const Span& span, std::int64_t begin, std::int64_t end, int y) {
        const Total& total = totals[span.total];
        const std::string name = total.activity == trace::Activity::Launch ? total.name.Get() : NameOf(total.activity);
        const double width = std::max(1.0, x(end) - x(begin) - 0.5);
        svg += fmt::format(
            R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="26" fill="{}"><title>{}{}, {}</title></rect>)", x(begin),
            y, width, ColourOf(total.activity), EscapeHtml(LabelOf(total)),
            span.bytes > 0 ? ", " + BytesOf(span.bytes) : "", TimeOf(end - begin));
        if (width > 7.0 * static_cast<double>(name.size()) + 6)
            svg += fmt::format(R"(<text x="{:.1f}" y="{}" fill="#fff" pointer-events="none">{}</text>)", x(begin) + 4,
                               y + 17, EscapeHtml(name));
    };
    for (const Span& span : spans) {
        bar(span, span.begin, span.end, 4);
        if (span.deviceEnd == 0)
            continue;
        bar(span, span.deviceBegin, span.deviceEnd, 48);
        if (spans.size() <= 60)
            svg += fmt::format(R"(<line x1="{:.1f}" y1="30" x2="{:.1f}" y2="48" stroke="#9aa3b2"/>)", x(span.begin),
                               x(span.deviceBegin));
    }
    for (int tick = 0; tick <= 4; tick++)
        svg +=
            fmt::format(R"(<text x="{:.1f}" y="90" text-anchor="{}">{}</text>)", x(first + (last - first) / 4 * tick),
                        tick == 0   ? "start"
                        : tick == 4 ? "end"
                                    : "middle",
                        tick == 0 ? "at " + TimeOf(first - zero) : '+' + TimeOf((last - first) / 4 * tick));
    return fmt::format(R"(<h3>{0}</h3><svg viewBox="0 0 {1} 96" role="img" aria-label="{0}">{2}</svg>)",
                       EscapeHtml(title), pageWidth, svg);
}

std::string DrawTimeline(const trace::Record& record, const std::vector<Total>& totals, std::int64_t begin,
                         std::int64_t end) {
    constexpr std::uint64_t closeUp = trace::Record::closeUpSpans;
    const auto kept = [&](std::uint64_t from, std::uint64_t to) {
        std::vector<Span> spans;
        for (std::uint64_t i = from; i < to; i++) {
            Span span = record.spans[trace::Record::SlotOf(i)];
            if (span.deviceBegin < span.begin || span.deviceEnd > end)
                span.deviceBegin = span.deviceEnd = 0;
            if (span.total < totals.size() && span.begin >= begin && span.end >= span.begin && span.end <= end)
                spans.push_back(span);
        }
        return spans;
    };
    const std::uint64_t count = record.spanCount;
    const std::vector<Span> opening = kept(0, std::min<std::uint64_t>(count, trace::Record::keptSpans));
    if (opening.empty())
        return "<p>There were no calls to draw.</p>";

    std::string html =
        "<p>Point at a bar for its size and its time. A line leads from a call to its command on the device.</p><p>";
    for (std::size_t i = 0; i < trace::activityCount; i++)
        if (std::any_of(totals.begin(), totals.end(),
                        [&](const Total& total) { return static_cast<std::size_t>(total.activity) == i; }))
            html += fmt::format(R"(<span class="key" style="background:{}"></span>{})", activityColours.at(i),
                                NameOf(static_cast<trace::Activity>(i)));
    html += "</p>" + DrawSpans(count > opening.size() ? fmt::format("The first {} of {} calls", opening.size(), count)
                                                      : "The whole run",
                               opening, totals, begin);

    // Builds and first launches take so long that they hide all else.
    std::vector<Span> ending = kept(count - std::min(count, closeUp), count);
    const auto slow = std::find_if(ending.rbegin(), ending.rend(), [&](const Span& span) {
        return totals[span.total].activity <= trace::Activity::Build;
    });
    ending.erase(ending.begin(), slow.base());
    return html + (ending.empty()
                       ? ""
                       : DrawSpans(fmt::format("The last {} calls, close up", ending.size()), ending, totals, begin));
}

std::string ListTotals(std::vector<Total> totals) {
    std::stable_sort(totals.begin(), totals.end(), [](const Total& left, const Total& right) {
        return std::max(left.host, left.device) > std::max(right.host, right.device);
    });
    std::vector<std::vector<std::string>> cells = {{"What", "Calls", "Data", "Host, in the calls", "Device"}};
    for (const Total& total : totals)
        cells.push_back({LabelOf(total), std::to_string(total.count), total.bytes > 0 ? BytesOf(total.bytes) : "",
                         TimeOf(total.host), total.device > 0 ? TimeOf(total.device) : ""});
    return HtmlTable(cells);
}

} // namespace

std::string TraceReport::AsHtml() const {
    std::string body = fmt::format("<p><code>{}</code> ran for {}: {}.</p>\n", EscapeHtml(command), TimeOf(end - begin),
                                   EscapeHtml(Summary()));
    for (const trace::Finding& finding : findings)
        body += fmt::format("<div class=\"finding {0}\"><p><b>{0}: {1}</b> <code>{2}</code>{3}</p><p>{4}</p></div>\n",
                            NameOf(finding.severity), EscapeHtml(finding.kind), EscapeHtml(finding.call),
                            finding.times > 1 ? fmt::format(", seen {} times", finding.times) : "",
                            MessageAsHtml(finding.message));
    if (const std::vector<TimeShare> shares = Shares(); record && !shares.empty())
        body += fmt::format("<h2>Where the time went</h2><p>{}A blocking read first waits for the kernels before it, "
                            "and that counts as waiting.</p>\n{}\n<h2>Timeline</h2>{}\n<h2>Totals</h2>{}\n",
                            processes > 1 ? fmt::format("This is the busiest of {} processes. ", processes) : "",
                            DrawShares(shares), DrawTimeline(*record, Totals(), begin, end), ListTotals(Totals()));
    return HtmlPage("gpgpu trace", body, traceStyle);
}

} // namespace gpgpu
