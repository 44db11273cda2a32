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

std::string ObstacleOf(const Device& device) {
    if (device.handle.getInfo<CL_DEVICE_AVAILABLE>() == CL_FALSE)
        return "its driver says that it is not available";
    if (device.handle.getInfo<CL_DEVICE_COMPILER_AVAILABLE>() == CL_FALSE)
        return "its driver has no compiler";
    // "OpenCL C 1.1 ", and then the vendor's words. OpenCL 1.0 cannot be asked.
    const std::string language = device.version.starts_with("OpenCL 1.0")
                                     ? "OpenCL C 1.0"
                                     : device.handle.getInfo<CL_DEVICE_OPENCL_C_VERSION>().substr(0, 12);
    if (language != "OpenCL C 1.0" && language != "OpenCL C 1.1")
        return "";
    return fmt::format("it has only {}, and gpgpu needs 1.2{}", language,
                       device.platform == "Clover" ? "; Mesa's newer driver, rusticl, may run it if you set "
                                                     "RUSTICL_ENABLE=radeonsi (for an AMD card)"
                                                   : "");
}

void Inspect(Device& device) {
    const cl::Device& handle = device.handle;
    device.name = Trim(handle.getInfo<CL_DEVICE_NAME>());
    device.version = Trim(handle.getInfo<CL_DEVICE_VERSION>());
    const cl_device_type type = handle.getInfo<CL_DEVICE_TYPE>();
    device.type = (type & CL_DEVICE_TYPE_GPU) != 0 ? "GPU" : (type & CL_DEVICE_TYPE_CPU) != 0 ? "CPU" : "accelerator";
    device.computeUnits = handle.getInfo<CL_DEVICE_MAX_COMPUTE_UNITS>();
    device.memory = handle.getInfo<CL_DEVICE_GLOBAL_MEM_SIZE>();
    device.largestBuffer = handle.getInfo<CL_DEVICE_MAX_MEM_ALLOC_SIZE>();
    device.largestGroup = handle.getInfo<CL_DEVICE_MAX_WORK_GROUP_SIZE>();
    device.takesSquareGroups =
        device.largestGroup >= 256 && handle.getInfo<CL_DEVICE_MAX_WORK_ITEM_SIZES>().at(1) >= 16;
    device.obstacle = ObstacleOf(device);
    if (!device.obstacle.empty())
        return; // the rest may be newer than it is
    device.sharesMemory = handle.getInfo<CL_DEVICE_HOST_UNIFIED_MEMORY>() == CL_TRUE;
    const unsigned width = handle.getInfo<CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT>();
    device.hasSimd = device.type == "CPU" && width >= 4;
    if (device.hasSimd)
        device.lanes = static_cast<int>(std::bit_floor(std::min(width, 16U)));
}

/// One driver's failure, or one device's, must not hide the others.
Platform Inspect(const cl::Platform& handle, int firstIndex) {
    Platform platform{"an OpenCL driver"};
    std::vector<cl::Device> handles;
    try {
        platform.name = handle.getInfo<CL_PLATFORM_NAME>();
        platform.version = Trim(handle.getInfo<CL_PLATFORM_VERSION>());
        handle.getDevices(CL_DEVICE_TYPE_ALL, &handles);
    } catch (const cl::Error& error) {
        if (error.err() != CL_DEVICE_NOT_FOUND)
            platform.failure = Describe(error);
    }
    for (const cl::Device& found : handles) {
        Device& device = platform.devices.emplace_back(Device{found, firstIndex++, "unnamed", platform.name});
        try {
            Inspect(device);
        } catch (const cl::Error& error) {
            device.obstacle = Describe(error);
        }
    }
    return platform;
}

std::vector<Device> DevicesOf(const std::vector<Platform>& platforms) {
    std::vector<Device> devices;
    for (const Platform& platform : platforms)
        devices.insert(devices.end(), platform.devices.begin(), platform.devices.end());
    return devices;
}

std::string Label(const Device& device) {
    return fmt::format("{}: {} ({})", device.index, device.name, device.platform);
}

std::vector<std::string> Obstacles(const std::vector<Platform>& platforms) {
    std::vector<std::string> lines;
    for (const Platform& platform : platforms) {
        if (!platform.failure.empty())
            lines.push_back(platform.name + ": " + platform.failure);
        for (const Device& device : platform.devices)
            if (!device.obstacle.empty())
                lines.push_back("device " + Label(device) + ": " + device.obstacle);
    }
    return lines;
}

