// Picks the subcommand, and turns errors into messages and exit statuses.
#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "commands/Commands.h"
#include "files/AtomicFile.h"
#include "labs/GpuApplication.h"
#include "platform/Platform.h"

#include <algorithm>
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

int Fail(const std::string& message, ExitStatus status) {
    Complain(message);
    return status;
}

} // namespace
} // namespace gpgpu

int main(int argc, char** argv) {
    using namespace gpgpu;
    try {
        return Dispatch(platform::Start(argc, argv, AtomicFile::AbandonAll));
    } catch (const WrongResult& error) {
        return Fail(error.what(), Wrong);
    } catch (const InputError& error) {
        return Fail(error.what(), BadInput);
    } catch (const cl::Error& error) {
        return Fail(Describe(error), Failed);
    } catch (const std::bad_alloc&) {
        return Fail("this machine is out of memory; ask for a smaller size", Failed);
    } catch (const std::exception& error) {
        return Fail(error.what(), Failed);
    }
}
