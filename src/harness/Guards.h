// A zone of known words after each buffer, which shows whether a kernel has written past the end.
#pragma once

#include "compute/OpenCL.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class Guards {
public:
    /// It replaces any earlier one of its name, unless that is empty.
    cl::Buffer Allocate(const cl::Context& context, const cl::CommandQueue& queue, const std::string& name,
                        std::size_t bytes);
    void Name(cl_mem buffer, const std::string& name);
    /// The name of a buffer that a kernel has written past the end of, if any.
    std::optional<std::string> FindOverrun(const cl::CommandQueue& queue) const;

private:
    struct Guard {
        std::string name;
        cl::Buffer buffer;
        std::size_t offset;
    };

    std::vector<Guard> guards;
};

} // namespace gpgpu
