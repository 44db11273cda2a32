// The starter, filled in with setArg().
#include <gpgpu/GpuApplication.h>

#include <utility>
#include <vector>

struct GpuParticleSystem : gpgpu::lab::GpuApplication {
    void Run() override;
    void InitPosVel();

    std::vector<float> positions, velocities;
};

void GpuParticleSystem::InitPosVel() {
    positions.resize(2 * nrParticles);
    velocities.assign(2 * nrParticles, 0);
    for (int i = 0; i < nrParticles; i++) {
        const int row = i / 40;
        positions[2 * i] = -0.8F + 0.04F * (i % 40);
        positions[2 * i + 1] = -0.5F + 0.04F * row;
    }
}

void GpuParticleSystem::Run() {
    InitPosVel();
    CreateVbos(positions, velocities);
    const std::size_t bytes = 2 * nrParticles * sizeof(float);
    cl::Buffer p(context, CL_MEM_READ_WRITE, bytes), v(context, CL_MEM_READ_WRITE, bytes);
    cl::Buffer nextP(context, CL_MEM_READ_WRITE, bytes), nextV(context, CL_MEM_READ_WRITE, bytes);
    queue.enqueueWriteBuffer(p, CL_TRUE, 0, bytes, positions.data());
    queue.enqueueWriteBuffer(v, CL_TRUE, 0, bytes, velocities.data());
    cl::Kernel kernel(program, "updateParticles");

    while (HandleUserInput()) {
        if (reset) {
            InitPosVel();
            queue.enqueueWriteBuffer(p, CL_TRUE, 0, bytes, &positions[0]);
            queue.enqueueWriteBuffer(v, CL_TRUE, 0, bytes, &velocities[0]);
        }
        for (int step = 0; step < steps; step++) {
            kernel.setArg(0, p);
            kernel.setArg(1, v);
            kernel.setArg(2, nrParticles);
            kernel.setArg(3, dt);
            kernel.setArg(4, damping);
            kernel.setArg(5, gravity);
            kernel.setArg(6, repulsionRadius);
            kernel.setArg(7, repulsionStrength);
            kernel.setArg(8, boundaryRepulsionRadius);
            kernel.setArg(9, boundaryRepulsionStrength);
            kernel.setArg(10, cursor);
            kernel.setArg(11, nextP);
            kernel.setArg(12, nextV);
            queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(nrParticles));
            std::swap(p, nextP);
            std::swap(v, nextV);
        }
        queue.enqueueReadBuffer(p, CL_TRUE, 0, bytes, positions.data());
        queue.enqueueReadBuffer(v, CL_TRUE, 0, bytes, velocities.data());

        glBindBuffer(GL_ARRAY_BUFFER, positionVbo);
        glBufferSubData(GL_ARRAY_BUFFER, 0, bytes, positions.data());
        glBindBuffer(GL_ARRAY_BUFFER, velocityVbo);
        glBufferSubData(GL_ARRAY_BUFFER, 0, bytes, velocities.data());
    }
}
