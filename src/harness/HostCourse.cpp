#include "harness/HostCourse.h"

#include "base/Strings.h"
#include "trace/Model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace gpgpu {
namespace {

/// The argument that should have had this one's value, if that is not its own.
std::string OwnerOfValue(const Event& launch, std::vector<Parameter> signature, const std::string& name) {
    signature.push_back({"count"}); // which comes along when the worked example is copied
    for (const Parameter& other : signature)
        if (other.name != name && launch.List("setting " + other.name) == launch.List("values " + name) &&
            launch.Number("values " + name) != 0)
            return other.name;
    return "";
}

} // namespace

HostFailure::HostFailure(const std::string& message, const Event* where, std::string failedCall)
    : WrongResult(message), callers(where != nullptr ? where->List("callers") : Event::Values()),
      failedCall(std::move(failedCall)) {}

void RejectAt(const Event* where, const std::string& facts, const std::string& cause) {
    throw HostFailure(facts + ". " + cause, where);
}

std::vector<const Event*> HostRun::All(Event::Kind kind) const {
    std::vector<const Event*> found;
    for (const Event& event : events)
        if (event.kind == kind)
            found.push_back(&event);
    return found;
}

const Event* HostRun::Last(Event::Kind kind) const {
    const std::vector<const Event*> found = All(kind);
    return found.empty() ? nullptr : found.back();
}

void HostRun::RejectIfStopped() const {
    if (stop)
        throw HostFailure(stop->Text("message"), &*stop, stop->Text("call"));
}

void HostRun::Missing(const std::string& facts, const std::string& cause) const {
    RejectIfStopped();
    RejectAt(nullptr, facts, cause);
}

void HostRun::RejectFinding(const std::string& kind) const {
    for (const Event* finding : All(Event::Finds))
        if (finding->Text("kind") == kind)
            throw HostFailure(finding->Text("message"), finding);
}

bool HostBench::Declares(const std::string& argument) const {
    return std::any_of(signature.begin(), signature.end(),
                       [&](const Parameter& parameter) { return parameter.name == argument; });
}

std::size_t CommonStart(const Event::Values& left, const Event::Values& right) {
    std::size_t count = 0;
    while (count < std::min(left.size(), right.size()) &&
           (left[count] == right[count] || (std::isnan(left[count]) && std::isnan(right[count]))))
        count++;
    return count;
}

bool SameStart(const Event::Values& left, const Event::Values& right, std::size_t count) {
    return CommonStart(left, right) >= count;
}

std::string CauseOfSmallSize(std::size_t bytes, std::size_t floats) {
    for (const char* type : {"float", "float2"})
        if (const std::string slip = trace::ExplainSizeSlip(bytes, floats * sizeof(float), trace::Type(type));
            !slip.empty())
            return slip + '.';
    return "A size is in bytes, and a float has 4.";
}

Verdict CheckArguments(const HostBench& bench, const HostRun& run) {
    run.RejectFinding("argument-type");
    const std::vector<const Event*> launches = run.All(Event::Launches);
    std::set<std::string> set;
    for (const Event* event : run.All(Event::Sets))
        if (launches.empty() || event < launches.front())
            set.insert(event->Text("name"));
    std::vector<std::string> unset;
    for (std::size_t i = 0; i < bench.signature.size(); i++)
        if (!set.contains(bench.signature[i].name))
            unset.push_back(fmt::format("{} (`{}`)", i, bench.signature[i].name));
    if (!unset.empty() && launches.empty())
        run.RejectIfStopped();
    if (!unset.empty())
        RejectAt(launches.empty() ? nullptr : launches.front(),
                 set.empty()
                     ? "no argument of the kernel is set yet"
                     : fmt::format("argument{} {} {} not set{}", unset.size() > 1 ? "s" : "", Join(unset),
                                   unset.size() > 1 ? "are" : "is", launches.empty() ? "" : " before the launch"),
                 fmt::format("The kernel has {}, which count from 0, as in {}.", bench.signature.size(),
                             bench.signatureSource));

    std::vector<std::string> own;
    for (const Parameter& parameter : launches.empty() ? std::vector<Parameter>() : bench.signature) {
        const Event& launch = *launches.front();
        const std::string& name = parameter.name;
        if (parameter.type.ends_with('*') || name == "cursor" || launch.List("setting " + name).empty() ||
            launch.List("values " + name) == launch.List("setting " + name))
            continue;
        const Event* setting = nullptr;
        for (const Event* event : run.All(Event::Sets))
            setting = event < &launch && event->Text("name") == name ? event : setting;
        if (const std::string owner = OwnerOfValue(launch, bench.signature, name); !owner.empty())
            RejectAt(setting,
                     fmt::format("`{}` should be {:.6g}, and is given {:.6g}, which is the value of `{}`", name,
                                 launch.Number("setting " + name), launch.Number("values " + name), owner),
                     bench.Declares(owner)
                         ? fmt::format("Arguments go by their place, so their order must be that of {}.",
                                       bench.signatureSource)
                         : "That setting is another lab's.");
        if (const double given = launch.Number("values " + name);
            name != "seed" &&
            (given * launch.Number("setting " + name) < 0 || (given == 0 && (name == "scale" || name == "dt"))))
            RejectAt(setting,
                     fmt::format("`{}` should be {:.6g}, and is given {:.6g}", name, launch.Number("setting " + name),
                                 given),
                     given == 0 ? "A division of two integers, which drops the fraction, is one way to get this."
                                : "It has the wrong sign: the kernel sees to the direction.");
        own.push_back(name);
    }
    if (!own.empty())
        return {Verdict::Remark, fmt::format("all are set, and the class passes values of its own for {}", Join(own))};
    return {Verdict::Passed, fmt::format("all {} are set, as in {}", bench.signature.size(), bench.signatureSource)};
}

Verdict CheckBufferFlags(HostBench& bench) {
    bench.Try().RejectFinding("wrong-access");
    return {Verdict::Passed, "they allow what the kernel does"};
}

void CheckBufferSize(const Event& launch, const std::string& argument, std::size_t floats, const std::string& each) {
    const std::size_t bytes = launch.Size("bytes " + argument);
    if (bytes == 0 || bytes >= floats * sizeof(float))
        return;
    RejectAt(nullptr,
             fmt::format("the buffer for `{}` has {} bytes, and needs {}: {}", argument, bytes, floats * sizeof(float),
                         each),
             CauseOfSmallSize(bytes, floats));
}

void CheckCreatedBuffers(const HostRun& run, std::vector<std::size_t> floats, const std::string& needs) {
    std::vector<const Event*> created = run.All(Event::Creates);
    if (created.size() < floats.size())
        run.Missing(created.empty() ? "no buffer is created yet"
                                    : fmt::format("the kernel needs {} buffers, and the class creates {}",
                                                  floats.size(), created.size()),
                    needs);
    std::stable_sort(created.begin(), created.end(),
                     [](auto* left, auto* right) { return left->Size("bytes") > right->Size("bytes"); });
    std::sort(floats.rbegin(), floats.rend());
    for (std::size_t i = 0; i < floats.size(); i++)
        if (const std::size_t bytes = created[i]->Size("bytes"); bytes < floats[i] * sizeof(float))
            RejectAt(created[i],
                     fmt::format("a buffer has {} bytes, where {} are needed", bytes, floats[i] * sizeof(float)),
                     needs + ' ' + CauseOfSmallSize(bytes, floats[i]));
}

} // namespace gpgpu
