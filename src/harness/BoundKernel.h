// A kernel whose arguments have their roles. It takes the lab's values, and passes each in the form that it is
// declared.
#pragma once

#include "harness/Roles.h"

#include <array>
#include <map>
#include <string>
#include <vector>

namespace gpgpu {

class BoundKernel : public cl::Kernel {
public:
    BoundKernel() = default;
    /// `vocabulary` must outlive it.
    BoundKernel(const cl::Kernel& kernel, const cl::CommandQueue& queue, std::vector<Slot> slots,
                const Vocabulary& vocabulary);

    bool Declares(const std::string& role) const { return FindRole(slots, role) != nullptr; }
    const std::string& TypeOf(const std::string& role) const;
    /// What reqd_work_group_size asks for, or zeros.
    std::array<std::size_t, 3> RequiredGroup() const;

    // These do nothing if the kernel has no use for that role.
    void Set(const std::string& role, const cl::Buffer& buffer);
    void Set(const std::string& role, Numbers numbers);
    /// Hands the numbers over, and local memory for groups of up to `groupItems`. It comes before a launch.
    void Commit(std::size_t groupItems);

    /// One launch on buffers of its own. `contents` has them by argument, as they are before and after.
    using Contents = std::map<cl_uint, std::vector<float>>;
    void Try(Contents& contents, const cl::NDRange& items, const cl::NDRange& group);

    std::vector<Slot> slots;

private:
    Numbers ValueOf(const Slot& slot) const;

    cl::CommandQueue queue;
    const Vocabulary* vocabulary = nullptr;
    RoleValues values;
    std::map<cl_uint, std::vector<char>> committed; ///< by argument
    std::map<cl_uint, cl::Buffer> numberBuffers;
};

} // namespace gpgpu
