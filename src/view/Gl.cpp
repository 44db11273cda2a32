#include "view/Gl.h"

#include <gpgpu/Error.h>

#include <array>
#include <string>
#include <utility>

namespace gpgpu {

Shader::Shader(const char* vertexSource, const char* fragmentSource) : program(glCreateProgram()) {
    for (const auto& [stage, source] :
         {std::pair{GL_VERTEX_SHADER, vertexSource}, {GL_FRAGMENT_SHADER, fragmentSource}}) {
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &source, nullptr);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader); // it lives on for as long as the program does
    }
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked == GL_FALSE) {
        std::array<char, 2048> log{};
        glGetProgramInfoLog(program, static_cast<GLsizei>(log.size()), nullptr, log.data());
        throw DeviceError(std::string("the graphics driver refused a shader; update it, or use --headless\n") +
                          log.data());
    }
}

VertexArray::VertexArray(std::initializer_list<int> components) : buffers(components.size()), sizes(components.size()) {
    glGenVertexArrays(1, &array);
    glGenBuffers(1, &indexBuffer);
    glGenBuffers(static_cast<GLsizei>(buffers.size()), buffers.data());
    Bind();
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indexBuffer);
    GLuint attribute = 0;
    for (const int count : components) {
        glBindBuffer(GL_ARRAY_BUFFER, buffers[attribute]);
        glVertexAttribPointer(attribute, count, GL_FLOAT, GL_FALSE, 0, nullptr);
        glEnableVertexAttribArray(attribute++);
    }
}

VertexArray::~VertexArray() {
    glDeleteBuffers(static_cast<GLsizei>(buffers.size()), buffers.data());
    glDeleteBuffers(1, &indexBuffer);
    glDeleteVertexArrays(1, &array);
}

void VertexArray::Upload(std::size_t attribute, std::span<const float> values) {
    const auto bytes = static_cast<GLsizeiptr>(values.size_bytes());
    glBindBuffer(GL_ARRAY_BUFFER, buffers[attribute]);
    if (values.size() == sizes[attribute])
        glBufferSubData(GL_ARRAY_BUFFER, 0, bytes, values.data());
    else
        glBufferData(GL_ARRAY_BUFFER, bytes, values.data(), GL_DYNAMIC_DRAW);
    sizes[attribute] = values.size();
}

void VertexArray::UploadIndices(std::span<const GLuint> indices) {
    Bind();
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, static_cast<GLsizeiptr>(indices.size_bytes()), indices.data(),
                 GL_STATIC_DRAW);
}

void Texture::Upload(std::span<const float> values, int width, int height, int channels) {
    Bind(0);
    glTexImage2D(GL_TEXTURE_2D, 0, channels == 1 ? GL_R32F : GL_RGB8, width, height, 0, channels == 1 ? GL_RED : GL_RGB,
                 GL_FLOAT, values.data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void Texture::Upload(const Palette& palette) {
    constexpr int width = 1024;
    std::vector<float> colours;
    for (int i = 0; i < width; i++)
        for (const float level : palette.At(static_cast<float>(i) / (width - 1)))
            colours.push_back(level / 255);
    Upload(colours, width, 1, 3);
}

void Texture::Bind(int unit) const {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

} // namespace gpgpu
