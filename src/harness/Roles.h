// Which of a lab's things each argument of a stranger's kernel is. The evidence counts in this order: --bind, the name,
// a trial run, a vague name, and the order.
#pragma once

#include "harness/Slot.h"

#include <gpgpu/Error.h>

#include <array>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace gpgpu {

/// A number, or the two of a pair.
using Numbers = std::array<double, 2>;
/// What the host class has set, by the names of the offers.
using RoleValues = std::map<std::string, Numbers>;
/// What --bind says: their name, and ours or a number.
using Binds = std::map<std::string, std::string>;

/// The kernel may well be right, and only --bind can tell how to call it.
class Ambiguity : public InputError {
public:
    using InputError::InputError;
};

struct Role {
    std::string name;
    /// A buffer's types must be met exactly. For a number the first tells whether it is whole, and whether a pair.
    std::vector<std::string> types;
    /// For what a host class does not pass, but follows from that.
    std::function<Numbers(const RoleValues&)> derive = {};
};

struct Vocabulary {
    /// A name is taken for `role` if it has a word from each of `words`. There, spaces divide the choices, and one that
    /// begins with `=` must be the whole name. A word of four letters or more may be the start of a longer one.
    struct Rule {
        std::string role;
        std::vector<std::string> words;
        bool vague = false; ///< it counts only if a trial shows nothing
    };

    explicit Vocabulary(const std::vector<Offer>& offers = {});
    /// Null if there is none of that name.
    const Role* Find(const std::string& name) const;

    std::vector<Role> roles;
    std::vector<Rule> rules;          ///< the first that fits wins
    std::vector<std::string> inOrder; ///< the roles that arguments without any other evidence take
    bool settingsInArrays = false;    ///< whether a buffer of floats that has no role is a list of numbers
};

/// Throws InputError if a name or a --bind gives a role that the type rules out.
void AssignByName(std::vector<Slot>& slots, const Vocabulary& vocabulary, const Binds& binds);
/// Throws Ambiguity if any is left open. `isUnused` tells whether the kernel ignores the argument of that name.
void AssignTheRest(std::vector<Slot>& slots, const Vocabulary& vocabulary,
                   const std::function<bool(const std::string&)>& isUnused);

/// Null if none has that role.
const Slot* FindRole(const std::vector<Slot>& slots, const std::string& role);
/// Those that have no role yet, and for which `test` holds.
std::vector<Slot*> OpenSlots(std::vector<Slot>& slots, bool (Slot::*test)() const);
/// What was taken for what; empty if all have the lab's own names.
std::string DescribeRoles(const std::vector<Slot>& slots);

} // namespace gpgpu
