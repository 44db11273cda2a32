// The Khronos C++ bindings, held to OpenCL 1.2, with errors as exceptions.
#pragma once

#define CL_HPP_TARGET_OPENCL_VERSION 120
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#define CL_HPP_ENABLE_EXCEPTIONS
#include <CL/opencl.hpp>

#include <cstddef>
#include <string>

namespace gpgpu {

/// The error's name, what was being done, and the usual cure.
std::string Describe(const cl::Error& error);

/// Whether a wrong kernel is one way to get this error. A GPU reports a bad access as the failure of a later call, most
/// often with a code that a failing driver gives too. The context is of no more use after that.
bool KernelMayCause(const cl::Error& error);
/// Whether nothing but a kernel's bad access gives this error.
bool IsBadAccess(const cl::Error& error);

constexpr std::size_t DivideUp(std::size_t count, std::size_t size) {
    return (count + size - 1) / size;
}

/// OpenCL 1.2 wants a launch to be a whole number of work-groups.
constexpr std::size_t RoundUp(std::size_t count, std::size_t size) {
    return DivideUp(count, size) * size;
}

} // namespace gpgpu
