#include "Json.h"

#include "AtomicFile.h"

#include <nlohmann/json.hpp>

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
        for (const Json::Member& member : members)
            object[member.key] = std::visit(*this, member.value.value);
        return object;
    }
};

} // namespace

Json Json::Object(std::initializer_list<Member> members) {
    Json object;
    object.value = Members(members);
    return object;
}

void Json::Add(std::initializer_list<Member> members) {
    auto& mine = std::get<Members>(value);
    mine.insert(mine.end(), members);
}

std::string Json::Text() const {
    // A file's name need not be UTF-8, and JSON must be.
    return std::visit(ToNlohmann{}, value).dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

void Json::Print() const {
    WriteFile("-", Text());
}

} // namespace gpgpu
