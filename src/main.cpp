// Picks the subcommand.
#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "commands/Commands.h"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

int Dispatch(const Arguments& arguments) {
    const std::map<std::string, int (*)(const Arguments&)> commands = {
        {"devices", DevicesCommand},     {"new", NewCommand},     {"check", CheckCommand}, {"bench", BenchCommand},
        {"noise", NoiseCommand},         {"trace", TraceCommand}, {"mark", MarkCommand},   {"profile", ProfileCommand},
        {"exercises", ExercisesCommand}, {"hint", HintCommand},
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

} // namespace
} // namespace gpgpu

int main(int argc, char** argv) {
    return gpgpu::RunMain(argc, argv, gpgpu::Dispatch);
}
