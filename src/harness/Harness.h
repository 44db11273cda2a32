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

class Harness : public Workbench {
public:
    /// All that `gpgpu KERNEL.cl` does after Open(): compute, report, save, and show the window.
    void Run(const CommonOptions& options);

    virtual void DeclareFlags(Flags& flags) = 0;
    /// Creates the kernel objects and the buffers. Called again after every rebuild.
    virtual void Setup() = 0;
    /// The whole computation, from the host's inputs to the host's results.
    virtual Timings Compute() = 0;

    /// Throws WrongResult if the latest result cannot be right.
    void Check();
    /// The name of a buffer that a kernel has written past the end of, if any.
    std::optional<std::string> FindOverrun() const { return guards.FindOverrun(queue); }
    /// Whether the adapted kernel takes this argument.
    bool Declares(const std::string& argument) const { return adapter.kernel.Declares(argument); }

    std::uint64_t seed = 0;
    bool guardBuffers = true; ///< off under a tool that checks accesses itself, from which guards would hide them

protected:
    /// Throws WrongResult if the result cannot be right.
    virtual void Verify() const = 0;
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
    /// Readies `lesson` and `adapter` for `kernel`, and forgets the guard zones so far. `offers` are in the order in
    /// which the lesson sets them.
    void Adapt(lab::GpuApplication& lesson, NamedKernel kernel, std::vector<Offer> offers, Adapter::Launcher launch);

    Adapter adapter;
    Timings timings;            ///< of the latest result
    bool saveOnExit = false;    ///< for a lab whose result is whatever the window ends on
    bool saveOnRebuild = false; ///< for one whose files should show what the kernel does now

private:
    std::string Advice() const;
    void RunAndShow(CommonOptions options);
    bool SaveUnlessFlat(const std::string& path) const;
    void SaveAll(const std::vector<std::string>& paths);
    void ShowFrames(Window& window, const std::vector<std::string>& outputs);
    void Reload();

    Guards guards;
    std::vector<std::string> namedOutputs;
    std::vector<std::string> written; ///< of the outputs
};

} // namespace gpgpu
