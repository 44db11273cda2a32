cmake_minimum_required(VERSION 3.22)
project(lab CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()

# gpgpu comes from its build folder or an install: the one that wrote this file, or else the one on PATH. Where there is
# neither, as on Windows, -DGPGPU_SOURCE=FOLDER builds it from a checkout along with this project.
set(GPGPU_SOURCE "" CACHE PATH "A checkout of gpgpu to build along with this project")
if(GPGPU_SOURCE)
    set(GPGPU_PROGRAM ON)
    add_subdirectory(${GPGPU_SOURCE} gpgpu EXCLUDE_FROM_ALL)
elseif(NOT TARGET gpgpu::lab)
    find_package(gpgpu REQUIRED COMPONENTS lab HINTS "@PACKAGE@")
endif()

add_executable(lab main.cpp GpuSimpleAdd.cpp GpuPerlinNoise.cpp GpuParticleSystem.cpp)
target_link_libraries(lab PRIVATE gpgpu::lab)
target_precompile_headers(lab PRIVATE <gpgpu/GpuApplication.h>) # most of a file's compile time
target_compile_definitions(lab PRIVATE _GLIBCXX_ASSERTIONS)     # an index past the end of a vector stops the program
