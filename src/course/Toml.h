// A TOML file as a tree in which every value knows its line. It keeps toml++, which is slow to compile, behind one
// source file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::course {

/// All that refuse a value throw InputError, with its place in front.
struct Toml {
    enum Kind { Table, List, Text, Number, Flag, Date };

    Kind kind = Table;
    std::string key;   ///< in a list, the list's own
    std::string place; ///< "exercise.toml:12"
    double number = 0; ///< also a flag's
    std::string text;
    std::vector<Toml> items; ///< in the order of the file

    /// `text` comes from DecodeText().
    static Toml Parse(std::string_view text, const std::string& file);

    [[noreturn]] void Fail(const std::string& problem) const;

    /// Null if this table has no such key.
    const Toml* Find(const std::string& name) const;
    /// `example` is a value for it.
    const Toml& Need(const std::string& name, const std::string& example) const;
    /// Refuses any other key in this table.
    void Allow(const std::vector<std::string>& names) const;
    /// Refuses a `version` that is missing, or above `newest`.
    void CheckVersion(int newest) const;

    const std::vector<Toml>& AsTable() const;
    /// Anything else is a list of one.
    std::vector<Toml> AsList() const;
    const std::string& AsText() const;
    /// Returns its index.
    std::size_t AsOneOf(const std::vector<std::string>& choices) const;
    double AsNumber(double lowest, double highest) const;
    std::int64_t AsWhole(double lowest, double highest) const;
    bool AsFlag() const;

    // Empty if there is no such key.
    std::string TextOf(const std::string& name) const;
    std::vector<Toml> ListOf(const std::string& name) const;
    std::vector<Toml> TableOf(const std::string& name) const;
};

/// As a TOML string.
std::string InQuotes(const std::string& text);

} // namespace gpgpu::course
