// How a stranger's vector addition is to be called.
#include "labs/add/AddLab.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t trialCount = 16;
constexpr std::size_t trialWords = 1 << 17;

/// Every buffer has its own byte throughout, so that a sum differs from all three in any type.
BoundKernel::Contents MarkedBuffers(const std::vector<Slot>& slots) {
    BoundKernel::Contents contents;
    for (const Slot& slot : slots)
        if (slot.IsBuffer()) {
            const auto byte = static_cast<std::uint32_t>(0x41 + 3 * contents.size());
            contents[slot.argument].assign(trialWords, std::bit_cast<float>(0x01010101U * byte));
        }
    return contents;
}

} // namespace

const std::vector<Offer>& AddLab::Offers() {
    static const std::vector<Offer> offers = [] {
        std::vector<std::string> types;
        for (const char* lanes : {"", "2", "4", "8", "16"})
            for (const char* scalar :
                 {"int", "float", "uint", "double", "long", "ulong", "short", "ushort", "char", "uchar"})
                types.push_back(std::string(scalar) + lanes + '*');
        return std::vector<Offer>{
            {"A", types}, {"B", types}, {"C", types}, {"count", {"uint", "int", "long", "ulong"}}};
    }();
    return offers;
}

const Vocabulary& AddLab::Roles() const {
    static const Vocabulary vocabulary = [] {
        Vocabulary known(Offers());
        known.rules = {{"count", {"=n =len =length =size =count =num =numelements"}},
                       {"count", {"n num number count size len length elem total aantal"}, true},
                       {"C", {"out output res result sum total dst dest target =z"}, true}};
        known.inOrder = {"A", "B", "C", "count"};
        return known;
    }();
    return vocabulary;
}

/// The output is the only vector that is not const, or else the one that a trial changes. Only the handout's own kernel
/// is held to the handout's names.
void AddLab::TryRoles(BoundKernel& kernel) {
    std::vector<Slot*> vectors;
    for (Slot& slot : kernel.slots)
        if (slot.IsBuffer() && slot.basis != Slot::Flag && slot.Lanes() > 0)
            vectors.push_back(&slot);
    const Slot* named = FindRole(kernel.slots, "C");
    if (named != nullptr && (named->basis == Slot::Flag || (entry == "simple_add" && !named->readOnly)))
        return;
    std::vector<Slot*> outputs = vectors;
    std::erase_if(outputs, [](const Slot* slot) { return slot->readOnly; });
    const bool needsTrial = outputs.size() > 1;
    if (needsTrial) {
        for (Slot* number : OpenSlots(kernel.slots, &Slot::IsNumber))
            number->constant = trialCount;
        const BoundKernel::Contents before = MarkedBuffers(kernel.slots);
        const BoundKernel::Contents after = TryOnFew(kernel);
        std::erase_if(outputs, [&](const Slot* slot) { return before.at(slot->argument) == after.at(slot->argument); });
    }
    if (outputs.size() != 1 || outputs.front() == named)
        return;
    if (named != nullptr || outputs.front()->basis != Slot::Open)
        for (Slot* slot : vectors)
            slot->Take("", Slot::Open);
    outputs.front()->Take("C", needsTrial ? Slot::Trial : Slot::Name);
}

BoundKernel::Contents AddLab::TryOnFew(BoundKernel& kernel) const {
    BoundKernel::Contents contents = MarkedBuffers(kernel.slots);
    const std::size_t items = kernel.RequiredGroup()[0] != 0 ? kernel.RequiredGroup()[0] : trialCount;
    kernel.Set("count", Numbers{trialCount});
    BlameCrashesOnKernel();
    kernel.Try(contents, cl::NDRange(RoundUp(trialCount, items)), cl::NDRange(items));
    return contents;
}

/// A work-item may take several elements, and the count may be of those vectors or of single numbers.
AddLab::Shape AddLab::MeasureShape() {
    const Slot& output = *FindRole(Kernel().slots, "C");
    const std::size_t lanes = output.Lanes();
    const bool loadsVectors = source.text.find("vload") != std::string::npos;
    if (Declares("count") && lanes == 1 && !loadsVectors)
        return {};

    const std::vector<float> before = MarkedBuffers(Kernel().slots).at(output.argument);
    const std::vector<float> after = TryOnFew(adapter.kernel).at(output.argument);
    const auto end = std::find(after.begin(), after.end(), before.front());
    const bool hasGaps = !std::equal(end, after.end(), before.begin());
    const std::size_t written = hasGaps ? 0 : (end - after.begin()) * sizeof(float) / output.Element().scalarBytes;
    if (Declares("count")) {
        const bool countsVectors =
            lanes > 1 ? written != trialCount : std::has_single_bit(written) && written > trialCount;
        return {lanes, !countsVectors ? 1 : lanes > 1 ? lanes : written / trialCount};
    }
    const std::size_t items = RoundUp(trialCount, std::max<std::size_t>(Kernel().RequiredGroup()[0], 1));
    return {written > 0 && written % (items * lanes) == 0 ? written / items : lanes, 1};
}

} // namespace gpgpu
