// What `gpgpu KERNEL.cl` puts around a lab's host code, once for all labs: adapting it to the kernel, guard zones,
// timing, the report, the files, and the window with its rebuilds.
#pragma once

#include "cli/Json.h"
#include "harness/Adapter.h"
#include "harness/Guards.h"
#include "host/Exit.h"
#include "host/Workbench.h"
#include "view/Window.h"

#include <cstdint>

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

/// In milliseconds.
struct Timings {
    double upload = 0;
    double kernel = 0;
    double download = 0;
};

/// A CPU runs a group's work-items one after another, from barrier to barrier. With this prologue, it runs them from
/// the last to the first, which changes nothing for a kernel that has no race.
inline constexpr const char* reversedOrder = R"(
size_t gpgpu_local_id(uint axis) { return get_local_size(axis) - 1 - get_local_id(axis); }
size_t gpgpu_global_id(uint axis) { return get_global_id(axis) - get_local_id(axis) + gpgpu_local_id(axis); }
#undef get_local_id
#undef get_global_id
#define get_local_id gpgpu_local_id
#define get_global_id gpgpu_global_id
)";

class Harness : public Workbench {
public:
    /// All that `gpgpu KERNEL.cl` does after Open(): compute, report, save, and show the window.
    void Run(const CommonOptions& options);

    virtual void DeclareFlags(Flags& flags) = 0;
    /// Creates the kernel objects and the buffers. Called again after every rebuild.
    virtual void Setup() = 0;
    /// Setup() for `gpgpu profile`: at a size that a simulator runs in a second or two, unless `flags` gave one.
    virtual void SetupSmall(const Flags& /*flags*/) { Setup(); }
    /// The whole computation, from the host's inputs to the host's results.
    virtual Timings Compute() = 0;

    /// Throws WrongResult if the latest result cannot be right.
    void Check();
    /// The name of a buffer that a kernel has written past the end of, if any.
    std::optional<std::string> FindOverrun() const;
    std::vector<Overrun> FindOverruns() const { return guards.FindOverruns(queue); }

    /// The things that a stranger's kernel may take from this lab, and the names that it may have for them. They
    /// outlive the lab.
    virtual const Vocabulary& Roles() const;
    /// After Setup(). It has no slots in a lab that binds its kernel by itself.
    const BoundKernel& Kernel() const { return adapter.kernel; }
    bool Declares(const std::string& role) const { return adapter.kernel.Declares(role); }
    /// From the next Setup() on, the kernel has `prologue` before its text. Returns the program so far.
    cl::Program SwapPrologue(const std::string& prologue);
    void SwapBack(const cl::Program& earlier) { program = earlier; }

    Binds binds;
    std::uint64_t seed = 0;
    bool guardBuffers = true; ///< off under a tool that checks accesses itself, from which guards would hide them
    std::size_t guardWords = 16384;
    Path differenceFile; ///< where a check may leave a picture of what is wrong

protected:
    /// Throws WrongResult if the result cannot be right.
    virtual void Verify() const = 0;
    /// What is wrong with a result that is shown and saved all the same; empty if nothing is.
    virtual std::string Flaw() const { return ""; }
    /// Prints the result, and adds it to `report`.
    virtual void Summarize(Json& report) const = 0;
    /// The extensions that Save() takes.
    virtual std::vector<std::string> Formats() const = 0;
    virtual void Save(const std::string& path) const = 0;
    /// Where `S` saves to if -o named no PNG.
    virtual std::string PictureName() const = 0;
    /// Whether the picture would be of one colour. It then replaces no file but one that the user named.
    virtual bool IsFlat() const { return false; }
    /// Hands the latest result to the window.
    virtual void Show(Window& window) const = 0;
    /// Once in every frame: sliders, keys and animation. Returns whether there is a new result.
    virtual bool Update(Window& /*window*/) { return false; }
    /// Brings the result up to date with a rebuilt kernel.
    virtual void Refresh();

    /// Lets a lab adjust to whether a window will open.
    virtual void Plan(CommonOptions& /*options*/, bool /*inWindow*/) {}

    /// A device buffer, followed by a guard zone that FindOverrun() inspects. It replaces any earlier one of its name.
    cl::Buffer Allocate(const std::string& name, std::size_t bytes);
    /// Readies `lesson` and `adapter` for the entry kernel, and forgets the guard zones so far. `offers` are in the
    /// order in which the lesson sets them. Returns whether the kernel is a new one.
    bool Adapt(lab::GpuApplication& lesson, std::vector<Offer> offers, Adapter::Launcher launch);
    /// Gives roles to those of the kernel's open slots whose effect shows in a trial run.
    virtual void TryRoles(BoundKernel& /*kernel*/) {}
    void BlameCrashesOnKernel() const;
    /// Says that `flag` has no effect, unless the kernel `heeds` it.
    void NoteIfIgnored(const std::string& flag, bool heeds, const std::string& reason) const;

    Adapter adapter;
    Timings timings;            ///< of the latest result
    bool saveOnExit = false;    ///< for a lab whose result is whatever the window ends on
    bool saveOnRebuild = false; ///< for one whose files should show what the kernel does now

private:
    void Bind();
    void ReportWarnings() const;
    std::string Advice() const;
    void RunAndShow(CommonOptions options);
    bool SaveUnlessFlat(const std::string& path) const;
    void SaveAll(const std::vector<std::string>& paths);
    void ShowFrames(Window& window, const std::vector<std::string>& outputs);
    void Reload();

    Guards guards;
    cl::Program boundProgram; ///< that the adapter's kernel is from
    std::vector<std::string> namedOutputs;
    std::vector<std::string> written; ///< of the outputs
};

} // namespace gpgpu
