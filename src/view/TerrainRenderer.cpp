#include "view/TerrainRenderer.h"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t maxMeshSide = 320;
constexpr std::size_t maxTextureSide = 2048;

constexpr const char* terrainVertexShader = R"(#version 330 core
layout(location = 0) in vec2 place;
layout(location = 1) in float height;
uniform mat4 transform;
uniform int projection; // map, terrain, globe
uniform vec2 halfSize;
uniform float relief, waterLevel;
out vec2 uv;
out vec3 up, east;

void main() {
    uv = place;
    up = vec3(0, 1, 0);
    east = vec3(1, 0, 0);
    vec2 flatPlace = (2 * place - 1) * halfSize;
    float rise = 2 * relief * (max(height, waterLevel) - 0.5);
    if (projection == 0) {
        gl_Position = transform * vec4(flatPlace.x, -flatPlace.y, 0, 1);
    } else if (projection == 1) {
        gl_Position = transform * vec4(flatPlace.x, rise, flatPlace.y, 1);
    } else {
        float longitude = radians(360 * place.x - 180), latitude = radians(90 - 180 * place.y);
        up = vec3(cos(latitude) * sin(longitude), sin(latitude), cos(latitude) * cos(longitude));
        east = vec3(cos(longitude), 0, -sin(longitude));
        gl_Position = transform * vec4(up * (1.2 + 0.3 * rise), 1);
    }
})";

constexpr const char* terrainFragmentShader = R"(#version 330 core
in vec2 uv;
in vec3 up, east;
uniform sampler2D heights, colours;
uniform vec2 halfSize;
uniform vec3 sun;
uniform float relief, waterLevel;
uniform bool lit;
out vec4 colour;

float ground(vec2 at) { return max(texture(heights, at).r, waterLevel); }

void main() {
    vec2 texel = 1.0 / textureSize(heights, 0);
    vec2 slope = vec2(ground(uv + vec2(texel.x, 0)) - ground(uv - vec2(texel.x, 0)),
                      ground(uv + vec2(0, texel.y)) - ground(uv - vec2(0, texel.y))) * relief / (2 * texel * halfSize);
    vec3 normal = normalize(up - slope.x * east - slope.y * cross(east, up));
    float light = lit ? 0.36 + 0.85 * max(dot(normal, sun), 0) : 1.0;
    colour = vec4(texture(colours, vec2(texture(heights, uv).r, 0.5)).rgb * light, 1);
})";

/// `columns` x `rows` heights from 0 to 1, picked evenly from edge to edge.
std::vector<float> Resample(const HeightField& field, std::size_t columns, std::size_t rows) {
    const auto pick = [](std::size_t i, std::size_t count, std::size_t total) {
        return count > 1 ? (i * (total - 1) + (count - 1) / 2) / (count - 1) : 0;
    };
    std::vector<float> picked(columns * rows, 0.5F);
    for (std::size_t row = 0; row < rows && field.upper > field.lower; row++)
        for (std::size_t column = 0; column < columns; column++) {
            const float value =
                field.values[pick(row, rows, field.height) * field.width + pick(column, columns, field.width)];
            picked[row * columns + column] =
                std::min(1.0F, std::max(0.0F, (value - field.lower) / (field.upper - field.lower)));
        }
    return picked;
}

} // namespace

TerrainRenderer::TerrainRenderer() : shader(terrainVertexShader, terrainFragmentShader) {}

void TerrainRenderer::Upload(const HeightField& field) {
    const std::size_t columns = std::min(field.width, maxTextureSide);
    const std::size_t rows = std::min(field.height, maxTextureSide);
    heights.Upload(Resample(field, columns, rows), static_cast<int>(columns), static_cast<int>(rows), 1);
    colours.Upload(*field.palette);
    UploadMesh(field);
    waterLevel = field.palette->WaterLevel();
    shown = field;
}

void TerrainRenderer::UploadMesh(const HeightField& field) {
    const std::size_t most = field.projection == Projection::Map ? 2 : maxMeshSide;
    const auto columns = static_cast<GLuint>(std::clamp<std::size_t>(field.width, 2, most));
    const auto rows = static_cast<GLuint>(std::clamp<std::size_t>(field.height, 2, most));
    std::vector<float> levels = Resample(field, columns, rows);
    std::vector<float> places;
    std::vector<GLuint> indices;
    for (GLuint row = 0; row < rows; row++) {
        for (GLuint column = 0; column < columns; column++) {
            places.push_back(static_cast<float>(column) / static_cast<float>(columns - 1));
            places.push_back(static_cast<float>(row) / static_cast<float>(rows - 1));
            if (const GLuint i = row * columns + column; row + 1 < rows && column + 1 < columns)
                indices.insert(indices.end(), {i, i + columns, i + 1, i + 1, i + columns, i + columns + 1});
            // A globe's mesh must close: along the date line, and at each pole.
            if (field.projection == Projection::Globe && (column + 1 == columns || row == 0 || row + 1 == rows))
                levels[std::size_t{row} * columns + column] = levels[std::size_t{row} * columns];
        }
    }
    mesh.Upload(0, places);
    mesh.Upload(1, levels);
    mesh.UploadIndices(indices);
    indexCount = static_cast<GLsizei>(indices.size());
}

void TerrainRenderer::Draw(const Camera& camera, float aspect) const {
    const glm::vec2 size(shown.width, shown.height);
    const glm::vec2 halfSize = glm::max(size / std::max(size.x, size.y), 0.01F);
    const glm::vec3 eye(std::cos(camera.pitch) * std::sin(camera.yaw), std::sin(camera.pitch),
                        std::cos(camera.pitch) * std::cos(camera.yaw));
    const float reach = std::max(halfSize.y, halfSize.x / aspect);
    // In a tall window the view widens, so that the whole scene stays in it.
    const float fieldOfView = 2 * std::atan(0.35F / std::min(aspect, 1.0F));
    const glm::mat4 transform = IsFlat() ? glm::ortho(-reach * aspect, reach * aspect, -reach, reach)
                                         : glm::perspective(fieldOfView, aspect, 0.05F, 50.0F) *
                                               glm::lookAt(eye * camera.distance, {}, {0, 1, 0});
    const glm::vec3 left = glm::normalize(glm::cross(eye, {0, 1, 0}));
    const glm::vec3 sun =
        glm::normalize(shown.projection == Projection::Globe ? eye + 0.7F * left + glm::vec3(0, 0.3, 0)
                                                             : glm::vec3(-0.55, 0.75, -0.35));
    shader.Use();
    glUniformMatrix4fv(shader["transform"], 1, GL_FALSE, &transform[0][0]);
    glUniform1i(shader["projection"], static_cast<int>(shown.projection));
    glUniform2f(shader["halfSize"], halfSize.x, halfSize.y);
    glUniform3f(shader["sun"], sun.x, sun.y, sun.z);
    glUniform1f(shader["relief"], shown.relief);
    glUniform1f(shader["waterLevel"], waterLevel);
    glUniform1i(shader["lit"], shown.lit ? 1 : 0);
    glUniform1i(shader["colours"], 1);
    colours.Bind(1);
    heights.Bind(0);
    mesh.Bind();
    glEnable(GL_DEPTH_TEST);
    glDrawElements(GL_TRIANGLES, indexCount, GL_UNSIGNED_INT, nullptr);
    glDisable(GL_DEPTH_TEST);
}

} // namespace gpgpu
