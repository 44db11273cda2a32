// The least that an OpenCL program can do: build one kernel, run it, and read the result. Start-up is measured against
// it.
#define CL_HPP_TARGET_OPENCL_VERSION 120
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#include <CL/opencl.hpp>

#include <vector>

int main() {
    std::vector<cl::Platform> platforms;
    std::vector<cl::Device> devices;
    cl::Platform::get(&platforms);
    for (std::size_t i = 0; i < platforms.size() && devices.empty(); i++)
        platforms[i].getDevices(CL_DEVICE_TYPE_ALL, &devices);
    if (devices.empty())
        return 1;
    const cl::Context context(devices[0]);
    const cl::CommandQueue queue(context, devices[0]);
    cl::Kernel kernel(cl::Program(context, "kernel void one(global int* out) { *out = 1; }", true), "one");
    const cl::Buffer buffer(context, CL_MEM_WRITE_ONLY, sizeof(cl_int));
    cl_int result = 0;
    kernel.setArg(0, buffer);
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(1));
    queue.enqueueReadBuffer(buffer, CL_TRUE, 0, sizeof result, &result);
    return result == 1 ? 0 : 1;
}
