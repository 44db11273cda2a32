#include "commands/LabSetup.h"

#include "cli/Console.h"

#include <utility>
#include <vector>

namespace gpgpu {

void LabSetup::Declare(Flags& flags) {
    choice.Declare(flags);
    for (const Lab& lab : Labs()) {
        flags.Group(HeadingOf(lab.name));
        (applications[lab.name] = lab.create())->DeclareFlags(flags);
    }
}

Harness& LabSetup::Choose(const KernelSource& source, const Flags& flags, const std::string& path) {
    Harness& application = *applications[choice.Settle(source).name];
    for (const Lab& lab : Labs())
        RefuseFlagsOf(flags, lab.name, path, choice.lab);
    return application;
}

void LabSetup::Open(Harness& application, const Device& device, KernelSource source) const {
    if (choice.guessed)
        Note("the kernel `" + choice.entry + "` is taken for that of the " + choice.lab + " lab; --lab names another");
    application.binds = choice.binds;
    application.Open(device, std::move(source), choice.entry);
}

void LabSetup::RefuseAll(const Flags& flags, const std::string& reason) const {
    std::vector<std::string> names = {"--lab", "--entry", "--bind"};
    for (const auto& [lab, application] : applications)
        for (const std::string& name : flags.GivenIn(HeadingOf(lab)))
            names.push_back(name);
    for (const std::string& name : names)
        if (flags.Given(name))
            throw InputError(std::string(name).append(" ").append(reason));
}

} // namespace gpgpu
