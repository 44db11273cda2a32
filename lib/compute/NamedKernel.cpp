#include "compute/NamedKernel.h"

#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu {
namespace {

Parameter ReadParameter(const cl::Kernel& kernel, cl_uint index) {
    Parameter parameter;
    parameter.name = kernel.getArgInfo<CL_KERNEL_ARG_NAME>(index);
    if (parameter.name.starts_with("_cl_")) // PoCL's macros rename all that is called like a built-in, such as `length`
        parameter.name.erase(0, 4);
    parameter.type =
        ReplaceAll(ReplaceAll(kernel.getArgInfo<CL_KERNEL_ARG_TYPE_NAME>(index), "unsigned ", "u"), " ", "");
    const cl_uint space = kernel.getArgInfo<CL_KERNEL_ARG_ADDRESS_QUALIFIER>(index);
    if (space == CL_KERNEL_ARG_ADDRESS_LOCAL)
        parameter.type.insert(0, "local ");
    parameter.readOnly = space == CL_KERNEL_ARG_ADDRESS_CONSTANT ||
                         (kernel.getArgInfo<CL_KERNEL_ARG_TYPE_QUALIFIER>(index) & CL_KERNEL_ARG_TYPE_CONST) != 0;
    return parameter;
}

[[noreturn]] void RefuseArgument(const std::string& kernelName, const std::string& problem,
                                 const std::vector<Offer>& offers) {
    std::string message = fmt::format("{}: {}\nIt may declare any of these, in any order:", kernelName, problem);
    for (const Offer& offer : offers)
        message += fmt::format("\n  {:<27}{}", offer.name, Join(offer.types, " or "));
    throw InputError(message);
}

} // namespace

std::vector<Parameter> ParametersOf(const cl::Kernel& kernel) {
    std::vector<Parameter> parameters(kernel.getInfo<CL_KERNEL_NUM_ARGS>());
    try {
        for (cl_uint i = 0; i < parameters.size(); i++)
            parameters[i] = ReadParameter(kernel, i);
    } catch (const cl::Error& error) {
        if (error.err() != CL_KERNEL_ARG_INFO_NOT_AVAILABLE)
            throw;
    }
    return parameters;
}

std::vector<std::size_t> MatchOffers(const std::string& kernelName, const std::vector<Parameter>& parameters,
                                     const std::vector<Offer>& offers) {
    std::vector<std::string> names;
    names.reserve(offers.size());
    for (const Offer& offer : offers)
        names.push_back(offer.name);

    std::vector<std::size_t> matches;
    for (const Parameter& parameter : parameters) {
        const auto sameName = [&](const std::string& name) { return FoldName(name) == FoldName(parameter.name); };
        const std::size_t match = parameter.name.empty()
                                      ? matches.size()
                                      : std::find_if(names.begin(), names.end(), sameName) - names.begin();
        if (match >= offers.size())
            RefuseArgument(
                kernelName,
                fmt::format("the lab has no argument '{}'{}", parameter.name, DidYouMean(parameter.name, names)),
                offers);
        const std::vector<std::string>& types = offers[match].types;
        if (!parameter.type.empty() && std::find(types.begin(), types.end(), parameter.type) == types.end())
            RefuseArgument(kernelName,
                           fmt::format("'{}' is declared as {}, and must be {}", parameter.name, parameter.type,
                                       Join(types, " or ")),
                           offers);
        if (std::find(matches.begin(), matches.end(), match) != matches.end())
            RefuseArgument(kernelName, fmt::format("two arguments both mean '{}'", names[match]), offers);
        matches.push_back(match);
    }
    return matches;
}

NamedKernel::NamedKernel(const cl::Kernel& kernel, const std::vector<Offer>& offers)
    : NamedKernel(kernel, offers, ParametersOf(kernel)) {}

NamedKernel::NamedKernel(const cl::Kernel& kernel, const std::vector<Offer>& offers, std::vector<Parameter> declared)
    : cl::Kernel(kernel), parameters(std::move(declared)) {
    const std::vector<std::size_t> matches = MatchOffers(getInfo<CL_KERNEL_FUNCTION_NAME>(), parameters, offers);
    for (std::size_t i = 0; i < parameters.size(); i++) {
        parameters[i].name = offers[matches[i]].name;
        if (parameters[i].type.empty())
            parameters[i].type = offers[matches[i]].types.front();
    }
}

std::optional<cl_uint> NamedKernel::Find(const std::string& name) const {
    for (cl_uint i = 0; i < parameters.size(); i++)
        if (parameters[i].name == name)
            return i;
    return std::nullopt;
}

} // namespace gpgpu
