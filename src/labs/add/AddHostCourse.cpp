// The vector addition is the worked example, so its class is only asked to run cleanly.
#include "labs/add/AddLab.h"

namespace gpgpu {

HostCourse AddHostCourse(HostBench& bench) {
    const auto checkLaunch = [&bench] {
        const HostRun& run = bench.Try();
        if (run.Last(Event::Launched) == nullptr)
            run.Missing("the kernel is not launched", "It needs one work-item for each element.");
        if (run.Last(Event::Downloads) == nullptr)
            run.Missing("nothing is read back", "The sums are in the device's memory until then.");
        return Verdict{Verdict::Passed, "the kernel is launched, and a result is read back"};
    };
    return {AddLab::Offers(),
            {{"count", "get_global_size(0)"}},
            {{"arguments",
              {"clCreateKernel", "clSetKernelArg"},
              [&bench] { return CheckArguments(bench, bench.DryRun()); }},
             {"launch", {"clEnqueueNDRangeKernel"}, checkLaunch}}};
}

} // namespace gpgpu
