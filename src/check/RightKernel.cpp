#include "check/RightKernel.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "trace/Model.h"

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu {
namespace {

const Parameter* FindParameter(const std::vector<Parameter>& signature, const std::string& name) {
    const auto found = std::find_if(signature.begin(), signature.end(),
                                    [&](const Parameter& parameter) { return parameter.name == name; });
    return found != signature.end() ? &*found : nullptr;
}

} // namespace

std::vector<Parameter> AsOffered(std::vector<Parameter> declared, const Lab& lab, const HostCourse& course) {
    std::vector<bool> known(declared.size());
    std::vector<Slot> slots;
    slots.reserve(declared.size());
    for (const Parameter& parameter : declared)
        slots.push_back({parameter, static_cast<cl_uint>(slots.size())});
    try {
        const Vocabulary& vocabulary = lab.create()->Roles();
        AssignByName(slots, vocabulary, {});
        AssignTheRest(slots, vocabulary, [](const std::string&) { return false; });
    } catch (const InputError&) { // the roles so far stand
    }
    for (const Offer& offer : course.offers)
        if (const Slot* slot = FindRole(slots, offer.name);
            slot != nullptr && std::count(offer.types.begin(), offer.types.end(), declared[slot->argument].type) > 0) {
            declared[slot->argument].name = offer.name;
            known[slot->argument] = true;
        }
    const KernelSource solution = LoadShippedKernel(lab.solution);
    for (std::size_t i = 0; i < declared.size(); i++) {
        if (trace::Type(ReplaceAll(declared[i].type, "local ", "")).bytes == 0) // a struct or a typedef
            return {};
        if (!known[i] && solution.Mentions(declared[i].name))
            declared[i].name += '_';
    }
    for (const Offer& offer : course.offers)
        if (FindParameter(declared, offer.name) == nullptr && !course.standIns.contains(offer.name))
            return {};
    return declared;
}

std::string RightKernel(const Lab& lab, const HostCourse& course, const std::vector<Parameter>& signature,
                        const std::string& prologue) {
    std::string text(FindShipped("kernels/" + lab.solution).value_or(""));
    const std::size_t open = text.find('(', text.find("kernel void " + lab.entries.front()));
    const std::size_t close = text.find(") {", open);
    std::string macros;
    std::vector<std::string> parameters;
    parameters.reserve(signature.size());
    for (const Parameter& parameter : signature)
        parameters.push_back(fmt::format(
            "{}{}{} {}", parameter.type.ends_with('*') && !parameter.type.starts_with("local") ? "global " : "",
            parameter.readOnly ? "const " : "", parameter.type, parameter.name));
    for (const Offer& offer : signature.empty() ? std::vector<Offer>() : course.offers) {
        const Parameter* parameter = FindParameter(signature, offer.name);
        if (parameter == nullptr)
            macros += fmt::format("#define {} {}\n", offer.name, course.standIns.at(offer.name));
        else if (parameter->type == "float*" && offer.types.front() == "float2*")
            macros += fmt::format("#define {0} ((global float2*){0})\n", offer.name);
    }
    text.insert(close + 3, '\n' + macros + prologue + '\n');
    return signature.empty() ? text : text.replace(open + 1, close - open - 1, Join(parameters));
}

} // namespace gpgpu
