// How a stranger's Perlin kernel is to be called.
#include "labs/perlin/PerlinLab.h"

#include "compute/CodeText.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t trialFloats = 1 << 19;
constexpr float trialBlank = 12345;

/// The places that a trial has written.
std::vector<std::size_t> WrittenIn(const std::vector<float>& values) {
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < values.size(); i++)
        if (values[i] != trialBlank)
            places.push_back(i);
    return places;
}

/// From what one group wrote when an open whole number was 16, and when it was 8.
std::string RoleOfWholeNumber(const std::vector<float>& before, const std::vector<float>& after) {
    const std::vector<std::size_t> was = WrittenIn(before);
    const std::vector<std::size_t> is = WrittenIn(after);
    if (was == is || is.empty())
        return before != after ? "seed" : "";
    if (std::equal(after.begin(), after.begin() + 128, before.begin()))
        return "height";
    return is.size() == 64 ? "side" : "width";
}

} // namespace

const std::vector<Offer>& PerlinLab::Offers() {
    static const std::vector<Offer> offers = {{"output_noise", {"float*"}},  {"workgroup_min", {"float*"}},
                                              {"workgroup_max", {"float*"}}, {"width", {"int", "uint"}},
                                              {"height", {"int", "uint"}},   {"scale", {"float"}},
                                              {"seed", {"uint", "int"}}};
    return offers;
}

const Vocabulary& PerlinLab::Roles() const {
    static const Vocabulary vocabulary = [] {
        const auto of = [](const RoleValues& values, const char* name) { return values.at(name)[0]; };
        const auto fixed = [](double value) { return [=](const RoleValues&) { return Numbers{value, value}; }; };
        const auto groups = [=](const char* side) {
            return [=](const RoleValues& values) { return Numbers{std::ceil(of(values, side) / 16)}; };
        };
        Vocabulary known(Offers());
        known.roles.insert(
            known.roles.end(),
            {{"side", {"int"}, [=](const RoleValues& values) { return Numbers{of(values, "width")}; }},
             {"sides",
              {"int2"},
              [=](const RoleValues& values) {
                  return Numbers{of(values, "width"), of(values, "height")};
              }},
             {"pixelCount",
              {"int"},
              [=](const RoleValues& values) { return Numbers{of(values, "width") * of(values, "height")}; }},
             {"cellSize",
              {"int"},
              [=](const RoleValues& values) { return Numbers{double{1 / static_cast<float>(of(values, "scale"))}}; }},
             {"groupSide", {"int"}, fixed(16)},
             {"groupsAcross", {"int"}, groups("width")},
             {"groupsDown", {"int"}, groups("height")},
             {"octaves", {"int"}, fixed(1)},
             {"offset", {"float2"}, fixed(0)}});
        const std::string group = "group groups workgroup wg tile tiles block local groep";
        const std::string many = "num nr n count per groups workgroups tiles blocks";
        known.rules = {
            {"workgroup_min",
             {"min mins minima minimum minimums low lows lo lowest smallest least =gmin =wgmin =wmin"}},
            {"workgroup_max",
             {"max maxs maxes maxima maximum maximums high highs hi highest largest biggest =gmax =wgmax =wmax"}},
            {"output_noise", {"noise pixel image img texture tex height ruis perlin"}},
            {"seed", {"seed salt"}},
            {"scale", {"scale freq schaal zoom step"}},
            {"cellSize", {"cell period wavelength"}},
            {"groupsDown", {group, many, "y down rows col column"}},
            {"groupsAcross", {group, many}},
            {"groupSide", {group}},
            {"pixelCount", {"pixels", "num nr n count total"}},
            {"width", {"width w cols columns nx breedte stride pitch =sizex =resx =dimx =ncols"}},
            {"height", {"height h rows ny hoogte =sizey =resy =dimy =nrows"}},
            {"sides", {"size res resolution dim dims dimensions extent"}},
            {"side", {"size res resolution dim side =n grootte"}},
            {"offset", {"offset origin"}}};
        known.inOrder = {"output_noise", "workgroup_min", "workgroup_max", "scale"};
        return known;
    }();
    return vocabulary;
}

