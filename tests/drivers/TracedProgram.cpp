// A small OpenCL program for `gpgpu trace` to watch. It is right, but for what the words on its command line change.
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <numeric>
#include <set>
#include <string>
#include <thread>
#include <vector>

namespace {

std::set<std::string> words;
cl_device_id device = nullptr;
cl_context context = nullptr;

bool With(const char* word) {
    return words.contains(word);
}

cl_program Build() {
    std::string source =
        std::string(With("ints") ? "#define float int\n" : "") + (With("no-const") ? "#define const\n" : "");
    source += "kernel void axpy(global const float* a, global const float* b, global float* c, float k, int n) {\nint "
              "i = get_global_id(0);\n";
    source += With("prints") ? "if (i == 0) printf(\"hello\\n\");\n" : "";
    source += With("accumulate")   ? "if (i < n) c[i] += "
              : With("times-zero") ? "if (i < n) c[i] = (k - 2) * c[i] + "
                                   : "if (i < n) c[i] = ";
    source = With("no-guard") ? source.replace(source.find("(i < n)"), 7, "(true)") : source;
    source += With("unused-input") ? "k * a[i] + (k < 0 ? b[i] : 1)" : "k * a[i] + b[i]";
    source += With("syntax") ? "}" : ";}";
    const char* text = source.c_str();
    cl_program program = clCreateProgramWithSource(context, 1, &text, nullptr, nullptr);
    clBuildProgram(program, 0, nullptr, "-w", nullptr, nullptr);
    return program;
}

template <typename T>
void Upload(cl_command_queue queue, cl_mem buffer, std::vector<T>& values, std::size_t bytes) {
    if (With("in-pieces")) {
        for (std::size_t i = 0; i < 4; i++)
            clEnqueueWriteBuffer(queue, buffer, CL_FALSE, i * bytes / 4, bytes / 4, &values[i * values.size() / 4], 0,
                                 nullptr, nullptr);
        return;
    }
    const std::size_t size = With("write-elements")  ? values.size()
                             : With("write-pointer") ? sizeof(void*)
                             : With("write-half")    ? bytes / 2
                                                     : bytes;
    clEnqueueWriteBuffer(queue, buffer, With("write-changes") ? CL_FALSE : CL_TRUE, 0, size, values.data(), 0, nullptr,
                         nullptr);
}

template <typename T>
double Work(cl_program program) {
    const int count = 1000;
    const std::size_t bytes = With("buffers-in-elements") ? count : count * sizeof(T);
    std::vector<T> a(count), b(count, 1), c(count);
    std::iota(a.begin(), a.end(), 0);
    cl_command_queue queue = clCreateCommandQueue(context, device, 0, nullptr);
    const cl_mem_flags input = With("write-only-input") ? CL_MEM_WRITE_ONLY
                               : With("no-const")       ? CL_MEM_READ_WRITE
                                                        : CL_MEM_READ_ONLY;
    std::vector<cl_mem> buffers = {clCreateBuffer(context, input, bytes, With("no-flag") ? a.data() : nullptr, nullptr),
                                   clCreateBuffer(context, input, bytes, nullptr, nullptr),
                                   clCreateBuffer(context,
                                                  With("read-only-output") ? CL_MEM_READ_ONLY : CL_MEM_READ_WRITE,
                                                  bytes, nullptr, nullptr)};
    Upload(queue, buffers[0], a, bytes);
    if (!With("no-upload") && !With("unused-input"))
        Upload(queue, buffers[1], b, bytes);
    if (With("write-changes"))
        a[7] = 0;

    cl_kernel kernel = clCreateKernel(program, With("misnamed") ? "axpyy" : "axpy", nullptr);
    const T factor = 2;
    const int wholeFactor = 2;
    const float realCount = count;
    const std::size_t longCount = count;
    if (With("host-array"))
        buffers[0] = reinterpret_cast<cl_mem>(a.data());
    for (cl_uint i = 0; i < 3; i++)
        clSetKernelArg(kernel, i, sizeof(cl_mem), &buffers[i]);
    clSetKernelArg(kernel, 3, 4, With("int-for-float") ? static_cast<const void*>(&wholeFactor) : &factor);
    if (!With("unset"))
        clSetKernelArg(kernel, 4, With("size_t") ? 8 : 4,
                       With("float-for-int") ? static_cast<const void*>(&realCount) : &longCount);

    const std::size_t group = With("huge-group") ? 1 << 20 : 64;
    const std::size_t items = With("uneven") || With("float-for-int") || With("buffers-in-elements") ? 1000
                              : With("too-few")                                                      ? 960
                              : With("huge-group")                                                   ? group
                                                                                                     : 1024;
    const int frames = With("forever") ? 1 << 30 : With("long") ? 40000 : With("frames") ? 40 : 1;
    std::vector<cl_event> kept;
    for (int frame = 0; frame < frames; frame++) {
        if (With("rebuild") && frame < 4)
            clReleaseProgram(Build());
        if (With("reupload"))
            Upload(queue, buffers[1], b, bytes);
        if (With("reallocate") || With("leak")) {
            if (With("reallocate"))
                clReleaseMemObject(buffers[2]);
            buffers[2] = clCreateBuffer(context, 0, bytes, nullptr, nullptr);
            clSetKernelArg(kernel, 2, sizeof(cl_mem), &buffers[2]);
        }
        const bool grouped = items != 1000 || With("uneven");
        if (!With("no-launch"))
            clEnqueueNDRangeKernel(queue, kernel, 1, nullptr, &items, grouped ? &group : nullptr, 0, nullptr,
                                   With("events") ? &kept.emplace_back() : nullptr);
        const std::size_t size = With("read-vector")     ? sizeof c
                                 : With("read-elements") ? count
                                 : With("read-past")     ? 4 * bytes
                                                         : bytes; // NOLINT(bugprone-sizeof-container)
        cl_event read = nullptr;
        clEnqueueReadBuffer(queue, buffers[2], With("no-wait") || With("poll") ? CL_FALSE : CL_TRUE, 0, size, c.data(),
                            0, nullptr, &read);
        for (cl_int status = CL_QUEUED; With("poll") && status > CL_COMPLETE && clFlush(queue) == CL_SUCCESS;)
            clGetEventInfo(read, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status, nullptr);
        if (cl_ulong time = 0; With("times"))
            std::cout << clGetEventProfilingInfo(read, CL_PROFILING_COMMAND_END, sizeof time, &time, nullptr) << '\n';
        if (read != nullptr)
            clReleaseEvent(read);
        if (With("forever") && frame == 50)
            std::cout << "running" << std::endl;
    }
    if (With("tidy"))
        std::for_each(kept.begin(), kept.end(), clReleaseEvent);
    if (With("no-wait"))
        std::_Exit(0);

    // What the recorder has changed must not show.
    cl_bitfield flags = 0;
    cl_bitfield properties = 0;
    std::vector<char> options(100);
    clGetMemObjectInfo(buffers[2], CL_MEM_FLAGS, sizeof flags, &flags, nullptr);
    clGetCommandQueueInfo(queue, CL_QUEUE_PROPERTIES, sizeof properties, &properties, nullptr);
    clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_OPTIONS, options.size(), options.data(), nullptr);
    if (!With("threads"))
        std::cout << flags << ' ' << properties << ' ' << options.data() << '\n';
    return std::accumulate(c.begin(), c.end(), 0.0);
}

} // namespace

