// Numbers as the bytes of whichever scalar type a kernel declares.
#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace gpgpu {

/// `scalar` is OpenCL's name for the type, such as "ushort".
void Encode(std::span<const double> numbers, const std::string& scalar, void* bytes);
void Decode(const void* bytes, const std::string& scalar, std::span<double> numbers);

} // namespace gpgpu
