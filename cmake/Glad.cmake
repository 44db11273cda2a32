# The target gpgpu_glad: an OpenGL 3.3 core loader, which GLAD 2 writes during the build from its own copy of the spec.
# Its one header is <gpgpu/gl.h>, since host classes call OpenGL too.
find_program(GLAD_EXECUTABLE glad NO_CMAKE_FIND_ROOT_PATH)
if(NOT GLAD_EXECUTABLE)
    message(FATAL_ERROR "GLAD 2 was not found. Install the package python3-glad, or run `pip install glad2`.")
endif()
set(glad_dir ${CMAKE_CURRENT_BINARY_DIR}/glad)
set(glad_header ${PROJECT_BINARY_DIR}/include/gpgpu/gl.h)
add_custom_command(
    OUTPUT ${glad_header}
    COMMAND ${GLAD_EXECUTABLE} --quiet --reproducible --api gl:core=3.3 --extensions= --out-path ${glad_dir} c --header-only
    COMMAND ${CMAKE_COMMAND} -E copy ${glad_dir}/include/glad/gl.h ${glad_header}
    COMMENT "Generating the OpenGL loader" VERBATIM)
file(CONFIGURE OUTPUT ${glad_dir}/glad.c CONTENT "#define GLAD_GL_IMPLEMENTATION\n#include <gpgpu/gl.h>\n")
add_library(gpgpu_glad STATIC ${glad_dir}/glad.c ${glad_header})
target_include_directories(gpgpu_glad SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/include)
