// Draws round points, coloured by speed, and the box around them.
#pragma once

#include "view/Gl.h"
#include "view/Scene.h"

namespace gpgpu {

class PointRenderer {
public:
    PointRenderer();

    void Upload(const PointCloud& cloud);
    /// Into a square viewport of `side` pixels.
    void Draw(int side) const;

private:
    Shader shader;
    VertexArray points{2, 2}; ///< positions and velocities
    VertexArray box{2};
    Texture colours;
    const Palette* palette = nullptr; ///< the one in `colours`
    GLsizei count = 0;
    float diameter = 0;
    float topSpeed = 1;
};

} // namespace gpgpu
