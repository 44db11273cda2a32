#include "harness/Adapter.h"

#include "harness/Elements.h"
#include "host/Detours.h"

#include <exception>
#include <utility>

namespace gpgpu {
namespace {

Adapter* adapting = nullptr;
trace::Calls plainCalls;
std::exception_ptr trouble;

/// Does `work` with the plain calls. An exception cannot pass through a C function, so it waits for the step's end.
cl_int Instead(const std::function<void()>& work) {
    const trace::Calls adapted = std::exchange(Detours(), plainCalls);
    try {
        work();
    } catch (...) {
        trouble = std::current_exception();
    }
    Detours() = adapted;
    return trouble ? CL_INVALID_OPERATION : CL_SUCCESS;
}

template <typename Make>
auto Create(cl_int* status, const Make& make) {
    decltype(make()) made;
    *status = Instead([&] { made = make(); });
    return std::exchange(made(), nullptr);
}

void SetByRole(const Offer& offer, const void* value) {
    if (offer.types.front().ends_with('*')) {
        auto* const buffer = *static_cast<const cl_mem*>(value);
        adapting->guards->Name(buffer, offer.name);
        return adapting->kernel.Set(offer.name, cl::Buffer(buffer, true));
    }
    const Slot given = {{offer.name, offer.types.front()}};
    Numbers numbers{};
    Decode(value, given.Element().scalar, {numbers.data(), given.Lanes()});
    adapting->kernel.Set(offer.name, numbers);
}

trace::Calls AdaptedCalls() {
    trace::Calls calls = plainCalls;
    // Whatever the flags, since another kernel may read its own output or work in place.
    calls.clCreateBuffer = [](cl_context, cl_mem_flags, std::size_t bytes, void*, cl_int* status) {
        return Create(status, [&] { return adapting->allocate(bytes); });
    };
    calls.clCreateKernel = [](cl_program, const char*, cl_int* status) {
        return Create(status, [] { return cl::Kernel(adapting->kernel); });
    };
    calls.clSetKernelArg = [](cl_kernel, cl_uint index, std::size_t, const void* value) {
        return Instead([&] { SetByRole(adapting->offers.at(index), value); });
    };
    calls.clEnqueueNDRangeKernel = [](cl_command_queue, cl_kernel, cl_uint axes, auto offset, auto items, auto group,
                                      auto...) {
        return Instead([&] { adapting->launch(trace::Launch::From(axes, offset, items, group)); });
    };
    return calls;
}

} // namespace

void Adapter::operator()(const std::function<void()>& step) {
    adapting = this;
    plainCalls = Detours();
    Detours() = AdaptedCalls();
    try {
        step();
    } catch (...) {
        trouble = trouble ? trouble : std::current_exception();
    }
    Detours() = plainCalls;
    if (trouble)
        std::rethrow_exception(std::exchange(trouble, nullptr));
}

} // namespace gpgpu
