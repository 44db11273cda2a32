#include "GpuParticleSystem.h"

#include <cmath>
#include <utility>

void GpuParticleSystem::Run() {
    InitPosVel();
    CreateVbos(positions, velocities);
    Allocate();
    Upload();

    while (HandleUserInput()) {
        if (reset) { // the state exists twice, and the kernel reads the device's copy
            InitPosVel();
            Upload();
        }
        SetArguments();
        for (int step = 0; step < steps; step++)
            Step();
        Download();
        FillVbos();
    }
}

// A square block at rest, above the floor. Every other row is shifted, or the columns would stand for ever.
void GpuParticleSystem::InitPosVel() {
    const int columns = static_cast<int>(std::ceil(std::sqrt(nrParticles)));
    const float spacing = 1.25F / static_cast<float>(columns);
    positions.resize(2 * nrParticles);
    velocities.assign(2 * nrParticles, 0.0F);
    for (int i = 0; i < nrParticles; i++) {
        const int row = i / columns;
        positions[2 * i] = -0.8F + spacing * (static_cast<float>(i % columns) + 0.5F * static_cast<float>(row % 2));
        positions[2 * i + 1] = -0.7F + spacing * static_cast<float>(row);
    }
}

// Once, before the loop. The two pairs take turns at being read and written, so all four allow both.
void GpuParticleSystem::Allocate() {
    const std::size_t bytes = positions.size() * sizeof(float);
    positionBuffer = cl::Buffer(context, CL_MEM_READ_WRITE, bytes);
    velocityBuffer = cl::Buffer(context, CL_MEM_READ_WRITE, bytes);
    nextPositionBuffer = cl::Buffer(context, CL_MEM_READ_WRITE, bytes);
    nextVelocityBuffer = cl::Buffer(context, CL_MEM_READ_WRITE, bytes);
    kernel = cl::Kernel(program, "updateParticles");
}

// At the start and after a reset only. In between, the state stays on the device.
void GpuParticleSystem::Upload() {
    queue.enqueueWriteBuffer(positionBuffer, CL_TRUE, 0, positions.size() * sizeof(float), positions.data());
    queue.enqueueWriteBuffer(velocityBuffer, CL_TRUE, 0, velocities.size() * sizeof(float), velocities.data());
}

// setArg() copies a value as it is now, so those that the cursor and the sliders change are set in every frame.
void GpuParticleSystem::SetArguments() {
    kernel.setArg(2, nrParticles);
    kernel.setArg(3, dt);
    kernel.setArg(4, damping);
    kernel.setArg(5, gravity);
    kernel.setArg(6, repulsionRadius);
    kernel.setArg(7, repulsionStrength);
    kernel.setArg(8, boundaryRepulsionRadius);
    kernel.setArg(9, boundaryRepulsionStrength);
    kernel.setArg(10, cursor);
}

// One work-item for each particle. They share nothing, so the driver may choose the groups.
void GpuParticleSystem::Step() {
    kernel.setArg(0, positionBuffer);
    kernel.setArg(1, velocityBuffer);
    kernel.setArg(11, nextPositionBuffer);
    kernel.setArg(12, nextVelocityBuffer);
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(nrParticles));

    // What this step writes is what the next one reads. Only the handles move.
    std::swap(positionBuffer, nextPositionBuffer);
    std::swap(velocityBuffer, nextVelocityBuffer);
}

void GpuParticleSystem::Download() {
    queue.enqueueReadBuffer(positionBuffer, CL_TRUE, 0, positions.size() * sizeof(float), positions.data());
    queue.enqueueReadBuffer(velocityBuffer, CL_TRUE, 0, velocities.size() * sizeof(float), velocities.data());
}

// OpenGL has buffers of its own. glBufferSubData() writes to whichever one was bound last.
void GpuParticleSystem::FillVbos() {
    glBindBuffer(GL_ARRAY_BUFFER, positionVbo);
    glBufferSubData(GL_ARRAY_BUFFER, 0, positions.size() * sizeof(float), positions.data());
    glBindBuffer(GL_ARRAY_BUFFER, velocityVbo);
    glBufferSubData(GL_ARRAY_BUFFER, 0, velocities.size() * sizeof(float), velocities.data());
}