int Rank(const Device& device, Prefer prefer) {
    if (!device.obstacle.empty())
        return 0;
    const int speed = device.type == "GPU" ? (device.sharesMemory ? 3 : 4) : (device.lanes > 1 ? 2 : 1);
    return speed + (prefer == Prefer::Cpu && device.type == "CPU" && device.takesSquareGroups ? 4 : 0);
}

/// The first match that can be used: one card may have an old driver and a new one.
Device FindDevice(const std::vector<Device>& devices, const std::string& choice) {
    const auto index = ParseInteger(choice);
    const Device* unusable = nullptr;
    std::string listing;
    for (const Device& device : devices) {
        // "PoCL" is in the version only, and "GPU" in the type. A small number is an index; 4060 is part of a name.
        const std::string words = Lower(Join({device.platform, device.name, device.version, device.type}, " "));
        const bool matches =
            index && *index < 100 ? *index == device.index : words.find(Lower(choice)) != std::string::npos;
        if (matches && device.obstacle.empty())
            return device;
        if (matches)
            unusable = &device;
        if (device.obstacle.empty())
            listing += "\n  " + Label(device);
    }
    if (unusable != nullptr)
        throw DeviceError(fmt::format("cannot use device {}: {}\nChoose one of these:{}", Label(*unusable),
                                      unusable->obstacle, listing));
    throw DeviceError(
        fmt::format("no device matches '{}'; give the index or part of the name of one of these:{}", choice, listing));
}

} // namespace

std::vector<Platform> ListPlatforms() {
    std::vector<cl::Platform> handles;
    try {
        cl::Platform::get(&handles);
    } catch (const cl::Error& error) {
        if (error.err() != CL_PLATFORM_NOT_FOUND_KHR) // which is a loader with no driver behind it
            return {{.name = "the OpenCL loader", .failure = Describe(error)}};
    }
    std::vector<Platform> platforms;
    int index = 0;
    for (const cl::Platform& handle : handles)
        index += static_cast<int>(platforms.emplace_back(Inspect(handle, index)).devices.size());
    return platforms;
}

std::vector<Device> ListDevices() {
    return DevicesOf(ListPlatforms());
}

std::vector<Device> UsableDevices() {
    std::vector<Device> devices = ListDevices();
    std::erase_if(devices, [](const Device& device) { return !device.obstacle.empty(); });
    return devices;
}

std::vector<std::string> PassedOver() {
    return Obstacles(ListPlatforms());
}

Device PickDevice(std::string choice, int lanes, Prefer prefer) {
    if (lanes != 0 && lanes != 1 && lanes != 4 && lanes != 8 && lanes != 16)
        throw InputError(fmt::format("a work-item can have 1, 4, 8 or 16 lanes, not {}", lanes));
    if (const char* variable = std::getenv("GPGPU_DEVICE"); choice.empty() && variable != nullptr)
        choice = variable;
    const std::vector<Platform> platforms = ListPlatforms();
    const std::vector<Device> devices = DevicesOf(platforms);
    const auto best = std::max_element(devices.begin(), devices.end(), [&](const Device& a, const Device& b) {
        return Rank(a, prefer) < Rank(b, prefer);
    });
    if (best == devices.end() || !best->obstacle.empty()) {
        const std::string reasons = Join(Obstacles(platforms), "\n  ");
        throw DeviceError(
            (reasons.empty() ? "no OpenCL device was found. " : "no OpenCL device can be used:\n  " + reasons + "\n") +
            driverAdvice);
    }
    Device device = choice.empty() ? *best : FindDevice(devices, choice);
    if (lanes != 0)
        device.lanes = lanes;
    return device;
}

void CheckFits(const Device& device, std::uint64_t count, std::size_t itemBytes, int copies, const char* items) {
    const std::uint64_t room = std::min(device.largestBuffer, device.memory / static_cast<std::uint64_t>(copies));
    const std::uint64_t most = room / 16 * 15 / itemBytes; // the driver and the small buffers need some too
    if (count > most)
        throw InputError(
            fmt::format("{} {} do not fit in the memory of {}; at most {} would", count, items, device.name, most));
}

} // namespace gpgpu
