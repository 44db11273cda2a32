// A camera that orbits the origin.
#pragma once

#include <algorithm>
#include <cmath>

namespace gpgpu {

struct Camera {
    float yaw = 0.5F;   ///< radians about the vertical
    float pitch = 0.7F; ///< radians above the horizon
    float distance = 4.2F;

    void Orbit(float sideways, float upwards) {
        yaw += sideways;
        pitch = std::clamp(pitch + upwards, -1.55F, 1.55F);
    }

    void Zoom(float notches) { distance = std::clamp(distance * std::pow(0.9F, notches), 1.4F, 20.0F); }
};

} // namespace gpgpu
