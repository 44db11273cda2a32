#include "harness/Roles.h"

#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace gpgpu {
namespace {

constexpr std::size_t longestSettingsArray = 16;

/// "mouse", "pos" and "x" for "mousePos.x".
std::vector<std::string> WordsOf(const std::string& name) {
    const auto isUpper = [&](std::size_t i) { return i < name.size() && name[i] >= 'A' && name[i] <= 'Z'; };
    const auto isLower = [&](std::size_t i) { return i < name.size() && name[i] >= 'a' && name[i] <= 'z'; };
    std::vector<std::string> words;
    for (std::size_t i = 0; i < name.size(); i++) {
        if (!isUpper(i) && !isLower(i))
            continue;
        if (i == 0 || !(isUpper(i - 1) || isLower(i - 1)) || (isUpper(i) && (isLower(i - 1) || isLower(i + 1))))
            words.emplace_back();
        words.back() += Lower(name.substr(i, 1));
    }
    return words;
}

/// A struct's own name says nothing about its members.
std::string LastPart(const Slot& slot) {
    const std::size_t dot = slot.name.find('.');
    return dot != std::string::npos && slot.name.size() > dot + 2 ? slot.name.substr(dot + 1) : slot.name;
}

bool Follows(const Slot& slot, const Vocabulary::Rule& rule) {
    const std::string whole = FoldName(LastPart(slot));
    const std::vector<std::string> words = WordsOf(LastPart(slot));
    const auto has = [&](std::string_view choice) {
        if (choice.starts_with('='))
            return whole == choice.substr(1);
        return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
            return choice.size() >= 4 ? word.starts_with(choice) || word.ends_with(choice) : word == choice;
        });
    };
    return std::all_of(rule.words.begin(), rule.words.end(), [&](const std::string& group) {
        const std::vector<std::string_view> choices = Split(group, ' ');
        return std::any_of(choices.begin(), choices.end(), has);
    });
}

bool IsForBuffer(const Role& role) {
    return role.types.front().ends_with('*');
}

/// A number may come through a pointer, and a whole one as a float.
bool Fits(const Slot& slot, const Role& role) {
    if (IsForBuffer(role))
        return std::count(role.types.begin(), role.types.end(), slot.type) > 0;
    const Slot wanted = {{"", role.types.front()}};
    const bool lanesFit = slot.Lanes() == wanted.Lanes() || (slot.IsBuffer() && slot.Lanes() == 1);
    return !slot.IsLocal() && lanesFit && slot.Element().scalar != "half" && (slot.IsReal() || !wanted.IsReal());
}

void Assign(Slot& slot, const Role& role, Slot::Basis basis) {
    if (slot.IsBuffer() && !IsForBuffer(role)) {
        slot.type = slot.Element().scalar + (Slot{{"", role.types.front()}}.Lanes() == 2 ? "2" : "");
        slot.argumentBytes = slot.Element().bytes;
        slot.inBuffer = true;
    }
    slot.Take(role.name, basis);
}

std::vector<std::string> NamesOf(const std::vector<Role>& roles) {
    std::vector<std::string> names(roles.size());
    std::transform(roles.begin(), roles.end(), names.begin(), [](const Role& role) { return role.name; });
    return names;
}

void AssignOrRefuse(Slot& slot, const Role& role, Slot::Basis basis) {
    if (!Fits(slot, role))
        throw InputError(fmt::format("'{}' is declared as {}, and must be {}", slot.name, slot.type,
                                     role.types.size() > 4 ? "a pointer to numbers" : Join(role.types, " or ")));
    Assign(slot, role, basis);
}

void AssignByFlags(std::vector<Slot>& slots, const Vocabulary& vocabulary, const Binds& binds) {
    for (Slot& slot : slots) {
        const auto bind = binds.find(slot.name);
        if (bind == binds.end() || slot.basis != Slot::Open)
            continue;
        const std::string& ours = bind->second;
        if (const Role* role = vocabulary.Find(ours)) {
            if (IsForBuffer(*role) && FindRole(slots, role->name) != nullptr)
                throw Ambiguity(fmt::format("--bind gives {} to two arguments", role->name));
            AssignOrRefuse(slot, *role, Slot::Flag);
        } else if (const auto number = ParseNumber(ours); number && slot.IsNumber() && slot.Lanes() > 0) {
            slot.Take("", Slot::Flag);
            slot.constant = *number;
        } else {
            throw Ambiguity(fmt::format("--bind {}={}: the lab has no '{}'{}\nIt has {}", slot.name, ours, ours,
                                        DidYouMean(ours, NamesOf(vocabulary.roles)), Join(NamesOf(vocabulary.roles))));
        }
    }
}

