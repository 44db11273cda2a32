// Picks the subcommand, and turns errors into messages and exit statuses.
#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "commands/Commands.h"
#include "files/AtomicFile.h"
#include "labs/GpuApplication.h"
#include "platform/Platform.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <map>
#include <new>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

int Dispatch(const Arguments& arguments) {
    const std::map<std::string, int (*)(const Arguments&)> commands = {
        {"devices", DevicesCommand}, {"new", NewCommand},     {"check", CheckCommand},
        {"bench", BenchCommand},     {"noise", NoiseCommand},
    };
    for (const std::string& argument : arguments)
        if (argument.find('(') == std::string::npos || IsFile(argument)) // a recipe's text has lines of its own
            KeepOnOneLine(argument);
    const std::string first = arguments.empty() ? "" : arguments.front();
    if (const auto command = commands.find(first); command != commands.end())
        return command->second({arguments.begin() + 1, arguments.end()});
    if (first == "help")
        return arguments.size() > 1 ? Dispatch({arguments[1], "--help"}) : LabCommand({"--help"});
    if (first == "--version") {
        Say("gpgpu " GPGPU_VERSION);
        return Done;
    }
    if (!first.empty() && std::all_of(first.begin(), first.end(), IsWordCharacter) && !IsFile(first)) {
        std::vector<std::string> names;
        names.reserve(commands.size());
        for (const auto& command : commands)
            names.push_back(command.first);
        throw InputError("'" + first + "' is neither a kernel file nor one of the commands " + Join(names) +
                         DidYouMean(first, names));
    }
    return LabCommand(arguments);
}

/// Says what the exception in flight means, and ends the program. It leaves the drivers as they are: one that has
/// failed, or is still at work on a kernel, may crash or hang in closing.
[[noreturn]] void Fail() {
    ExitStatus status = Failed;
    try {
        if (std::current_exception())
            throw;
    } catch (const WrongResult& error) {
        Complain(error.what());
        status = Wrong;
    } catch (const InputError& error) {
        Complain(error.what());
        status = BadInput;
    } catch (const cl::Error& error) {
        Complain(Describe(error));
    } catch (const std::bad_alloc&) {
        Complain("this machine is out of memory; ask for a smaller size");
    } catch (const std::exception& error) {
        Complain(error.what());
    } catch (...) {
        Complain("a driver failed, and gave no reason; try another device from `gpgpu devices`");
    }
    AtomicFile::AbandonAll();
    std::fflush(stdout);
    std::_Exit(status);
}

} // namespace
} // namespace gpgpu

int main(int argc, char** argv) {
    using namespace gpgpu;
    std::set_terminate(Fail); // the OpenCL bindings also throw from functions that promise not to
    try {
        const Arguments arguments = platform::Start(argc, argv, AtomicFile::AbandonAll);
        platform::ExplainCrashes(
            "error: gpgpu or one of the drivers crashed; try another --device, or a newer driver\n", Failed);
        return Dispatch(arguments);
    } catch (...) {
        Fail();
    }
}
