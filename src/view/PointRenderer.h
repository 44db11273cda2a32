// Draws round points, coloured by speed, and the box around them.
#pragma once

#include "view/Gl.h"
#include "view/Scene.h"

#include <array>

namespace gpgpu {

class PointRenderer {
public:
    PointRenderer();

    void Upload(const PointCloud& cloud);
    /// Into a square viewport of `side` pixels.
    void Draw(int side) const;
    std::array<GLuint, 2> Vbos() const { return {points.Vbo(0), points.Vbo(1)}; }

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
