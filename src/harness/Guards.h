// A zone of known words after each buffer, which shows whether a kernel has written past the end.
#pragma once

#include "compute/OpenCL.h"

#include <string>
#include <vector>

namespace gpgpu {

struct Overrun {
    std::string buffer;
    std::size_t bytes; ///< from the buffer's end to that of the last word written
};

class Guards {
public:
    /// It replaces any earlier one of its name, unless that is empty.
    cl::Buffer Allocate(const cl::Context& context, const cl::CommandQueue& queue, const std::string& name,
                        std::size_t bytes, std::size_t zoneWords);
    void Name(cl_mem buffer, const std::string& name);
    std::vector<Overrun> FindOverruns(const cl::CommandQueue& queue) const;

private:
    struct Guard {
        std::string name;
        cl::Buffer buffer;
        std::size_t offset;
        std::size_t words;
    };

    std::vector<Guard> guards;
};

} // namespace gpgpu
