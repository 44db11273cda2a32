#include "commands/Commands.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "cli/Flags.h"
#include "cli/Json.h"
#include "compute/Devices.h"

#include <fmt/format.h>

#include <string>

namespace gpgpu {

int DevicesCommand(const Arguments& arguments) {
    Flags flags("gpgpu devices", "List the OpenCL platforms and their devices.",
                "Examples:\n  gpgpu devices\n  gpgpu devices --json");
    bool json = false;
    flags.Switch("--json", "Print a JSON list of the devices", json);
    if (!flags.Parse(arguments))
        return Done;
    if (json)
        ReserveStandardOutput();

    Json::List list;
    for (const Platform& platform : ListPlatforms()) {
        Say(fmt::format("{} ({}){}", platform.name, platform.version,
                        !platform.failure.empty()  ? ": " + platform.failure
                        : platform.devices.empty() ? ": no devices"
                                                   : ""));
        for (const Device& device : platform.devices) {
            Say(fmt::format(
                "  {}: {}\n     {}, {}\n     {} compute units, {} of memory, work-groups of up to {}, {} lanes",
                device.index, device.name, device.type, device.version, device.computeUnits,
                DescribeBytes(static_cast<double>(device.memory)), device.largestGroup, device.lanes));
            if (!device.obstacle.empty())
                Say("     Cannot be used: " + device.obstacle);
            list.push_back(Json::Object({{"index", device.index},
                                         {"name", device.name},
                                         {"platform", device.platform},
                                         {"type", device.type},
                                         {"version", device.version},
                                         {"compute_units", device.computeUnits},
                                         {"memory_bytes", device.memory},
                                         {"max_work_group_size", device.largestGroup},
                                         {"lanes", device.lanes},
                                         {"usable", device.obstacle.empty()},
                                         {"reason", device.obstacle.empty() ? Json() : device.obstacle}}));
        }
    }
    if (json)
        Json(list).Print();
    Say(fmt::format("The default is device {}; --device or GPGPU_DEVICE picks another.", PickDevice("").index));
    return Done;
}

} // namespace gpgpu
