// The OpenCL functions that the recorder follows or needs, as a table. Whatever stands between a program and its driver
// takes one such table and gives another.
#pragma once

#ifndef CL_TARGET_OPENCL_VERSION
#define CL_TARGET_OPENCL_VERSION 120
#endif
#include <CL/cl.h>

/// Each with its number of parameters.
// clang-format off
#define GPGPU_EACH_CALL(X) \
    X(clGetDeviceInfo, 5) X(clCreateContext, 6) X(clCreateContextFromType, 5) X(clRetainContext, 1) \
    X(clReleaseContext, 1) X(clGetContextInfo, 5) X(clCreateCommandQueue, 4) X(clRetainCommandQueue, 1) \
    X(clReleaseCommandQueue, 1) X(clGetCommandQueueInfo, 5) X(clCreateBuffer, 5) X(clCreateSubBuffer, 5) \
    X(clRetainMemObject, 1) X(clReleaseMemObject, 1) X(clGetMemObjectInfo, 5) X(clCreateProgramWithSource, 5) \
    X(clRetainProgram, 1) X(clReleaseProgram, 1) X(clBuildProgram, 6) X(clGetProgramInfo, 5) \
    X(clGetProgramBuildInfo, 6) X(clCreateKernel, 3) X(clRetainKernel, 1) X(clReleaseKernel, 1) X(clSetKernelArg, 4) \
    X(clGetKernelInfo, 5) X(clGetKernelArgInfo, 6) X(clGetKernelWorkGroupInfo, 6) X(clCreateUserEvent, 2) \
    X(clRetainEvent, 1) X(clReleaseEvent, 1) X(clWaitForEvents, 2) X(clGetEventInfo, 5) X(clSetEventCallback, 4) \
    X(clGetEventProfilingInfo, 5) X(clFinish, 1) X(clEnqueueReadBuffer, 9) X(clEnqueueWriteBuffer, 9) \
    X(clEnqueueFillBuffer, 9) X(clEnqueueCopyBuffer, 9) X(clEnqueueMapBuffer, 10) X(clEnqueueUnmapMemObject, 6) \
    X(clEnqueueNDRangeKernel, 9)
// clang-format on

namespace gpgpu::trace {

struct Calls {
#define GPGPU_MEMBER(name, parameters) decltype(&::name) name = nullptr; // NOLINT(bugprone-macro-parentheses)
    GPGPU_EACH_CALL(GPGPU_MEMBER)
#undef GPGPU_MEMBER
};

} // namespace gpgpu::trace
