#include "warp/plugin/OpenGroups.h"

#include "warp/Launches.h"
#include "warp/plugin/Oclgrind.h"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <set>
#include <utility>

namespace gpgpu::warp {
namespace {

std::mutex choicesMutex;
std::set<std::pair<Sizes, Sizes>> choices;

std::array<std::size_t, 3> GroupFor(cl_kernel kernel, cl_uint dimensions, const std::size_t* global) {
    std::array<std::size_t, 3> required{};
    const auto ask =
        reinterpret_cast<decltype(&clGetKernelWorkGroupInfo)>(dlsym(RTLD_NEXT, "clGetKernelWorkGroupInfo"));
    ask(kernel, nullptr, CL_KERNEL_COMPILE_WORK_GROUP_SIZE, sizeof required, required.data(), nullptr);
    if (required[0] != 0)
        return required;
    Sizes globalSize = {1, 1, 1};
    std::copy_n(global, dimensions, globalSize.begin());
    const Sizes group = ChooseGroup(globalSize);
    const std::lock_guard lock(choicesMutex);
    choices.emplace(globalSize, group);
    return {group[0], group[1], group[2]};
}

} // namespace

bool WasGroupChosen(const Sizes& globalSize, const Sizes& groupSize) {
    const std::lock_guard lock(choicesMutex);
    return choices.contains({globalSize, groupSize});
}

} // namespace gpgpu::warp

extern "C" __attribute__((visibility("default"))) cl_int
clEnqueueNDRangeKernel(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions, const size_t* offset,
                       const size_t* global, const size_t* local, cl_uint waitCount, const cl_event* waitList,
                       cl_event* event) {
    std::array<size_t, 3> chosen{};
    if (local == nullptr && kernel != nullptr && global != nullptr && dimensions >= 1 && dimensions <= 3) {
        chosen = gpgpu::warp::GroupFor(kernel, dimensions, global);
        local = chosen.data();
    }
    const auto next = reinterpret_cast<decltype(&clEnqueueNDRangeKernel)>(dlsym(RTLD_NEXT, "clEnqueueNDRangeKernel"));
    return next(queue, kernel, dimensions, offset, global, local, waitCount, waitList, event);
}
