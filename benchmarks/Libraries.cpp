// The course's last solutions against the libraries that do the same, on one device and the same inputs.
#include "Race.h"
#include "course/Comparison.h"
#include "labs/exercise/ExerciseLab.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_COMPUTE_MAX_CL_VERSION 102
#include <boost/compute/algorithm/exclusive_scan.hpp>
#include <boost/compute/algorithm/reduce.hpp>
#include <boost/compute/algorithm/sort.hpp>
#include <cblas.h>
#include <clblast_c.h>
#include <fmt/format.h>

#include <cstdio>
#include <exception>
#include <string>
#include <vector>

namespace {

using namespace gpgpu;
namespace compute = boost::compute;

constexpr int side = 1024;
constexpr int length = 1 << 24;

/// A solution, with its inputs on the device.
struct Ours {
    Ours(const Device& device, const std::string& name, const course::Values& sizes)
        : lab(course::Syllabus::Shipped().Need(name)), rig(Open(device, sizes)) {}

    Rig Open(const Device& device, const course::Values& sizes) {
        lab.Open(device, lab.exercise->Source(course::solutionFile), lab.exercise->Kernels().front());
        Rig opened = lab.RigFor(course::RunCase(*lab.exercise, device.lanes, 0, sizes));
        results = lab.ResultsOfAnswer(opened);
        opened.Allocate();
        opened.Upload();
        return opened;
    }

    template <typename T>
    std::vector<T> Input(const std::string& name) const {
        const std::vector<double> values = rig.StartOf(name);
        return {values.begin(), values.end()};
    }

    template <typename T>
    void Confirm(const std::vector<T>& theirs) const {
        const course::Results expected = {{{results.outputs.begin()->first, {theirs.begin(), theirs.end()}}}};
        if (const auto wrong = course::FirstWrong(*lab.exercise, rig.chosen, expected, results))
            throw WrongResult(lab.exercise->name + " differs from its peer: " + wrong->Describe());
    }

    ExerciseLab lab;
    course::Results results;
    Rig rig;
};

void PrintRow(const char* work, double ours, const std::string& peer, double theirs) {
    fmt::print("| {} | {:.1f} | {} | {:.1f} | {:.2f} |\n", work, ours, peer, theirs, theirs / ours);
}

void CompareProducts(const Device& device, compute::command_queue& queue) {
    Ours ours(device, "matmul-fast", {{"m", side}, {"n", side}, {"k", side}});
    const std::vector<float> a = ours.Input<float>("a");
    const std::vector<float> b = ours.Input<float>("b");
    std::vector<float> c(a.size());
    const compute::vector<float> onDeviceA(a.begin(), a.end(), queue);
    const compute::vector<float> onDeviceB(b.begin(), b.end(), queue);
    const compute::vector<float> onDeviceC(c.begin(), c.end(), queue);
    const std::vector<double> ms =
        Race({[&] { ours.rig.Launch(); },
              [&] {
                  CLBlastSgemm(CLBlastLayoutRowMajor, CLBlastTransposeNo, CLBlastTransposeNo, side, side, side, 1,
                               onDeviceA.get_buffer().get(), 0, side, onDeviceB.get_buffer().get(), 0, side, 0,
                               onDeviceC.get_buffer().get(), 0, side, &queue.get(), nullptr);
                  queue.finish();
              },
              [&] {
                  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, side, side, side, 1, a.data(), side, b.data(),
                              side, 0, c.data(), side);
              }});
    ours.Confirm(c);
    compute::copy(onDeviceC.begin(), onDeviceC.end(), c.begin(), queue);
    ours.Confirm(c);
    PrintRow("Matrix product, 1024³", ms[0], "CLBlast", ms[1]);
    PrintRow("Matrix product, 1024³", ms[0], fmt::format("OpenBLAS, {} kernels", openblas_get_corename()), ms[2]);
}

/// `theirs` goes from the first vector to the second, of which `count` elements are the result.
void CompareWithBoost(const Device& device, compute::command_queue& queue, const char* work, const std::string& name,
                      const std::string& input, std::size_t count, const auto& theirs) {
    Ours ours(device, name, {{"n", length}});
    const std::vector<cl_uint> start = ours.Input<cl_uint>(input);
    compute::vector<cl_uint> from(length, queue.get_context());
    compute::vector<cl_uint> to(length, queue.get_context());
    // Both get their input afresh, untimed, since a sort changes it.
    const std::vector<double> ms = Race({[&] { ours.rig.Upload(); }, [&] { ours.rig.Launch(); },
                                         [&] { compute::copy(start.begin(), start.end(), from.begin(), queue); },
                                         [&] {
                                             theirs(from, to);
                                             queue.finish();
                                         }});
    std::vector<cl_uint> result(count);
    compute::copy_n(to.begin(), count, result.begin(), queue);
    ours.Confirm(result);
    PrintRow(work, ms[1], "Boost.Compute", ms[3]);
}

} // namespace

int main() try {
    const Device device = PickDevice("");
    const compute::device same(device.handle());
    compute::command_queue queue(compute::context(same), same);
    fmt::print("| Work | Solution, ms | Library | ms | Speed ratio |\n|---|--:|---|--:|--:|\n");
    CompareProducts(device, queue);
    CompareWithBoost(device, queue, "Sum of 2²⁴", "sum-fast", "x", 1,
                     [&](auto& from, auto& to) { compute::reduce(from.begin(), from.end(), to.begin(), queue); });
    CompareWithBoost(device, queue, "Scan of 2²⁴", "scan-fast", "x", length, [&](auto& from, auto& to) {
        compute::exclusive_scan(from.begin(), from.end(), to.begin(), queue);
    });
    CompareWithBoost(device, queue, "Sort of 2²⁴ keys", "sort-fast", "keys", length, [&](auto& from, auto& to) {
        compute::sort(from.begin(), from.end(), queue);
        from.swap(to);
    });
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
