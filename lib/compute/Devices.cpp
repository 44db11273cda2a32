#include "compute/Devices.h"

#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace gpgpu {
namespace {

constexpr const char* driverAdvice =
#if defined(_WIN32)
    "Install the graphics driver from NVIDIA, AMD or Intel, or Intel's CPU Runtime for OpenCL";
#elif defined(GPGPU_APPLE_FRAMEWORK)
    "Apple's OpenCL may have none in a virtual machine, and cannot see other drivers. To use the CPU, run `brew "
    "install pocl` and build gpgpu again with -DOpenCL_LIBRARY=$(brew --prefix opencl-icd-loader)/lib/libOpenCL.dylib";
#elif defined(__APPLE__)
    "This build uses an OpenCL loader, which cannot see Apple's driver. To use the CPU, run `brew install pocl`";
#else
    "Install your GPU's OpenCL driver, or PoCL to use the CPU: `sudo apt install pocl-opencl-icd`";
#endif

Device Inspect(const cl::Device& handle, const std::string& platform, int index) {
    const cl_device_type type = handle.getInfo<CL_DEVICE_TYPE>();
    Device device;
    device.handle = handle;
    device.index = index;
    device.name = Trim(handle.getInfo<CL_DEVICE_NAME>());
    device.platform = platform;
    device.version = Trim(handle.getInfo<CL_DEVICE_VERSION>());
    device.type = (type & CL_DEVICE_TYPE_GPU) != 0 ? "GPU" : (type & CL_DEVICE_TYPE_CPU) != 0 ? "CPU" : "accelerator";
    device.sharesMemory = handle.getInfo<CL_DEVICE_HOST_UNIFIED_MEMORY>() == CL_TRUE;
    device.computeUnits = handle.getInfo<CL_DEVICE_MAX_COMPUTE_UNITS>();
    device.memory = handle.getInfo<CL_DEVICE_GLOBAL_MEM_SIZE>();
    device.largestBuffer = handle.getInfo<CL_DEVICE_MAX_MEM_ALLOC_SIZE>();
    device.largestGroup = handle.getInfo<CL_DEVICE_MAX_WORK_GROUP_SIZE>();
    const unsigned width = handle.getInfo<CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT>();
    device.hasSimd = device.type == "CPU" && width >= 4;
    if (device.hasSimd)
        device.lanes = static_cast<int>(std::bit_floor(std::min(width, 16U)));
    return device;
}

int Preference(const Device& device) {
    if (device.type == "GPU")
        return device.sharesMemory ? 3 : 4;
    return device.lanes > 1 ? 2 : 1;
}

const Device& FindDevice(const std::vector<Device>& devices, const std::string& choice) {
    if (choice.empty())
        return *std::max_element(devices.begin(), devices.end(),
                                 [](const Device& a, const Device& b) { return Preference(a) < Preference(b); });
    const auto index = ParseInteger(choice);
    std::string listing;
    for (const Device& device : devices) {
        // "PoCL" is in the version only, and "GPU" in the type. A small number is an index; 4060 is part of a name.
        const std::string words = Lower(Join({device.platform, device.name, device.version, device.type}, " "));
        if (index && *index < 100 ? *index == device.index : words.find(Lower(choice)) != std::string::npos)
            return device;
        listing += fmt::format("\n  {}: {} ({})", device.index, device.name, device.platform);
    }
    throw DeviceError(
        fmt::format("no device matches '{}'; give the index or part of the name of one of these:{}", choice, listing));
}

} // namespace

std::vector<Platform> ListPlatforms() {
    std::vector<cl::Platform> handles;
    try {
        cl::Platform::get(&handles);
    } catch (const cl::Error&) {
        return {}; // a loader with no driver behind it
    }
    std::vector<Platform> platforms;
    int index = 0;
    for (const cl::Platform& handle : handles) {
        Platform& platform = platforms.emplace_back();
        try {
            platform.name = handle.getInfo<CL_PLATFORM_NAME>();
            platform.version = Trim(handle.getInfo<CL_PLATFORM_VERSION>());
            std::vector<cl::Device> devices;
            handle.getDevices(CL_DEVICE_TYPE_ALL, &devices);
            for (const cl::Device& device : devices) {
                platform.devices.push_back(Inspect(device, platform.name, index));
                index++;
            }
        } catch (const cl::Error&) {
            continue; // a driver without its hardware must not hide the others
        }
    }
    return platforms;
}

std::vector<Device> ListDevices() {
    std::vector<Device> devices;
    for (const Platform& platform : ListPlatforms())
        devices.insert(devices.end(), platform.devices.begin(), platform.devices.end());
    return devices;
}

Device PickDevice(std::string choice, int lanes) {
    if (lanes != 0 && lanes != 1 && lanes != 4 && lanes != 8 && lanes != 16)
        throw InputError(fmt::format("a work-item can have 1, 4, 8 or 16 lanes, not {}", lanes));
    if (const char* variable = std::getenv("GPGPU_DEVICE"); choice.empty() && variable != nullptr)
        choice = variable;
    const std::vector<Device> devices = ListDevices();
    if (devices.empty())
        throw DeviceError(NoDeviceAdvice());
    Device device = FindDevice(devices, choice);
    if (lanes != 0)
        device.lanes = lanes;
    return device;
}

std::string NoDeviceAdvice() {
    return std::string("no OpenCL device was found. ") + driverAdvice;
}

void CheckFits(const Device& device, std::uint64_t count, std::size_t itemBytes, int copies, const char* items) {
    const std::uint64_t room = std::min(device.largestBuffer, device.memory / static_cast<std::uint64_t>(copies));
    const std::uint64_t most = room / 16 * 15 / itemBytes; // the driver and the small buffers need some too
    if (count > most)
        throw InputError(
            fmt::format("{} {} do not fit in the memory of {}; at most {} would", count, items, device.name, most));
}

} // namespace gpgpu
