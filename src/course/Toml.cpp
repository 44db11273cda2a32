#include "course/Toml.h"

#include "base/Strings.h"
#include "base/Text.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
// Some of its assertions fail on input that it then refuses, and NDEBUG would turn them into promises to the compiler.
#define TOML_ASSERT(condition) static_cast<void>(0)
#pragma push_macro("NDEBUG")
#undef NDEBUG
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu::course {
namespace {

// toml++'s test for white space is undefined for many letters, such as an accented one after a line's closing
// backslash. So it gets Unicode's first plane, but for ASCII, moved to an unused one.
constexpr char32_t firstPlane = 0, unusedPlane = 4;

std::string WithPlaneMoved(std::string_view text, char32_t from, char32_t to) {
    std::string moved;
    while (!text.empty()) {
        const Utf8Character next = FirstCharacter(text).value_or(Utf8Character{0, 1});
        if (next.code >= 0x80 && next.code >> 16 == from)
            AppendUtf8(moved, to << 16 | (next.code & 0xFFFF));
        else
            moved += text.substr(0, next.length);
        text.remove_prefix(next.length);
    }
    return moved;
}

std::string AsWritten(std::string_view parsed) {
    return WithPlaneMoved(parsed, unusedPlane, firstPlane);
}

Toml Converted(const toml::node& node, const std::string& key, const std::string& file) {
    Toml value = {Toml::Date, key, fmt::format("{}:{}", file, std::max(node.source().begin.line, 1U))};
    if (const toml::table* table = node.as_table()) {
        value.kind = Toml::Table;
        std::vector<std::pair<const toml::key*, const toml::node*>> members;
        for (const auto& [name, member] : *table)
            members.emplace_back(&name, &member);
        std::sort(members.begin(), members.end(), [](const auto& left, const auto& right) {
            return left.first->source().begin < right.first->source().begin;
        });
        for (const auto& [name, member] : members)
            value.items.push_back(Converted(*member, AsWritten(name->str()), file));
    } else if (const toml::array* list = node.as_array()) {
        value.kind = Toml::List;
        for (const toml::node& item : *list)
            value.items.push_back(Converted(item, key, file));
    } else if (node.is_string()) {
        value.kind = Toml::Text;
        value.text = AsWritten(node.as_string()->get());
    } else if (node.is_number()) {
        value.kind = Toml::Number;
        value.number =
            node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.as_floating_point()->get();
    } else if (node.is_boolean()) {
        value.kind = Toml::Flag;
        value.number = node.as_boolean()->get() ? 1 : 0;
    }
    return value;
}

/// What most often causes the parser's complaint about this line.
std::string CureFor(std::string_view complaint, std::string_view line) {
    const auto says = [&](const char* words) { return complaint.find(words) != std::string_view::npos; };
    for (std::size_t at = 0; at < line.size(); at++)
        if (static_cast<unsigned char>(line[at]) >= 0x80 && std::count(line.begin(), line.begin() + at, '"') % 2 == 0)
            return "This line has " + DescribeForeignCharacter(line.substr(at));
    if (says("redefine"))
        return "Give each name once. A table that comes several times has double brackets, as in [[launch]]";
    if (says("escape"))
        return "A backslash needs single quotes around its text";
    if (std::count(line.begin(), line.end(), '"') % 2 == 1)
        return R"(A quote is not closed. Text of several lines goes between """ and """)";
    if (std::count(line.begin(), line.end(), '{') > std::count(line.begin(), line.end(), '}'))
        return "What is between { and } must be on one line";
    for (std::size_t at = 1; at + 1 < line.size(); at++)
        if (line[at] == ',' && line[at - 1] == '0' && line[at + 1] >= '0' && line[at + 1] <= '9' &&
            says("expected '='"))
            return "A decimal has a point, as in 0.5";
    if (says("expected '='"))
        return "Write name = value. A comment begins with #";
    if (says("closing ']'"))
        return "A comma or a ] is missing, here or on the line before";
    return R"(Words and formulas go in quotes, as in shape = "2 * n". A decimal has a point and a digit before it, as )"
           "in 0.5, and commas divide what is between brackets";
}

} // namespace

Toml Toml::Parse(std::string_view text, const std::string& file) {
    const std::vector<std::string_view> lines = Split(text, '\n');
    for (std::size_t i = 0; i < lines.size(); i++) // each dot nests a table, and the parser has no limit for that
        if (const std::string_view key = lines[i].substr(0, lines[i].find('='));
            std::count(key.begin(), key.end(), '.') > 200)
            throw InputError(fmt::format("{}:{}: this line has more than 200 dots; break it up", file, i + 1));
    try {
        return Converted(toml::parse(WithPlaneMoved(text, firstPlane, unusedPlane)), "", file);
    } catch (const toml::parse_error& error) {
        const std::size_t number = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
        const std::string complaint = AsWritten(error.description());
        throw InputError(fmt::format("{}:{}: this is not TOML: {}\n    {}\n{}", file, number,
                                     ReplaceAll(complaint.substr(complaint.find(": ") + 2), "\n", ""),
                                     Trim(lines[number - 1]).substr(0, 160), CureFor(complaint, lines[number - 1])));
    }
}

void Toml::Fail(const std::string& problem) const {
    throw InputError(fmt::format("{}: {}", place, problem));
}

const Toml* Toml::Find(const std::string& name) const {
    const std::vector<Toml>& members = AsTable();
    const auto found = std::find_if(members.begin(), members.end(), [&](const Toml& item) { return item.key == name; });
    return found == members.end() ? nullptr : &*found;
}

const Toml& Toml::Need(const std::string& name, const std::string& example) const {
    const Toml* found = Find(name);
    if (found == nullptr)
        Fail(fmt::format("{} has no `{}`; add one, as in {} = {}", key.empty() ? "the file" : '`' + key + '`', name,
                         name, example));
    return *found;
}

void Toml::Allow(const std::vector<std::string>& names) const {
    for (const Toml& item : AsTable())
        if (std::count(names.begin(), names.end(), item.key) == 0)
            item.Fail(fmt::format("there is no `{}`{}{}\nThere are {}", item.key,
                                  key.empty() ? "" : " in `" + key + '`', DidYouMean(item.key, names), Join(names)));
}

void Toml::CheckVersion(int newest) const {
    const Toml& version = Need("version", std::to_string(newest));
    if (version.AsWhole(1, 1e6) > newest)
        version.Fail(fmt::format("this is version {} of the format, and this gpgpu reads up to {}; get a newer gpgpu",
                                 version.number, newest));
}

const std::vector<Toml>& Toml::AsTable() const {
    if (kind != Table)
        Fail(fmt::format("`{0}` must be a table: [{0}] on a line of its own, or {0} = {{ name = value, ... }}", key));
    return items;
}

std::vector<Toml> Toml::AsList() const {
    return kind == List ? items : std::vector{*this};
}

const std::string& Toml::AsText() const {
    if (kind != Text || Trim(text).empty())
        Fail(fmt::format(R"(`{0}` must be text in quotes, as in {0} = "...")", key));
    return text;
}

std::size_t Toml::AsOneOf(const std::vector<std::string>& choices) const {
    const auto found = std::find(choices.begin(), choices.end(), AsText());
    if (found == choices.end())
        Fail(fmt::format("`{}` cannot be '{}'{}\n{}", key, text, DidYouMean(text, choices),
                         choices.empty() ? "Nothing in this file fits here" : "It may be " + Join(choices)));
    return found - choices.begin();
}

double Toml::AsNumber(double lowest, double highest) const {
    if (kind != Number || !(number >= lowest && number <= highest))
        Fail(fmt::format("`{}` must be a number from {} to {}{}", key, lowest, highest,
                         kind == Text ? ", without quotes" : ""));
    return number;
}

std::int64_t Toml::AsWhole(double lowest, double highest) const {
    if (AsNumber(lowest, highest) != std::floor(number))
        Fail(fmt::format("`{}` must be a whole number", key));
    return static_cast<std::int64_t>(number);
}

bool Toml::AsFlag() const {
    if (kind != Flag)
        Fail(fmt::format("`{}` must be true or false, without quotes", key));
    return number != 0;
}

std::string Toml::TextOf(const std::string& name) const {
    const Toml* found = Find(name);
    return found != nullptr ? std::string(Trim(found->AsText())) : "";
}

std::vector<Toml> Toml::ListOf(const std::string& name) const {
    const Toml* found = Find(name);
    return found != nullptr ? found->AsList() : std::vector<Toml>();
}

std::vector<Toml> Toml::TableOf(const std::string& name) const {
    const Toml* found = Find(name);
    return found != nullptr ? found->AsTable() : std::vector<Toml>();
}

std::string InQuotes(const std::string& text) {
    return '"' + ReplaceAll(ReplaceAll(ReplaceAll(Escaped(text), "\\", "\\\\"), "\"", "\\\""), "\n", "\\n") + '"';
}

} // namespace gpgpu::course
