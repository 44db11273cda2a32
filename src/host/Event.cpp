#include "host/Event.h"

#include <cstring>
#include <optional>

namespace gpgpu {
namespace {

// An event is a field, which holds its kind and then a field for each name and each value. A field is its length and
// its bytes. A name starts with 'n' for numbers or 't' for a text.

void AddField(std::string& bytes, std::string_view field) {
    const std::uint64_t size = field.size();
    bytes.append(reinterpret_cast<const char*>(&size), sizeof size).append(field);
}

std::optional<std::string_view> TakeField(std::string_view& bytes) {
    std::uint64_t size = 0;
    if (bytes.size() < sizeof size)
        return std::nullopt;
    std::memcpy(&size, bytes.data(), sizeof size);
    if (size > bytes.size() - sizeof size)
        return std::nullopt;
    const std::string_view field = bytes.substr(sizeof size, size);
    bytes.remove_prefix(sizeof size + size);
    return field;
}

} // namespace

const Event::Values& Event::List(const std::string& name) const {
    static const Values none;
    const auto found = numbers.find(name);
    return found != numbers.end() ? found->second : none;
}

std::string Event::Encode() const {
    std::string body(1, static_cast<char>(kind));
    for (const auto& [name, values] : numbers) {
        AddField(body, 'n' + name);
        AddField(body, {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
    }
    for (const auto& [name, text] : texts) {
        AddField(body, 't' + name);
        AddField(body, text);
    }
    std::string bytes;
    AddField(bytes, body);
    return bytes;
}

std::vector<Event> Event::DecodeAll(std::string_view bytes) {
    std::vector<Event> events;
    for (auto body = TakeField(bytes); body && !body->empty(); body = TakeField(bytes)) {
        Event& event = events.emplace_back(Event{static_cast<Kind>(body->front())});
        std::string_view rest = body->substr(1);
        for (auto name = TakeField(rest); name && !name->empty(); name = TakeField(rest)) {
            const std::string_view value = TakeField(rest).value_or("");
            if (name->front() == 't') {
                event.texts[std::string(name->substr(1))] = value;
                continue;
            }
            Values& values = event.numbers[std::string(name->substr(1))] = Values(value.size() / sizeof(double));
            value.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(double));
        }
    }
    return events;
}

} // namespace gpgpu
