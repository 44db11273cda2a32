function(gpgpu_benchmark name source)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE gpgpu_noise gpgpu_compute ${ARGN})
    gpgpu_warnings(${name})
endfunction()

find_package(FastNoise2 1.1 CONFIG QUIET)
if(FastNoise2_FOUND)
    gpgpu_benchmark(versus-fastnoise2 FastNoise2.cpp FastNoise2::FastNoise)
else()
    message(STATUS "Left out: the comparison with FastNoise2 (set CMAKE_PREFIX_PATH to an installed copy)")
endif()

find_library(LIBNOISE_LIBRARY noise REQUIRED)
gpgpu_benchmark(versus-peers Peers.cpp gpgpu_files ${LIBNOISE_LIBRARY})
target_include_directories(versus-peers SYSTEM PRIVATE ${STB_INCLUDE_DIR})

find_library(CLBLAST_LIBRARY clblast REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)
gpgpu_benchmark(versus-libraries Libraries.cpp gpgpu_labs ${CLBLAST_LIBRARY} ${OPENBLAS_LIBRARY})

find_package(OpenCL REQUIRED)
add_executable(empty-program EmptyProgram.cpp)
target_link_libraries(empty-program PRIVATE OpenCL::OpenCL)