/// A role that two names ask for goes to neither.
void AssignByRules(std::vector<Slot>& slots, const Vocabulary& vocabulary, bool vague) {
    std::map<const Role*, std::vector<Slot*>> claims;
    for (Slot& slot : slots)
        for (const Vocabulary::Rule& rule : vocabulary.rules)
            if (const Role* role = vocabulary.Find(rule.role);
                slot.basis == Slot::Open && rule.vague == vague && Fits(slot, *role) && Follows(slot, rule) &&
                (!vague || (FindRole(slots, role->name) == nullptr && slot.IsBuffer() == IsForBuffer(*role)))) {
                claims[role].push_back(&slot);
                break;
            }
    for (const auto& [role, claimants] : claims)
        if (claimants.size() == 1 && FindRole(slots, role->name) == nullptr)
            Assign(*claimants.front(), *role, Slot::Name);
}

/// A vector that has no role as a whole is so many numbers. So is an array, once two buffers have their roles.
void TakeApart(std::vector<Slot>& slots, const Vocabulary& vocabulary) {
    const bool hasBuffers = std::count_if(slots.begin(), slots.end(), [](const Slot& slot) {
                                return slot.IsBuffer() && slot.basis != Slot::Open;
                            }) >= 2;
    std::vector<Slot> parts;
    for (const Slot& slot : slots) {
        const bool isArray = vocabulary.settingsInArrays && hasBuffers && slot.type == "float*" && slot.readOnly;
        const bool isVector = slot.IsNumber() && slot.Lanes() > 1;
        const std::size_t count = slot.basis != Slot::Open ? 1
                                  : isArray                ? longestSettingsArray
                                  : isVector               ? slot.Lanes()
                                                           : 1;
        for (std::size_t i = 0; i < count; i++) {
            Slot& part = parts.emplace_back(slot);
            if (count == 1)
                break;
            part.name += isArray ? fmt::format("[{}]", i)
                         : i < 4 ? fmt::format(".{}", "xyzw"[i])
                                 : fmt::format(".s{:x}", i);
            part.type = slot.Element().scalar;
            part.offset += i * slot.Element().scalarBytes;
            part.inBuffer |= isArray;
            part.argumentBytes *= isArray ? count : 1;
        }
    }
    slots = parts;
}

[[noreturn]] void RefuseOpen(const std::vector<Slot>& slots, const Vocabulary& vocabulary) {
    std::vector<std::string> lines;
    std::vector<std::string> flags;
    std::vector<std::string> suggested;
    for (const Slot& slot : slots) {
        if (slot.basis != Slot::Open)
            continue;
        std::vector<std::string> choices;
        for (const Role& role : vocabulary.roles)
            if (Fits(slot, role) && IsForBuffer(role) == slot.IsBuffer() && FindRole(slots, role.name) == nullptr &&
                Slot{{"", role.types.front()}}.IsReal() >= (slot.IsNumber() && slot.IsReal()))
                choices.push_back(role.name);
        lines.push_back(
            fmt::format("the lab has no argument '{}' ({}){}", slot.name, slot.type,
                        !choices.empty() ? ", and cannot tell which of these it is: " + Join(choices)
                        : slot.IsNumber() && slot.Lanes() > 0
                            ? ""
                            : ", nor anything else of that type; take it out, or give it the handout's type"));
        const auto fresh = std::find_if(choices.begin(), choices.end(), [&](const std::string& choice) {
            return std::count(suggested.begin(), suggested.end(), choice) == 0 && !vocabulary.Find(choice)->derive;
        });
        if (fresh != choices.end() || (slot.IsNumber() && slot.Lanes() > 0))
            flags.push_back(
                fmt::format("--bind {}={}", slot.name, suggested.emplace_back(fresh != choices.end() ? *fresh : "1")));
    }
    throw Ambiguity(
        Join(lines, "\n") +
        (flags.empty() ? "" : "\nSay what is meant, by the lab's name or as a number, as in: " + Join(flags, " ")));
}

} // namespace

Vocabulary::Vocabulary(const std::vector<Offer>& offers) {
    for (const Offer& offer : offers)
        roles.push_back({offer.name, offer.types});
}

