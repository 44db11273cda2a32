// Has a real device run a launch of which the simulator only ran a sample, so that the program still gets its results.
#pragma once

#include "base/Path.h"
#include "warp/Record.h"
#include "warp/plugin/Oclgrind.h"

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gpgpu::warp {

class Handover {
public:
    /// Before the first work-group runs, since it keeps the buffers as they are now.
    explicit Handover(const oclgrind::KernelInvocation& invocation);

    enum Outcome { Done, Failed, Interrupted };
    Outcome Run(const Settings& settings, const Path& folder);
    /// Puts the results, if any, in the place of what the sample has written.
    void Deliver() const;

private:
    struct Copy {
        unsigned char* memory = nullptr;
        std::size_t size = 0;
        bool isWritable = false;
        std::string bytes; ///< if it is: first the input, and then the result
    };

    Job job;
    std::map<std::uint64_t, Copy> buffers;
    bool isPossible = true;
    bool hasResults = false;
};

} // namespace gpgpu::warp
