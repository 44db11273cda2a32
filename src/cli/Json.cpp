#include "cli/Json.h"

#include "base/Strings.h"
#include "files/AtomicFile.h"

#include <nlohmann/json.hpp>

#include <fmt/format.h>

namespace gpgpu {
namespace {

struct ToNlohmann {
    nlohmann::ordered_json operator()(const auto& plain) const { return plain; }

    nlohmann::ordered_json operator()(const Json::List& items) const {
        nlohmann::ordered_json list = nlohmann::ordered_json::array();
        for (const Json& item : items)
            list.push_back(std::visit(*this, item.value));
        return list;
    }

    nlohmann::ordered_json operator()(const Json::Members& members) const {
        nlohmann::ordered_json object = nlohmann::ordered_json::object();
        for (std::size_t i = 0; i < members.keys.size(); i++)
            object[members.keys[i]] = std::visit(*this, members.values[i].value);
        return object;
    }
};

} // namespace

Json Json::Object(std::initializer_list<Member> members) {
    Json object;
    object.value = Members();
    object.Add(members);
    return object;
}

void Json::Add(std::initializer_list<Member> members) {
    auto& mine = std::get<Members>(value);
    for (const Member& member : members) {
        mine.keys.push_back(member.key);
        mine.values.push_back(member.value);
    }
}

void Json::AddAll(const Json& object) {
    const auto& theirs = std::get<Members>(object.value);
    for (std::size_t i = 0; i < theirs.keys.size(); i++)
        Add({{theirs.keys[i], theirs.values[i]}});
}

std::string Json::Text() const {
    // A file's name need not be UTF-8, and JSON must be.
    std::string text = std::visit(ToNlohmann{}, value).dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
    // JSON allows these control characters in a string as they are, and a terminal would obey them.
    for (int code = 0x7F; code < 0xA0; code++)
        text = ReplaceAll(std::move(text), std::string(code == 0x7F ? "" : "\xC2") + static_cast<char>(code),
                          fmt::format("\\u{:04x}", code));
    return text + '\n';
}

void Json::Print() const {
    WriteFile("-", Text());
}

} // namespace gpgpu
