#include "view/PointRenderer.h"

#include <algorithm>
#include <array>

namespace gpgpu {
namespace {

constexpr const char* pointVertexShader = R"(#version 330 core
layout(location = 0) in vec2 position;
layout(location = 1) in vec2 velocity;
uniform sampler2D colours;
uniform float pixels, topSpeed;
flat out vec3 tint;

void main() {
    gl_Position = vec4(position, 0, 1);
    gl_PointSize = pixels;
    tint = textureLod(colours, vec2(length(velocity) / topSpeed, 0.5), 0).rgb;
})";

constexpr const char* pointFragmentShader = R"(#version 330 core
flat in vec3 tint;
uniform bool isBox;
uniform vec3 boxColour;
out vec4 colour;

void main() {
    if (!isBox && length(gl_PointCoord - 0.5) > 0.5)
        discard;
    colour = vec4(isBox ? boxColour : tint, 1);
})";

} // namespace

PointRenderer::PointRenderer() : shader(pointVertexShader, pointFragmentShader) {}

void PointRenderer::Upload(const PointCloud& cloud) {
    points.Upload(0, cloud.positions);
    points.Upload(1, cloud.velocities);
    if (palette != cloud.palette)
        colours.Upload(*cloud.palette);
    palette = cloud.palette;
    count = static_cast<GLsizei>(cloud.positions.size() / 2);
    diameter = cloud.diameter;
    topSpeed = cloud.topSpeed;

    const float wall = 0.9F + diameter / 2; // a point whose centre is on the wall is still inside the line
    box.Upload(0, std::array{-wall, -wall, wall, -wall, wall, wall, -wall, wall});
}

void PointRenderer::Draw(int side) const {
    shader.Use();
    colours.Bind(0);
    glUniform1f(shader["pixels"], std::max(2.0F, diameter / 2 * static_cast<float>(side)));
    glUniform1f(shader["topSpeed"], topSpeed);
    glUniform3f(shader["boxColour"], boxColour[0] / 255, boxColour[1] / 255, boxColour[2] / 255);
    glEnable(GL_PROGRAM_POINT_SIZE);

    glUniform1i(shader["isBox"], 0);
    points.Bind();
    glDrawArrays(GL_POINTS, 0, count);
    glUniform1i(shader["isBox"], 1);
    box.Bind();
    glDrawArrays(GL_LINE_LOOP, 0, 4);
}

} // namespace gpgpu
