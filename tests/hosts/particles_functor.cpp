// A start that is drawn anew each time, COPY_HOST_PTR, one step a frame, copies in place of a swap, and the reset last.
#include <gpgpu/GpuApplication.h>

#include <cstdlib>
#include <vector>

struct GpuParticleSystem : gpgpu::lab::GpuApplication {
    void InitPosVel() {
        for (std::size_t i = 0; i < positions.size(); i++) {
            positions[i] = -0.85F + 1.7F * static_cast<float>(rand() % 10000) / 10000;
            velocities[i] = static_cast<float>(rand() % 100) / 500;
        }
        p = cl::Buffer(context, CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, bytes, positions.data());
        v = cl::Buffer(context, CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, bytes, velocities.data());
    }

    void Run() override {
        InitPosVel();
        CreateVbos(positions, velocities);
        const cl::Buffer nextP(context, CL_MEM_WRITE_ONLY, bytes), nextV(context, CL_MEM_WRITE_ONLY, bytes);
        cl::KernelFunctor<cl::Buffer, cl::Buffer, int, float, float, float, float, float, float, float, cl_float2,
                          cl::Buffer, cl::Buffer>
            update(program, "updateParticles");
        while (HandleUserInput()) {
            update(cl::EnqueueArgs(queue, cl::NDRange((nrParticles + 63) / 64 * 64), cl::NDRange(64)), p, v,
                   nrParticles, dt, 0.99F, gravity, repulsionRadius, repulsionStrength, boundaryRepulsionRadius,
                   boundaryRepulsionStrength, cursor, nextP, nextV);
            queue.enqueueCopyBuffer(nextP, p, 0, 0, bytes);
            queue.enqueueCopyBuffer(nextV, v, 0, 0, bytes);
            queue.enqueueReadBuffer(p, CL_FALSE, 0, bytes, positions.data());
            queue.enqueueReadBuffer(v, CL_FALSE, 0, bytes, velocities.data());
            queue.finish();
            glBindBuffer(GL_ARRAY_BUFFER, velocityVbo);
            glBufferData(GL_ARRAY_BUFFER, bytes, velocities.data(), GL_STREAM_DRAW);
            glBindBuffer(GL_ARRAY_BUFFER, positionVbo);
            glBufferData(GL_ARRAY_BUFFER, bytes, positions.data(), GL_STREAM_DRAW);
            if (reset)
                InitPosVel();
        }
    }

    std::vector<float> positions = std::vector<float>(2 * nrParticles);
    std::vector<float> velocities = positions;
    std::size_t bytes = positions.size() * sizeof(float);
    cl::Buffer p, v;
};
