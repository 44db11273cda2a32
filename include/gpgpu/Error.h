// Every failure that the library reports. Each message names the cause and, where there is one, the cure.
#pragma once

#include <stdexcept>

namespace gpgpu {

class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The caller can mend it: a wrong recipe, argument or file, or a kernel that does not compile.
class InputError : public Error {
public:
    using Error::Error;
};

/// There is no OpenCL device, or the device failed.
class DeviceError : public Error {
public:
    using Error::Error;
};

/// A file could not be written. Whatever was at that path before is untouched.
class WriteError : public Error {
public:
    using Error::Error;
};

} // namespace gpgpu
