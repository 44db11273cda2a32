#include "commands/Commands.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "check/Installation.h"
#include "cli/Console.h"
#include "cli/Flags.h"
#include "labs/Labs.h"
#include "tutor/Handout.h"

#include <gpgpu/Error.h>

#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

namespace {

/// The folder of this gpgpu's CMake package, as it stands between quotes.
std::string PackageForCMake() {
    std::string folder;
    for (const char letter : Installation::Find().package.generic_string())
        folder.append(std::string_view("\\\"$;").find(letter) != std::string_view::npos ? 1 : 0, '\\')
            .push_back(letter);
    return folder;
}

} // namespace

int NewCommand(const Arguments& arguments) {
    Flags flags("gpgpu new",
                "Write starter kernels and a short guide: those of the three labs, unless a flag asks for others.\n"
                "A file that is already there is left as it is.",
                "Examples:\n  gpgpu new my-lab --all\n  gpgpu new my-lab --exercise scan\n  gpgpu new my-lab --host\n"
                "  gpgpu new for-students --course my-course");
    std::string typed;
    std::vector<std::string> names;
    LabChoice choice;

    bool all = false;
    bool host = false;
    flags.Positional("DIR", "The folder, which is created if need be", typed);
    flags.Switch("--all", "The whole course, with its lessons", all);
    flags.Value("--exercise", "NAME", "One exercise, with its lesson; may be repeated",
                [&](const std::string& name) { names.push_back(name); });
    choice.DeclareCourse(flags);
    flags.Switch("--host", "Also the host code: a CMake project with a worked example, and two classes with gaps",
                 host);
    if (!flags.Parse(arguments))
        return Done;
    if (typed.empty())
        throw InputError("name a folder for the starter kernels, as in `gpgpu new my-lab`");
    if (all && !names.empty())
        throw InputError("give --all for the whole course, or --exercise for some of it, and not both");

    const Path folder = typed;
    const bool isCourse = all || !names.empty() || !choice.course.empty();
    if (isCourse) {
        const course::Syllabus syllabus =
            choice.course.empty() ? course::Syllabus::Shipped() : course::Syllabus::Read(choice.course);
        HandOut(syllabus, syllabus.Select(names), folder);
    }
    for (const ShippedFile& file : ShippedFiles()) {
        const bool isHost = file.path.starts_with("starters/") || file.path.starts_with("src/labs/");
        if (isHost ? !host : !file.path.starts_with("kernels/exercises/") || (isCourse && !host))
            continue;
        const Path path = folder / Path(file.path).filename();
        if (WriteIfNew(path, isHost ? ReplaceAll(std::string(file.text), "@PACKAGE@", PackageForCMake())
                                    : std::string(file.text)))
            Say("Wrote " + path.string());
        else if (isHost || !isCourse)
            Say("Kept " + path.string() + ", which already exists");
    }
    Say("Start with " + (folder / "README.md").string() +
        (host ? ", and go on to " + (folder / "HOST.md").string() : ""));
    return Done;
}

} // namespace gpgpu
