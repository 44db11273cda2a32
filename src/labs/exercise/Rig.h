// One case of an exercise on a device: its buffers, and the launches that its exercise.toml describes.
#pragma once

#include "compute/Devices.h"
#include "course/Arrays.h"
#include "harness/Guards.h"
#include "harness/Roles.h"

#include <map>
#include <string>
#include <vector>

namespace gpgpu {

class Rig {
public:
    /// `exercise` must outlive it. With 0 `guardWords` the buffers have no guard zones.
    Rig(const course::Exercise& exercise, course::Case chosen, Device device, cl::CommandQueue queue,
        std::size_t guardWords);

    /// These give Launch() an answer's kernels, or one that a single work-item runs. They throw InputError if a kernel
    /// is missing, or if one of its arguments is not the exercise's.
    void UseAnswer(const cl::Program& program, const Binds& binds = {});
    void UseAlone(const cl::Program& program, const std::string& kernel);

    /// New buffers, with new guard zones.
    void Allocate();
    /// Puts every array back to its start.
    void Upload();
    /// Waits for the end.
    void Launch();
    /// All three, and then the results.
    course::Results Run();
    /// Makes what the buffers hold now their start.
    void KeepAsStart();

    std::vector<char> Download(const std::string& array) const;
    std::vector<double> Read(const std::string& array) const { return Decoded(array, Download(array)); }
    std::vector<double> StartOf(const std::string& array) const { return Decoded(array, start.at(array)); }
    course::Results Results() const;

    course::Case chosen; ///< its numbers may be changed between launches

private:
    struct Step {
        cl::Kernel kernel;
        std::vector<std::string> arguments; ///< by the exercise's names
        std::vector<std::size_t> items;
        std::vector<std::size_t> group;
    };

    Step StepFor(const cl::Program& program, const std::string& name, const Binds& binds) const;
    void SetArguments(Step& step, cl_int pass) const;
    void Enqueue(const Step& step) const;
    std::vector<double> Decoded(const std::string& array, const std::vector<char>& bytes) const;

    const course::Exercise* exercise;
    Device device;
    cl::CommandQueue queue;
    std::size_t guardWords;
    std::map<std::string, std::vector<char>> start;
    std::map<std::string, cl::Buffer> buffers;
    Guards guards;
    std::vector<Step> steps;
    bool isAlone = false;
};

} // namespace gpgpu
