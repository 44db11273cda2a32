// A JSON value for output. It keeps nlohmann/json, which is slow to compile, behind one source file.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace gpgpu {

class Json {
public:
    struct Member;
    using List = std::vector<Json>;
    struct Members {
        std::vector<std::string> keys;
        List values;
    };

    Json() = default;
    Json(bool flag) : value(flag) {}
    Json(double number) : value(number) {}
    Json(std::signed_integral auto number) : value(static_cast<std::int64_t>(number)) {}
    Json(std::unsigned_integral auto number) : value(static_cast<std::uint64_t>(number)) {}
    Json(std::string text) : value(std::move(text)) {}
    Json(const char* text) : value(std::string(text)) {}
    template <typename T>
    Json(const std::vector<T>& items) : value(List(items.begin(), items.end())) {}

    static Json Object(std::initializer_list<Member> members);
    /// Adds members to an object.
    void Add(std::initializer_list<Member> members);
    void AddAll(const Json& object);

    std::string Text() const;
    /// On standard output.
    void Print() const;

    std::variant<std::nullptr_t, bool, double, std::int64_t, std::uint64_t, std::string, List, Members> value;
};

struct Json::Member {
    std::string key;
    Json value;
};

} // namespace gpgpu
