#include "GpuSimpleAdd.h"

#include <algorithm>
#include <iostream>
#include <stdexcept>
#include <string>

void GpuSimpleAdd::Run() {
    a.resize(count);
    b.resize(count);
    c.resize(count);
    for (cl_uint i = 0; i < count; i++) {
        a[i] = static_cast<int>(i) + 1;
        b[i] = static_cast<int>(i % 100);
    }

    Allocate();
    Upload();
    SetArguments();
    Launch();
    ReadBack();

    for (cl_uint i = 0; i < count; i++)
        if (c[i] != a[i] + b[i])
            throw std::runtime_error("C[" + std::to_string(i) + "] is wrong; `gpgpu check Addition.cl` can tell why");
    std::cout << "All " << count << " sums are right\n";
}

// A kernel cannot see the host's vectors. It works on buffers, whose sizes are in bytes. The flags say what the kernel
// may do with each.
void GpuSimpleAdd::Allocate() {
    bufferA = cl::Buffer(context, CL_MEM_READ_ONLY, a.size() * sizeof(int));
    bufferB = cl::Buffer(context, CL_MEM_READ_ONLY, b.size() * sizeof(int));
    bufferC = cl::Buffer(context, CL_MEM_WRITE_ONLY, c.size() * sizeof(int));
}

// CL_TRUE makes a copy block: the call returns only when the vector may be changed again. The 0 is an offset.
void GpuSimpleAdd::Upload() {
    queue.enqueueWriteBuffer(bufferA, CL_TRUE, 0, a.size() * sizeof(int), a.data());
    queue.enqueueWriteBuffer(bufferB, CL_TRUE, 0, b.size() * sizeof(int), b.data());
}

// Arguments go by their place in the kernel's list. A value is copied bit for bit, so its type must be the kernel's.
void GpuSimpleAdd::SetArguments() {
    kernel = cl::Kernel(program, "simple_add");
    kernel.setArg(0, bufferA);
    kernel.setArg(1, bufferB);
    kernel.setArg(2, bufferC);
    kernel.setArg(3, count);
}

// A launch is a whole number of work-groups, so it is rounded up, and the kernel ignores the work-items beyond `count`.
void GpuSimpleAdd::Launch() {
    const std::size_t group = std::min(groupSize, kernel.getWorkGroupInfo<CL_KERNEL_WORK_GROUP_SIZE>(device));
    const std::size_t groups = (count + group - 1) / group;
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(groups * group), cl::NDRange(group));
}

// The launch has only been queued. The queue keeps its order, so this blocking read also waits for the kernel.
void GpuSimpleAdd::ReadBack() {
    queue.enqueueReadBuffer(bufferC, CL_TRUE, 0, c.size() * sizeof(int), c.data());
}