const Role* Vocabulary::Find(const std::string& name) const {
    const auto found = std::find_if(roles.begin(), roles.end(),
                                    [&](const Role& role) { return FoldName(role.name) == FoldName(name); });
    return found != roles.end() ? &*found : nullptr;
}

void AssignByName(std::vector<Slot>& slots, const Vocabulary& vocabulary, const Binds& binds) {
    for (Slot& slot : slots) {
        if (slot.name.empty()) { // the driver tells nothing, so it is the offer in the same place
            if (slot.argument >= vocabulary.roles.size() || vocabulary.roles[slot.argument].derive)
                throw InputError("this driver does not name a kernel's arguments, and there are more than the lab has");
            const Role& role = vocabulary.roles[slot.argument];
            slot = {{role.name, role.types.front()}, slot.argument, 0, trace::Type(role.types.front()).bytes};
        } else if (slot.IsLocal()) {
            slot.Take("local memory", Slot::Name);
        }
    }
    AssignByFlags(slots, vocabulary, binds);
    for (Slot& slot : slots) {
        const Role* role = vocabulary.Find(LastPart(slot));
        if (slot.basis != Slot::Open || role == nullptr || FindRole(slots, role->name) != nullptr)
            continue;
        const auto isItsOwn = [&](const Vocabulary::Rule& rule) {
            return Follows(slot, rule) && Fits(slot, *vocabulary.Find(rule.role));
        };
        if (Fits(slot, *role) ||
            (!role->derive && std::none_of(vocabulary.rules.begin(), vocabulary.rules.end(), isItsOwn)))
            AssignOrRefuse(slot, *role, role->derive ? Slot::Name : Slot::Own);
    }
    AssignByRules(slots, vocabulary, false);
    TakeApart(slots, vocabulary);
    AssignByFlags(slots, vocabulary, binds);
    AssignByRules(slots, vocabulary, false);
}

void AssignTheRest(std::vector<Slot>& slots, const Vocabulary& vocabulary,
                   const std::function<bool(const std::string&)>& isUnused) {
    AssignByRules(slots, vocabulary, true);
    for (const std::string& name : vocabulary.inOrder) {
        const Role& role = *vocabulary.Find(name);
        const auto first = std::find_if(slots.begin(), slots.end(), [&](const Slot& slot) {
            return slot.basis == Slot::Open && Fits(slot, role) && slot.IsBuffer() == IsForBuffer(role) &&
                   (slot.IsBuffer() || slot.IsReal() == Slot{{"", role.types.front()}}.IsReal());
        });
        if (first != slots.end() && FindRole(slots, name) == nullptr)
            Assign(*first, role, Slot::Order);
    }
    for (Slot& slot : slots)
        if (slot.basis == Slot::Open && slot.argumentBytes > 0 && isUnused(LastPart(slot))) {
            slot.Take("", Slot::Unused);
            slot.constant = 0;
        }
    if (std::any_of(slots.begin(), slots.end(), [](const Slot& slot) { return slot.basis == Slot::Open; }))
        RefuseOpen(slots, vocabulary);
}

const Slot* FindRole(const std::vector<Slot>& slots, const std::string& role) {
    const auto found = std::find_if(slots.begin(), slots.end(), [&](const Slot& slot) { return slot.role == role; });
    return found != slots.end() ? &*found : nullptr;
}

std::vector<Slot*> OpenSlots(std::vector<Slot>& slots, bool (Slot::*test)() const) {
    std::vector<Slot*> open;
    for (Slot& slot : slots)
        if (slot.basis == Slot::Open && (slot.*test)() && slot.Lanes() > 0)
            open.push_back(&slot);
    return open;
}

std::string DescribeRoles(const std::vector<Slot>& slots) {
    std::vector<std::string> parts;
    for (const Slot& slot : slots) {
        if (slot.basis == Slot::Own || (slot.basis == Slot::Unused && slot.name.ends_with(']')))
            continue;
        parts.push_back(slot.basis == Slot::Unused ? fmt::format("`{}` is not used", slot.name)
                        : slot.role.empty()        ? fmt::format("`{}` is {:g}", slot.name, slot.constant)
                                                   : fmt::format("`{}` is {}{}", slot.name, slot.role,
                                                          slot.basis == Slot::Trial   ? " (by a trial run)"
                                                                 : slot.basis == Slot::Order ? " (by its place)"
                                                                                             : ""));
    }
    return Join(parts);
}

} // namespace gpgpu
