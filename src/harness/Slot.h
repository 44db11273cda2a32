// One thing that a kernel takes, and the role that the lab gives it.
#pragma once

#include "compute/NamedKernel.h"
#include "trace/Model.h"

#include <cstddef>
#include <string>
#include <utility>

namespace gpgpu {

/// An argument, or one of the numbers in an argument. Its type has no typedef in it.
struct Slot : Parameter {
    cl_uint argument = 0;
    std::size_t offset = 0;        ///< within the argument
    std::size_t argumentBytes = 0; ///< of the whole of it, or of one element of a buffer
    bool inBuffer = false;         ///< a number that the kernel reads through a pointer

    enum Basis { Open, Own, Name, Trial, Order, Flag, Unused };
    Basis basis = Open;
    std::string role;    ///< empty for one that gets `constant`
    double constant = 0; ///< also what an open one gets in a trial

    bool IsLocal() const { return type.starts_with("local "); }
    bool IsBuffer() const { return type.ends_with('*') && !IsLocal(); }
    bool IsNumber() const { return !type.ends_with('*'); }
    /// Of the number, or of a buffer's element.
    trace::Type Element() const { return trace::Type(IsLocal() ? type.substr(6) : type); }
    bool IsReal() const { return Element().scalar == "float" || Element().scalar == "double"; }
    std::size_t Lanes() const { return Element().bytes == 0 ? 0 : Element().bytes / Element().scalarBytes; }

    void Take(std::string name, Basis why) {
        role = std::move(name);
        basis = why;
    }
};

} // namespace gpgpu
