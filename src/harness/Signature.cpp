#include "harness/Signature.h"

#include "base/Strings.h"
#include "compute/CodeText.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace gpgpu {
namespace {

/// Of the struct that is called `name`, by its tag or by a typedef; none if the text does not show one.
std::vector<std::string> MembersOf(const std::string& name, const std::vector<std::string>& tokens) {
    for (auto keyword = tokens.begin(); (keyword = std::find(keyword, tokens.end(), "struct")) != tokens.end();) {
        const auto open = std::find(keyword++, tokens.end(), "{");
        const auto close = std::find(open, tokens.end(), "}");
        const auto end = std::find(close, tokens.end(), ";");
        if (std::count(keyword, open, ";") + std::count(keyword, open, ",") > 0 ||
            std::count(keyword, open, name) + std::count(close, end, name) == 0)
            continue;
        std::vector<std::string> members;
        for (auto token = open; token != close; ++token)
            if (IsWordCharacter((*token)[0]) && (token[1] == ";" || token[1] == ","))
                members.push_back(*token);
        return members;
    }
    return {};
}

/// How to declare a variable of a type that ParametersOf() has taken the spaces out of.
std::string Spelling(const std::string& name, const std::vector<std::string>& tokens) {
    const bool tagged = name.starts_with("struct") && std::count(tokens.begin(), tokens.end(), name) == 0;
    return tagged ? "struct " + name.substr(6) : name;
}

std::vector<std::string> BuiltInTypes() {
    std::vector<std::string> types;
    for (const char* scalar : {"char", "uchar", "short", "ushort", "int", "uint", "long", "ulong", "float", "double"})
        for (const char* lanes : {"", "2", "3", "4", "8", "16"})
            types.push_back(std::string(scalar) + lanes);
    return types;
}

struct Layout {
    std::string member; ///< empty for the type as a whole
    std::string type;   ///< a built-in one, or empty
    std::size_t offset = 0;
    std::size_t bytes = 0;
};
using Layouts = std::map<std::string, std::vector<Layout>>;

/// A kernel that writes three numbers for each layout: its type's place in BuiltInTypes(), its offset and its size.
std::string Questionnaire(const Layouts& layouts, const std::vector<std::string>& tokens) {
    const std::vector<std::string> types = BuiltInTypes();
    std::string text = "\n#ifdef cl_khr_fp64\n#pragma OPENCL EXTENSION cl_khr_fp64 : enable\n#endif\n"
                       "kernel void gpgpu_types(global uint* gpgpu_out) {\n";
    for (const auto& [name, parts] : layouts)
        for (const Layout& part : parts) {
            const std::string value = "gpgpu_value" + (part.member.empty() ? "" : '.' + part.member);
            text += fmt::format("{{ {} gpgpu_value; *gpgpu_out++ = 0\n", Spelling(name, tokens));
            for (std::size_t i = 0; i < types.size(); i++) {
                const std::string term =
                    fmt::format("+ {} * __builtin_types_compatible_p(__typeof__({}), {})\n", i + 1, value, types[i]);
                text += types[i].starts_with("double") ? "#ifdef cl_khr_fp64\n" + term + "#endif\n" : term;
            }
            text += fmt::format("; *gpgpu_out++ = (char*)&{0} - (char*)&gpgpu_value; *gpgpu_out++ = sizeof({0}); }}\n",
                                value);
        }
    return text + "}\n";
}

void AskCompiler(Layouts& layouts, const cl::Program& program, const cl::CommandQueue& queue) {
    std::vector<cl_uint> answers;
    for (const auto& [name, parts] : layouts)
        answers.resize(answers.size() + 3 * parts.size());
    const cl::Buffer buffer(queue.getInfo<CL_QUEUE_CONTEXT>(), CL_MEM_WRITE_ONLY, answers.size() * sizeof(cl_uint));
    cl::Kernel kernel(program, "gpgpu_types");
    kernel.setArg(0, buffer);
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(1));
    queue.enqueueReadBuffer(buffer, CL_TRUE, 0, answers.size() * sizeof(cl_uint), answers.data());

    const std::vector<std::string> types = BuiltInTypes();
    const cl_uint* answer = answers.data();
    for (auto& [name, parts] : layouts)
        for (Layout& part : parts) {
            part = {part.member, answer[0] >= 1 && answer[0] <= types.size() ? types[answer[0] - 1] : "", answer[1],
                    answer[2]};
            answer += 3;
        }
}

/// `slot` has the type called `name`, whose layouts are `parts`.
void AddResolved(std::vector<Slot>& slots, Slot slot, const std::string& name, const std::vector<Layout>& parts) {
    const Layout& whole = parts.front();
    const auto isFloat = [](const Layout& part) { return part.type == "float"; };
    const bool isPair = parts.size() == 3 && whole.bytes == 8 && isFloat(parts[1]) && isFloat(parts[2]) &&
                        parts[1].member.size() <= 2; // x and y, and not two settings
    slot.argumentBytes = whole.bytes;
    if (!whole.type.empty() || isPair || slot.IsLocal() || parts.size() == 1) {
        if (!whole.type.empty() || isPair)
            slot.type.replace(slot.type.rfind(name), name.size(), isPair ? "float2" : whole.type);
        return slots.push_back(slot);
    }
    slot.inBuffer = slot.IsBuffer();
    for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
        Slot& member = slots.emplace_back(slot);
        member.name += '.' + part->member;
        member.type = part->type.empty() ? "struct" : part->type;
        member.offset = part->offset;
    }
}

} // namespace

std::vector<Slot> SlotsOf(const cl::Kernel& kernel, const KernelSource& source, const cl::CommandQueue& queue,
                          const std::function<cl::Program(const std::string&)>& buildWith) {
    std::vector<Slot> declared;
    Layouts layouts;
    for (const Parameter& parameter : ParametersOf(kernel)) {
        Slot& slot = declared.emplace_back(Slot{parameter, static_cast<cl_uint>(declared.size())});
        slot.argumentBytes = slot.Element().bytes;
        if (slot.argumentBytes == 0 && !slot.type.empty())
            layouts[slot.Element().name] = {Layout()};
    }
    if (layouts.empty())
        return declared;

    const std::vector<std::string> tokens = TokensOf(source.text);
    for (auto& [name, parts] : layouts)
        for (const std::string& member : MembersOf(ReplaceAll(Spelling(name, tokens), "struct ", ""), tokens))
            parts.push_back({member});
    try {
        AskCompiler(layouts, buildWith(Questionnaire(layouts, tokens)), queue);
    } catch (const InputError&) { // no variable can have such a type, as with an image; so it fits no role
        return declared;
    }
    std::vector<Slot> slots;
    for (const Slot& slot : declared)
        if (const auto layout = layouts.find(slot.Element().name); layout != layouts.end())
            AddResolved(slots, slot, layout->first, layout->second);
        else
            slots.push_back(slot);
    return slots;
}

} // namespace gpgpu
