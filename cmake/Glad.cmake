# The target gpgpu_glad: an OpenGL 3.3 core loader, which GLAD 2 writes during the build from its own copy of the spec.
find_program(GLAD_EXECUTABLE glad NO_CMAKE_FIND_ROOT_PATH)
if(NOT GLAD_EXECUTABLE)
    message(FATAL_ERROR "GLAD 2 was not found. Install the package python3-glad, or run `pip install glad2`.")
endif()
set(glad_dir ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(
    OUTPUT ${glad_dir}/src/gl.c ${glad_dir}/include/glad/gl.h
    COMMAND ${GLAD_EXECUTABLE} --quiet --reproducible --api gl:core=3.3 --extensions= --out-path ${glad_dir} c
    COMMENT "Generating the OpenGL loader" VERBATIM)
add_library(gpgpu_glad STATIC ${glad_dir}/src/gl.c)
target_include_directories(gpgpu_glad SYSTEM PUBLIC ${glad_dir}/include)
