#include "cli/Flags.h"

#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace gpgpu {
namespace {

constexpr const char* positionalsHeading = "Positionals";
constexpr std::size_t termWidth = 32;

} // namespace

double NumberWithin(const std::string& text, Limits limits) {
    const std::optional<double> value = ParseNumber(Trim(text));
    if (!value && ParseNumber(ReplaceAll(text, ",", ".")))
        throw InputError(fmt::format("write '{}' with a decimal point, as {}", text, ReplaceAll(text, ",", ".")));
    if (!value || *value < limits.lower || *value > limits.upper)
        throw InputError(fmt::format("'{}' is not a number from {:g} to {:g}", text, limits.lower, limits.upper));
    return *value;
}

std::int64_t WholeWithin(const std::string& text, Limits limits) {
    const std::optional<std::int64_t> value = ParseInteger(Trim(text));
    if (!value || static_cast<double>(*value) < limits.lower || static_cast<double>(*value) > limits.upper)
        throw InputError(
            fmt::format("'{}' is not a whole number from {:.0f} to {:.0f}", text, limits.lower, limits.upper));
    return *value;
}

std::vector<double> NumberList(const std::string& text, std::size_t fewest, std::size_t most, Limits limits) {
    std::vector<double> numbers;
    for (const std::string_view part : Split(text, ','))
        numbers.push_back(NumberWithin(std::string(part), limits));
    if (numbers.size() < fewest || numbers.size() > most)
        throw InputError(fmt::format("'{}' should be {} numbers with commas between them", text,
                                     fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most)));
    return numbers;
}

std::vector<std::int64_t> SizeList(const std::string& text, std::size_t fewest, std::size_t most, double longestSide) {
    const std::string plain = ReplaceAll(Lower(text), "\xC3\x97", "x"); // the multiplication sign
    std::vector<std::int64_t> sides;
    for (const std::string_view part : Split(plain, 'x'))
        sides.push_back(WholeWithin(std::string(part), {1, longestSide}));
    if (sides.size() < fewest || sides.size() > most)
        throw InputError(fmt::format("'{}' should have {} sides, as in 512x256", text,
                                     fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most)));
    return sides;
}

Flags::Flags(const std::string& command, const std::string& description, const std::string& examples)
    : app(std::make_unique<CLI::App>(description, command)), examples(examples) {
    app->allow_windows_style_options(false);
    Document(group, "-h,--help", "Print this help message and exit");
}

Flags::~Flags() = default;

void Flags::Positional(const std::string& name, const std::string& help, std::string& target) {
    app->add_option(name, target, help);
    Document(positionalsHeading, name, help);
    usage += " [" + name + "]";
}

void Flags::Positionals(const std::string& name, const std::string& help, std::vector<std::string>& target) {
    app->add_option(name, target, help);
    Document(positionalsHeading, name + " ...", help);
    usage += " [" + name + "...]";
}

void Flags::Switch(const std::string& names, const std::string& help, bool& target) {
    app->add_flag(names, target, help)->group(group);
    Document(group, names, help);
}

void Flags::Value(const std::string& names, const std::string& valueName, const std::string& help, const Reader& read) {
    const CLI::callback_t readAll = [read, name = names.substr(names.rfind(',') + 1)](const CLI::results_t& values) {
        try {
            std::for_each(values.begin(), values.end(), read);
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: {}", name, error.what()));
        }
        return true;
    };
    app->add_option(names, readAll, help)->type_name(valueName)->take_all()->group(group);
    Document(group, names + " " + valueName, help);
}

void Flags::Text(const std::string& names, const std::string& valueName, const std::string& help, std::string& target) {
    Value(names, valueName, help, [&target](const std::string& text) { target = text; });
}

void Flags::Choice(const std::string& names, const std::vector<std::string>& choices, const std::string& help,
                   std::string& target) {
    Value(names, Join(choices, "|"), help, [&target, choices](const std::string& text) {
        if (std::find(choices.begin(), choices.end(), Lower(text)) == choices.end())
            throw InputError(fmt::format("'{}' is not one of {}{}", text, Join(choices), DidYouMean(text, choices)));
        target = Lower(text);
    });
}

void Flags::Document(const std::string& heading, const std::string& term, const std::string& help) {
    if (heading.empty())
        return;
    auto section =
        std::find_if(sections.begin(), sections.end(), [&](const Section& known) { return known.heading == heading; });
    if (section == sections.end())
        section = sections.insert(heading == positionalsHeading ? sections.begin() : section, {heading, ""});
    section->rows += term.size() < termWidth ? fmt::format("  {:<{}}{}\n", term, termWidth, help)
                                             : fmt::format("  {}\n  {:<{}}{}\n", term, "", termWidth, help);
}

std::string Flags::Help() const {
    std::string help = fmt::format("{}\n\nUsage: {} [OPTIONS]{}\n\n", app->get_description(), app->get_name(), usage);
    for (const Section& section : sections)
        help += fmt::format("{}:\n{}\n", section.heading, section.rows);
    return help + examples + '\n';
}

bool Flags::Parse(std::vector<std::string> arguments) {
    std::reverse(arguments.begin(), arguments.end()); // CLI11 takes them from the back
    try {
        app->parse(arguments);
        return true;
    } catch (const CLI::CallForHelp&) {
        fmt::print("{}", Help());
        return false;
    } catch (const CLI::ExtrasError&) {
        std::vector<std::string> names;
        for (const CLI::Option* option : app->get_options())
            names.push_back(option->get_name());
        const std::vector<std::string> extras = app->remaining();
        const std::string extra = extras.empty() ? "" : extras.front();
        throw InputError(fmt::format("'{}' was not expected here{}\n`{} --help` lists the options", extra,
                                     DidYouMean(extra.substr(0, extra.find('=')), names), app->get_name()));
    } catch (const CLI::ParseError& error) {
        throw InputError(fmt::format("{}\n`{} --help` lists the options", error.what(), app->get_name()));
    }
}

bool Flags::Given(const std::string& name) const {
    return app->count(name) > 0;
}

std::vector<std::string> Flags::GivenIn(const std::string& heading) const {
    std::vector<std::string> names;
    for (const CLI::Option* option : app->parse_order())
        if (option->get_group() == heading)
            names.push_back(option->get_name());
    return names;
}

} // namespace gpgpu