int main(int argc, char** argv) {
    words = {argv + 1, argv + argc};
    std::vector<cl_platform_id> platforms(8);
    cl_uint count = 0;
    clGetPlatformIDs(8, platforms.data(), &count);
    for (const cl_device_type type : {cl_device_type{CL_DEVICE_TYPE_GPU}, cl_device_type{CL_DEVICE_TYPE_CPU}})
        for (cl_uint i = 0; i < count && device == nullptr && (type == CL_DEVICE_TYPE_GPU || !With("gpu-only")); i++)
            clGetDeviceIDs(platforms[i], type, 1, &device, nullptr);
    if (device == nullptr)
        return 5;
    context = clCreateContext(nullptr, 1, &device, nullptr, nullptr, nullptr);
    cl_program program = Build();
    if (With("syntax"))
        return 0;

    std::vector<double> sums(With("threads") ? 6 : 1);
    std::vector<std::thread> threads;
    threads.reserve(sums.size());
    for (double& sum : sums)
        threads.emplace_back([&] { sum = With("ints") ? Work<int>(program) : Work<float>(program); });
    for (std::thread& thread : threads)
        thread.join();
    std::cout << "sum " << static_cast<long>(std::accumulate(sums.begin(), sums.end(), 0.0)) << std::endl;
    while (With("crash")) // LLVM's handler returns the first time
        std::raise(SIGSEGV);
    return With("fail") ? 7 : 0;
}
