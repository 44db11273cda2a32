// An open device with a kernel file built on it: what gpgpu's own labs and a student's program both start from.
#pragma once

#include "cli/CommonOptions.h"
#include "cli/FileWatcher.h"
#include "compute/Program.h"

#include <gpgpu/GpuApplication.h>

#include <functional>
#include <string>
#include <vector>

namespace gpgpu {

class Workbench {
public:
    virtual ~Workbench() = default;

    /// Builds `kernelSource` on `chosen`.
    void Open(const Device& chosen, KernelSource kernelSource, std::string entryPoint);
    /// Gives a host class the device, the context, the queue and the program.
    void Equip(lab::GpuApplication& application) const;
    /// Throws InputError if the program lacks it.
    cl::Kernel EntryKernel() const;
    const KernelSource& Source() const { return source; }
    /// Those of the compiler's that point at a real mistake; empty if there are none.
    std::string Warnings() const;

protected:
    virtual std::string BuildOptions() const { return ""; }
    /// What comes before every source.
    virtual std::string Prologue() const { return ""; }
    void Build();
    /// The source with more text around it.
    cl::Program BuildWith(const std::string& before, const std::string& after) const;

    /// Another source, in the same way.
    cl::Program BuildOther(const KernelSource& other) const;

    Device device;
    cl::Context context;
    cl::CommandQueue queue;
    cl::Program program;
    KernelSource source;
    std::string entry;
    FileWatcher watcher{std::vector<Path>()};
};

/// LoadKernel(), with a note if that is a shipped one.
KernelSource LoadKernelToRun(const std::string& path);
/// PickDevice(), with a list of what there is.
Device PickAndSay(const DeviceOptions& options);
/// Says which devices cannot be used, and why.
void NotePassedOver();

/// The heading in --help for one lab's flags.
std::string HeadingOf(const std::string& lab);
/// Throws InputError if a flag of `lab` was given, although the file at `path` is for `chosen`.
void RefuseFlagsOf(const Flags& flags, const std::string& lab, const std::string& path, const std::string& chosen);

/// A flat picture, as from unfinished work, replaces only a file that the user has `named`. Says so if it keeps one.
bool KeepsInsteadOfFlat(const std::string& path, const std::vector<std::string>& named,
                        const std::function<bool()>& isFlat);

} // namespace gpgpu
