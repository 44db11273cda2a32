// A kernel whose arguments are bound by name, so that it may declare them in any order and leave out the unused ones.
#pragma once

#include "compute/OpenCL.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

/// One argument as the kernel declares it.
struct Parameter {
    std::string name; ///< empty where the driver does not tell
    std::string type; ///< such as "float*" or "uint"; "local float*" for local memory
    bool readOnly = false;
};

/// One argument that the host offers.
struct Offer {
    std::string name;
    std::vector<std::string> types; ///< that the kernel may declare it as
};

std::vector<Parameter> ParametersOf(const cl::Kernel& kernel);

/// For each parameter, the index of its offer. Names match whatever their case and underscores; parameters without
/// names take the offers in order. Throws InputError with the list of offers if a name or a type is wrong.
std::vector<std::size_t> MatchOffers(const std::string& kernelName, const std::vector<Parameter>& parameters,
                                     const std::vector<Offer>& offers);

class NamedKernel : public cl::Kernel {
public:
    NamedKernel() = default;
    NamedKernel(const cl::Kernel& kernel, const std::vector<Offer>& offers);
    /// With `parameters` in place of what the driver reports.
    NamedKernel(const cl::Kernel& kernel, const std::vector<Offer>& offers, std::vector<Parameter> parameters);

    bool Declares(const std::string& name) const { return Find(name).has_value(); }
    const std::string& TypeOf(const std::string& name) const { return parameters[Find(name).value()].type; }

    /// Like setArg(), and does nothing if the kernel leaves this argument out.
    template <typename... Value>
    void Set(const std::string& name, const Value&... value) {
        if (const auto index = Find(name))
            setArg(*index, value...);
    }

private:
    std::optional<cl_uint> Find(const std::string& name) const;

    std::vector<Parameter> parameters; ///< under the names of their offers
};

} // namespace gpgpu
