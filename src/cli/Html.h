// The one writer of HTML reports. A page is self-contained: no script, font or picture comes from elsewhere.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

/// Safe between tags and in a quoted attribute, whatever bytes it has.
std::string EscapeHtml(std::string_view text);
/// From plain text, the header row first.
std::string HtmlTable(const std::vector<std::vector<std::string>>& cells);
/// `title` is plain text, and also the heading. `style` adds to the usual rules.
std::string HtmlPage(const std::string& title, const std::string& body, const std::string& style = "");

} // namespace gpgpu
