// Owners for the few kinds of OpenGL object that the renderers use. They need the window's context to be alive.
#pragma once

#include "files/Palette.h"

#include <gpgpu/gl.h>

#include <initializer_list>
#include <span>
#include <vector>

namespace gpgpu {

struct Uncopyable {
    Uncopyable() = default;
    Uncopyable(const Uncopyable&) = delete;
    Uncopyable& operator=(const Uncopyable&) = delete;
};

class Shader : Uncopyable {
public:
    Shader(const char* vertexSource, const char* fragmentSource);
    ~Shader() { glDeleteProgram(program); }

    void Use() const { glUseProgram(program); }
    GLint operator[](const char* uniform) const { return glGetUniformLocation(program, uniform); }

private:
    GLuint program;
};

/// A vertex array with one VBO of floats for each attribute, and an index buffer.
class VertexArray : Uncopyable {
public:
    /// `components` gives the number of floats in each attribute.
    explicit VertexArray(std::initializer_list<int> components);
    ~VertexArray();

    void Upload(std::size_t attribute, std::span<const float> values);
    void UploadIndices(std::span<const GLuint> indices);
    void Bind() const { glBindVertexArray(array); }
    GLuint Vbo(std::size_t attribute) const { return buffers[attribute]; }

private:
    GLuint array = 0;
    GLuint indexBuffer = 0;
    std::vector<GLuint> buffers;
    std::vector<std::size_t> sizes;
};

class Texture : Uncopyable {
public:
    Texture() { glGenTextures(1, &texture); }
    ~Texture() { glDeleteTextures(1, &texture); }

    void Upload(std::span<const float> values, int width, int height, int channels);
    void Upload(const Palette& palette);
    void Bind(int unit) const;

private:
    GLuint texture = 0;
};

} // namespace gpgpu
