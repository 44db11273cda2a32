#include "harness/BoundKernel.h"

#include "harness/Elements.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace gpgpu {

BoundKernel::BoundKernel(const cl::Kernel& kernel, const cl::CommandQueue& queue, std::vector<Slot> slots,
                         const Vocabulary& vocabulary)
    : cl::Kernel(kernel), slots(std::move(slots)), queue(queue), vocabulary(&vocabulary) {
    for (const Role& role : vocabulary.roles)
        values[role.name] = {};
}

const std::string& BoundKernel::TypeOf(const std::string& role) const {
    if (!Declares(role))
        throw std::logic_error("the kernel has no " + role);
    return FindRole(slots, role)->type;
}

std::array<std::size_t, 3> BoundKernel::RequiredGroup() const {
    const auto sizes = getWorkGroupInfo<CL_KERNEL_COMPILE_WORK_GROUP_SIZE>(queue.getInfo<CL_QUEUE_DEVICE>());
    return {sizes[0], sizes[1], sizes[2]};
}

void BoundKernel::Set(const std::string& role, const cl::Buffer& buffer) {
    if (const Slot* slot = FindRole(slots, role))
        setArg(slot->argument, buffer);
}

void BoundKernel::Set(const std::string& role, Numbers numbers) {
    values[role] = numbers;
}

Numbers BoundKernel::ValueOf(const Slot& slot) const {
    const Role* role = slot.role.empty() ? nullptr : vocabulary->Find(slot.role);
    return role == nullptr ? Numbers{slot.constant, slot.constant}
           : role->derive  ? role->derive(values)
                           : values.at(role->name);
}

void BoundKernel::Commit(std::size_t groupItems) {
    std::map<cl_uint, std::vector<char>> arguments;
    for (const Slot& slot : slots) {
        if (slot.IsBuffer() && slot.basis != Slot::Unused)
            continue;
        std::vector<char>& bytes = arguments[slot.argument];
        bytes.resize(slot.argumentBytes);
        if (slot.IsNumber() && slot.Lanes() > 0) {
            const Numbers numbers = ValueOf(slot);
            Encode({numbers.data(), std::min(slot.Lanes(), numbers.size())}, slot.Element().scalar,
                   &bytes[slot.offset]);
        }
    }
    const auto locals = static_cast<std::size_t>(
        std::count_if(slots.begin(), slots.end(), [](const Slot& slot) { return slot.IsLocal(); }));
    for (const Slot& slot : slots) {
        const auto found = arguments.find(slot.argument);
        if (slot.IsLocal()) {
            // Four elements for each work-item, since one array may hold minima and maxima, or x and y. Every device
            // has 32 KB, of which half is left to the kernel's own arrays.
            const std::size_t each =
                std::max<std::size_t>(slot.argumentBytes, 4) * std::max<std::size_t>(groupItems, 256);
            setArg(slot.argument, cl::Local(std::clamp(16384 / locals, each, 4 * each)));
        } else if (found != arguments.end() &&
                   std::exchange(committed[slot.argument], found->second) != found->second) {
            std::vector<char>& bytes = found->second;
            if (slot.inBuffer || slot.IsBuffer())
                setArg(slot.argument,
                       numberBuffers[slot.argument] = cl::Buffer(queue.getInfo<CL_QUEUE_CONTEXT>(),
                                                                 CL_MEM_COPY_HOST_PTR, bytes.size(), bytes.data()));
            else
                setArg(slot.argument, bytes.size(), bytes.data());
        }
    }
}

void BoundKernel::Try(Contents& contents, const cl::NDRange& items, const cl::NDRange& group) {
    std::map<cl_uint, cl::Buffer> buffers;
    for (auto& [argument, floats] : contents)
        setArg(argument, buffers[argument] = cl::Buffer(queue.getInfo<CL_QUEUE_CONTEXT>(), CL_MEM_COPY_HOST_PTR,
                                                        floats.size() * sizeof(float), floats.data()));
    Commit(256);
    queue.enqueueNDRangeKernel(*this, cl::NullRange, items, group);
    for (auto& [argument, floats] : contents)
        queue.enqueueReadBuffer(buffers[argument], CL_TRUE, 0, floats.size() * sizeof(float), floats.data());
}

} // namespace gpgpu
