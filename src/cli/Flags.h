// A command's flags. CLI11 does the parsing behind this, so that one file pays for compiling it and every number is
// checked, and refused, in the same way.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace CLI {
class App;
}

namespace gpgpu {

struct Limits {
    double lower;
    double upper;
};

// These throw InputError; Flags puts the flag's name in front of the message.
double NumberWithin(const std::string& text, Limits limits);
std::int64_t WholeWithin(const std::string& text, Limits limits);
/// "1,2.5,3" with between `fewest` and `most` numbers.
std::vector<double> NumberList(const std::string& text, std::size_t fewest, std::size_t most, Limits limits);
/// "512x256" with between `fewest` and `most` sides.
std::vector<std::int64_t> SizeList(const std::string& text, std::size_t fewest, std::size_t most, double longestSide);

class Flags {
public:
    using Reader = std::function<void(const std::string&)>;

    Flags(const std::string& command, const std::string& description, const std::string& examples);
    ~Flags();
    Flags(const Flags&) = delete;
    Flags& operator=(const Flags&) = delete;

    /// The heading in --help for the flags that follow. An empty one hides them.
    void Group(std::string heading) { group = std::move(heading); }

    void Positional(const std::string& name, const std::string& help, std::string& target);
    void Positionals(const std::string& name, const std::string& help, std::vector<std::string>& target);
    void Switch(const std::string& names, const std::string& help, bool& target);
    /// `read` is called for every use of the flag, in order.
    void Value(const std::string& names, const std::string& valueName, const std::string& help, const Reader& read);
    void Text(const std::string& names, const std::string& valueName, const std::string& help, std::string& target);
    void Choice(const std::string& names, const std::vector<std::string>& choices, const std::string& help,
                std::string& target);

    /// `T` is an integer or floating-point type, or an optional of one.
    template <typename T>
    void Number(const std::string& names, const std::string& help, T& target, Limits limits) {
        using Plain = typename decltype(std::optional{target})::value_type;
        Value(names, std::is_integral_v<Plain> ? "N" : "X", help, [&target, limits](const std::string& text) {
            if constexpr (std::is_integral_v<Plain>)
                target = static_cast<Plain>(WholeWithin(text, limits));
            else
                target = static_cast<Plain>(NumberWithin(text, limits));
        });
    }

    /// False if the user asked for help, which has then been printed.
    bool Parse(std::vector<std::string> arguments);

    bool Given(const std::string& name) const;
    /// The flags under `heading` that the user gave.
    std::vector<std::string> GivenIn(const std::string& heading) const;

private:
    struct Section {
        std::string heading;
        std::string rows;
    };

    void Document(const std::string& heading, const std::string& term, const std::string& help);
    /// Laid out here, because CLI11's layout changes between versions, and the man page and completion read this one.
    std::string Help() const;

    std::unique_ptr<CLI::App> app;
    std::string group = "Options";
    std::string usage; ///< the positionals
    std::vector<Section> sections;
    std::string examples;
};

} // namespace gpgpu
