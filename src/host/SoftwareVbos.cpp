#include "host/SoftwareVbos.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <iterator>
#include <map>
#include <string_view>
#include <utility>

namespace gpgpu {
namespace {

using Storage = std::vector<char>;

VboListener vboListener;
std::map<GLuint, Storage> softwareVbos;
std::map<GLenum, GLuint> boundVbos; ///< by target
GLuint lastVbo = 0;
GLenum glError = GL_NO_ERROR;

void Refuse(const char* call, GLenum error, const std::string& why) {
    glError = error;
    vboListener.refused(call, why);
}

Storage* Bound(const char* call, GLenum target) {
    const auto found = softwareVbos.find(boundVbos[target]);
    if (found != softwareVbos.end())
        return &found->second;
    Refuse(
        call, GL_INVALID_OPERATION,
        target != GL_ARRAY_BUFFER && softwareVbos.contains(target)
            ? fmt::format("{} is given a VBO as its first argument. That must be GL_ARRAY_BUFFER, and glBindBuffer() "
                          "says which VBO is meant.",
                          call)
            : fmt::format("{} is called while no VBO is bound. glBindBuffer(GL_ARRAY_BUFFER, vbo) must come before it.",
                          call));
    return nullptr;
}

char* BoundPart(const char* call, GLenum target, GLintptr offset, GLsizeiptr bytes) {
    Storage* storage = Bound(call, target);
    if (storage != nullptr && (offset < 0 || bytes < 0 || offset + bytes > std::ssize(*storage))) {
        Refuse(call, GL_INVALID_VALUE,
               fmt::format("{} is given {} bytes from offset {}, and the VBO has {}. OpenGL then does nothing.", call,
                           bytes, offset, storage->size()));
        return nullptr;
    }
    return storage != nullptr ? storage->data() + offset : nullptr;
}

void GLAD_API_PTR GenBuffers(GLsizei count, GLuint* names) {
    std::generate(names, names + count, [] { return softwareVbos.try_emplace(++lastVbo).first->first; });
}

void GLAD_API_PTR BindBuffer(GLenum target, GLuint name) {
    if (name == 0 || softwareVbos.contains(name))
        boundVbos[target] = name;
    else
        Refuse("glBindBuffer", GL_INVALID_OPERATION,
               fmt::format("glBindBuffer is given {}, which is no VBO. It takes GL_ARRAY_BUFFER, and then positionVbo "
                           "or velocityVbo.",
                           name));
}

void GLAD_API_PTR BufferSubData(GLenum target, GLintptr offset, GLsizeiptr bytes, const void* data) {
    if (char* part = BoundPart("glBufferSubData", target, offset, bytes); part != nullptr && data != nullptr) {
        vboListener.reading("glBufferSubData", data, bytes);
        std::memcpy(part, data, bytes);
    }
}

void GLAD_API_PTR BufferData(GLenum target, GLsizeiptr bytes, const void* data, GLenum /*usage*/) {
    if (Storage* storage = Bound("glBufferData", target)) {
        storage->assign(std::max<GLsizeiptr>(bytes, 0), 0);
        BufferSubData(target, 0, bytes, data);
    }
}

void GLAD_API_PTR GetBufferSubData(GLenum target, GLintptr offset, GLsizeiptr bytes, void* data) {
    if (const char* part = BoundPart("glGetBufferSubData", target, offset, bytes))
        std::memcpy(data, part, bytes);
}

void GLAD_API_PTR GetBufferParameter(GLenum target, GLenum what, GLint* value) {
    const Storage* storage = Bound("glGetBufferParameteriv", target);
    *value = storage != nullptr && what == GL_BUFFER_SIZE ? static_cast<GLint>(storage->size()) : 0;
}

void* GLAD_API_PTR MapWhole(GLenum target, GLenum /*access*/) {
    return BoundPart("glMapBuffer", target, 0, 0);
}

void* GLAD_API_PTR MapRange(GLenum target, GLintptr offset, GLsizeiptr bytes, GLbitfield /*access*/) {
    return BoundPart("glMapBufferRange", target, offset, bytes);
}

GLboolean GLAD_API_PTR Unmap(GLenum /*target*/) {
    return GL_TRUE;
}

GLenum GLAD_API_PTR GetError() {
    return std::exchange(glError, GL_NO_ERROR);
}

void GLAD_API_PTR GetInteger(GLenum what, GLint* value) {
    *value = what == GL_ARRAY_BUFFER_BINDING ? static_cast<GLint>(boundVbos[GL_ARRAY_BUFFER])
             : what == GL_NUM_EXTENSIONS     ? 1
                                             : 0;
}

const GLubyte* GLAD_API_PTR GetString(GLenum /*what*/) {
    return reinterpret_cast<const GLubyte*>("3.3");
}

/// Stands in for a function of any type: on 64-bit systems the caller clears the arguments away.
std::size_t GLAD_API_PTR DoNothing() {
    return 0;
}

GLADapiproc FindSoftwareFunction(const char* name) {
    const auto any = [](auto* function) { return reinterpret_cast<GLADapiproc>(function); };
    static const std::map<std::string_view, GLADapiproc> functions = {
        {"glGenBuffers", any(GenBuffers)},
        {"glBindBuffer", any(BindBuffer)},
        {"glBufferData", any(BufferData)},
        {"glBufferSubData", any(BufferSubData)},
        {"glGetBufferSubData", any(GetBufferSubData)},
        {"glGetBufferParameteriv", any(GetBufferParameter)},
        {"glMapBuffer", any(MapWhole)},
        {"glMapBufferRange", any(MapRange)},
        {"glUnmapBuffer", any(Unmap)},
        {"glGetError", any(GetError)},
        {"glGetIntegerv", any(GetInteger)},
        {"glGetString", any(GetString)},
        {"glGetStringi", any(GetString)}};
    const auto found = functions.find(name);
    return found != functions.end() ? found->second : any(DoNothing);
}

/// Leaves the caller's binding as it was.
void WithBound(GLuint vbo, const std::function<void()>& work) {
    GLint before = 0;
    glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &before);
    glBindBuffer(GL_ARRAY_BUFFER, vbo);
    work();
    glBindBuffer(GL_ARRAY_BUFFER, before);
}

} // namespace

void UseSoftwareVbos(VboListener listener) {
    vboListener = std::move(listener);
    gladLoadGL(FindSoftwareFunction);
}

std::array<GLuint, 2> MakeVbos(std::span<const float> positions, std::span<const float> velocities) {
    std::array<GLuint, 2> vbos{};
    glGenBuffers(2, vbos.data());
    for (const auto& [vbo, values] : {std::pair{vbos[0], positions}, {vbos[1], velocities}})
        WithBound(vbo, [values = values] {
            glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(values.size_bytes()), values.data(), GL_DYNAMIC_DRAW);
        });
    return vbos;
}

std::vector<float> ReadVbo(GLuint vbo) {
    std::vector<float> values;
    WithBound(vbo, [&] {
        GLint bytes = 0;
        glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &bytes);
        values.resize(bytes / sizeof(float));
        glGetBufferSubData(GL_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(values.size() * sizeof(float)), values.data());
    });
    return values;
}

} // namespace gpgpu
