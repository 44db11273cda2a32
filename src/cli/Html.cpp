#include "cli/Html.h"

#include "base/Strings.h"
#include "base/Text.h"

#include <fmt/format.h>

#include <utility>

namespace gpgpu {

std::string EscapeHtml(std::string_view text) {
    std::string safe = Escaped(text);
    for (const auto& [from, to] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}})
        safe = ReplaceAll(std::move(safe), from, to);
    return safe;
}

std::string HtmlTable(const std::vector<std::vector<std::string>>& cells) {
    std::string table = "<table>";
    for (const auto& row : cells) {
        table += "<tr>";
        for (const std::string& cell : row)
            table += fmt::format("<{0}>{1}</{0}>", &row == cells.data() ? "th" : "td", EscapeHtml(cell));
        table += "</tr>";
    }
    return table + "</table>";
}

std::string HtmlPage(const std::string& title, const std::string& body, const std::string& style) {
    constexpr const char* usualStyle =
        "body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;background:#fff;max-width:820px;margin:2em "
        "auto;padding:0 1em}"
        "h2{margin:1.8em 0 .2em}svg{width:100%;font-size:12px}table{border-collapse:collapse}"
        "td,th{padding:.15em .7em;text-align:right;border-bottom:1px solid #dde}"
        "td:first-child,th:first-child{text-align:left}";
    return fmt::format("<!DOCTYPE html>\n<html lang=\"en\"><head><meta "
                       "charset=\"utf-8\"><title>{0}</title><style>{1}{2}</style></head>\n"
                       "<body><h1>{0}</h1>\n{3}</body></html>\n",
                       EscapeHtml(title), usualStyle, style, body);
}

} // namespace gpgpu
