// Finding the machine's OpenCL devices, and picking one.
#pragma once

#include "compute/OpenCL.h"

#include <cstdint>
#include <string>
#include <vector>

namespace gpgpu {

struct Device {
    cl::Device handle;
    int index = 0; ///< counts through all platforms
    std::string name;
    std::string platform;
    std::string version;
    std::string type;          ///< "GPU", "CPU" or "accelerator"
    bool sharesMemory = false; ///< with the host: a CPU, or an integrated GPU
    unsigned computeUnits = 0;
    std::uint64_t memory = 0;
    std::uint64_t largestBuffer = 0;
    std::size_t largestGroup = 0;
    /// How many values a work-item should handle at once. A CPU needs explicit vectors to fill its SIMD registers; a
    /// GPU runs scalar work-items side by side, and gets 1.
    int lanes = 1;
    bool hasSimd = false;           ///< whether lanes are what the device asks for, and not just what it was given
    bool takesSquareGroups = false; ///< the handout's 16 x 16
    std::string obstacle;           ///< why no kernel of ours can run on it; empty if they can
};

struct Platform {
    std::string name;
    std::string version;
    std::vector<Device> devices; ///< may be empty
    std::string failure;         ///< why its devices could not be listed
};

std::vector<Platform> ListPlatforms();
/// With those that have an obstacle.
std::vector<Device> ListDevices();
std::vector<Device> UsableDevices();
/// A line for each device that has an obstacle, and for each driver that failed.
std::vector<std::string> PassedOver();

enum class Prefer {
    Speed, ///< a discrete GPU, else any GPU, else a CPU
    Cpu    ///< for a kernel that may never end, which on a GPU can freeze the desktop
};

/// `choice` is an index or part of a name. If it is empty, GPGPU_DEVICE decides, and without that `prefer`. `lanes`
/// other than 0 overrides the device's own. Throws DeviceError, with the reason, rather than give a device with an
/// obstacle.
Device PickDevice(std::string choice, int lanes = 0, Prefer prefer = Prefer::Speed);

/// Throws, saying how many `items` would fit, unless a buffer of `count` of them and `copies` such buffers fit.
void CheckFits(const Device& device, std::uint64_t count, std::size_t itemBytes, int copies, const char* items);

} // namespace gpgpu
