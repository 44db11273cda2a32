// The C API and mapping on both sides, for a kernel that works in place and takes only these five arguments.
#include <gpgpu/GpuApplication.h>

#include <array>
#include <cmath>
#include <cstring>
#include <vector>

struct GpuParticleSystem : gpgpu::lab::GpuApplication {
    void* Map(int part, cl_map_flags flags) {
        return clEnqueueMapBuffer(queue(), buffers[part], CL_TRUE, flags, 0, bytes, 0, nullptr, nullptr, nullptr);
    }

    void Start() {
        for (int part = 0; part < 2; part++) {
            void* mapped = Map(part, CL_MAP_WRITE_INVALIDATE_REGION);
            std::memcpy(mapped, start[part].data(), bytes);
            clEnqueueUnmapMemObject(queue(), buffers[part], mapped, 0, nullptr, nullptr);
        }
    }

    void Run() override {
        const std::size_t items = 600;
        for (std::size_t i = 0; i < items; i++) { // a sunflower
            const double radius = 0.7 * std::sqrt((i + 0.5) / items);
            start[0].insert(start[0].end(), {float(radius * std::cos(2.4 * i)), float(radius * std::sin(2.4 * i))});
        }
        start[1].resize(2 * items);
        bytes = 8 * items;
        CreateVbos(start[0], start[1]);
        cl_kernel kernel = clCreateKernel(program(), "updateParticles", nullptr);
        for (int part = 0; part < 2; part++) {
            buffers[part] = clCreateBuffer(context(), CL_MEM_ALLOC_HOST_PTR, bytes, nullptr, nullptr);
            clSetKernelArg(kernel, 4 - part, sizeof(cl_mem), &buffers[part]);
        }
        const cl_uint number = items;
        clSetKernelArg(kernel, 0, sizeof number, &number);
        Start();
        while (HandleUserInput()) {
            if (reset) {
                Start();
                continue;
            }
            clSetKernelArg(kernel, 1, sizeof cursor, &cursor);
            clSetKernelArg(kernel, 2, sizeof dt, &dt);
            for (int step = 0; step < steps; step++)
                clEnqueueNDRangeKernel(queue(), kernel, 1, nullptr, &items, nullptr, 0, nullptr, nullptr);
            for (int part = 0; part < 2; part++) {
                void* mapped = Map(part, CL_MAP_READ);
                glBindBuffer(GL_ARRAY_BUFFER, part == 0 ? positionVbo : velocityVbo);
                std::memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), mapped, bytes);
                glUnmapBuffer(GL_ARRAY_BUFFER);
                clEnqueueUnmapMemObject(queue(), buffers[part], mapped, 0, nullptr, nullptr);
            }
        }
    }

    std::array<std::vector<float>, 2> start;
    std::array<cl_mem, 2> buffers{};
    std::size_t bytes = 0;
};
