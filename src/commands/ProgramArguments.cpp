#include "commands/ProgramArguments.h"

#include "base/Text.h"
#include "platform/Platform.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <filesystem>

namespace gpgpu {

void CheckStartable(const std::string& program) {
    namespace files = std::filesystem;
    if (platform::listSeparator == ';') // Windows looks in more places, and adds ".exe"
        return;
    const bool isPath = Path(program).has_parent_path();
    if (!isPath && !platform::FindProgram(program).empty())
        return;
    if (!IsFile(program))
        throw InputError(
            fmt::format("cannot start {}: there is no such {}", program, isPath ? "file" : "program on PATH"));
    if (!isPath)
        throw InputError(fmt::format(
            "{0} is not on PATH. For the one in this folder write ./{0}; a script may need its interpreter before it",
            program));
    if ((files::status(program).permissions() &
         (files::perms::owner_exec | files::perms::group_exec | files::perms::others_exec)) == files::perms::none)
        throw InputError(fmt::format(
            "cannot start {}: it is not executable; a script may need its interpreter, such as python3, before it",
            program));
}

std::string CommandLine(const std::vector<std::string>& command) {
    std::string line;
    for (const std::string& word : command)
        line += (line.empty() ? "" : " ") + platform::QuoteForShell(word);
    return line;
}

} // namespace gpgpu
