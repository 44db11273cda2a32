// Exercise 5: the host code for ParticleSystem.cl. GpuSimpleAdd.cpp shows every OpenCL call that you need.
//
//   gpgpu check GpuParticleSystem.cpp    says what is still wrong, with a kernel that is known to be right
//   build/lab ParticleSystem.cl          runs it with your kernel, after `cmake --build build`
//
// Fill the gaps in the order of their numbers. The base class gives you `context`, `queue`, `program` and `device`, and
// a setting for each of the kernel's other arguments, with its name and its type: `nrParticles`, `dt`, ..., `cursor`.
#include "GpuParticleSystem.h"

#include <cmath>
#include <utility>
#include <vector>

void GpuParticleSystem::InitPosVel() {
    // GAP 1 (check: start inside the box)
    // Give `positions` and `velocities` two floats for each of the nrParticles. Put every particle on a spot of its own
    // inside the box, which is -0.9 to 0.9 on both axes. A reset calls this again, on vectors that are full.
}

void GpuParticleSystem::Run() {
    InitPosVel();
    CreateVbos(positions, velocities); // sets positionVbo and velocityVbo

    // GAP 2 (checks: buffer sizes, upload, buffer flags)
    // The kernel reads the state from one pair of buffers, and writes the next state to another. Create all four, and
    // upload the start to the first pair. Take the kernel updateParticles from `program`.

    while (HandleUserInput()) { // draws the VBOs, and updates the settings
        if (reset) {
            InitPosVel();
            // GAP 6 (check: reset)
            // R was pressed, and the host's vectors are back at the start. The device does not know that yet.
        }

        for (int step = 0; step < steps; step++) {
            // GAP 3 (checks: arguments, launch, steps, cursor)
            // Set the arguments in the order of ParticleSystem.cl, and launch one work-item for each particle. Then see
            // to it that the next step reads what this one wrote.
        }

        // GAP 4 (check: download)
        // Read the new state into `positions` and `velocities`.

        // GAP 5 (check: VBOs)
        // Overwrite each VBO with its vector: glBindBuffer(GL_ARRAY_BUFFER, vbo), and then glBufferSubData().
    }
}