/// One work-group runs. The buffer in which it writes most is the picture, and of two others the lower is the minimum.
void PerlinLab::TryRoles(BoundKernel& kernel) {
    const std::vector<Slot*> numbers = OpenSlots(kernel.slots, &Slot::IsNumber);
    std::vector<Slot*> buffers = OpenSlots(kernel.slots, &Slot::IsBuffer);
    std::erase_if(buffers, [](const Slot* slot) { return slot->type != "float*"; });
    const std::array<std::size_t, 2> items = HandoutGroup(kernel);
    if ((numbers.empty() && buffers.empty()) || LargestGroup(kernel, device) < items[0] * items[1])
        return;
    BlameCrashesOnKernel();
    const auto run = [&] {
        BoundKernel::Contents contents;
        for (const Slot& slot : kernel.slots)
            if (slot.IsBuffer())
                contents[slot.argument].assign(trialFloats, trialBlank);
        kernel.Try(contents, cl::NDRange(items[0], items[1]), cl::NDRange(items[0], items[1]));
        return contents;
    };
    for (const auto& [name, value] : {std::pair{"width", 16.0}, {"height", 16.0}, {"scale", 0.05}})
        kernel.Set(name, Numbers{value});
    for (Slot* number : numbers)
        number->constant = number->IsReal() ? 0.05 : 16;
    const BoundKernel::Contents first = run();

    const auto lacks = [&](const char* role) { return !kernel.Declares(role); };
    for (Slot* slot : buffers)
        if (lacks("output_noise") && WrittenIn(first.at(slot->argument)).size() > 8)
            slot->Take("output_noise", Slot::Trial);
    std::erase_if(buffers, [](const Slot* slot) { return slot->basis != Slot::Open; });
    if (buffers.size() == 2 && lacks("workgroup_min") && lacks("workgroup_max") && !lacks("output_noise")) {
        const bool reversed = first.at(buffers[0]->argument)[0] > first.at(buffers[1]->argument)[0];
        buffers[reversed ? 1 : 0]->Take("workgroup_min", Slot::Trial);
        buffers[reversed ? 0 : 1]->Take("workgroup_max", Slot::Trial);
    }
    for (Slot* number : numbers) {
        if (number->IsReal() || lacks("output_noise"))
            continue;
        const cl_uint picture = FindRole(kernel.slots, "output_noise")->argument;
        number->constant = 8;
        const std::string role = RoleOfWholeNumber(first.at(picture), run().at(picture));
        number->constant = 16;
        if (!role.empty() && lacks(role.c_str())) {
            number->Take(role, Slot::Trial);
            kernel.Set(role, Numbers{16});
        }
    }
}

/// The handout's 256 work-items are a square, or a row for a kernel that works out its column and row from one id.
std::array<std::size_t, 2> PerlinLab::HandoutGroup(const BoundKernel& kernel) const {
    if (const auto required = kernel.RequiredGroup(); required[0] != 0)
        return {required[0], required[1]};
    return IsFlatLaunch() ? std::array<std::size_t, 2>{256, 1} : std::array<std::size_t, 2>{16, 16};
}

bool PerlinLab::IsFlatLaunch() const {
    const std::vector<std::string> tokens = TokensOf(source.text);
    bool divides = false;
    for (std::size_t i = 0; i + 2 < tokens.size(); i++) {
        if (tokens[i].starts_with("get_") && tokens[i].ends_with("_id") && tokens[i + 2] != "0")
            return false;
        divides |= tokens[i] == "%" || tokens[i] == "&" || tokens[i] == "/";
    }
    return divides && source.text.find("get_") != std::string::npos;
}

} // namespace gpgpu
