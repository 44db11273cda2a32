find_package(fmt 8 REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/AppleOpenCL.cmake)
find_package(OpenCL REQUIRED)
find_path(OPENCL_HPP_INCLUDE_DIR CL/opencl.hpp HINTS ${OpenCL_INCLUDE_DIRS} REQUIRED)

# base: text, strings and the embedded files
file(GLOB_RECURSE shipped CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/kernels/*.cl ${PROJECT_SOURCE_DIR}/kernels/*.h ${PROJECT_SOURCE_DIR}/kernels/*.md
     ${PROJECT_SOURCE_DIR}/recipes/*.noise ${PROJECT_SOURCE_DIR}/palettes/*.csv
     ${PROJECT_SOURCE_DIR}/course/*.toml ${PROJECT_SOURCE_DIR}/course/*.cl ${PROJECT_SOURCE_DIR}/course/*.md
     ${PROJECT_SOURCE_DIR}/starters/* ${PROJECT_SOURCE_DIR}/src/labs/GpuSimpleAdd.* ${PROJECT_SOURCE_DIR}/src/profile/page/*)
file(CONFIGURE OUTPUT ShippedFiles.txt CONTENT "${shipped}") # too long for a command line on Windows
list(TRANSFORM shipped PREPEND ${PROJECT_SOURCE_DIR}/)
add_custom_command(
    OUTPUT ShippedFiles.cpp
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DLIST=ShippedFiles.txt -DOUTPUT=ShippedFiles.cpp
            -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${shipped} ${CMAKE_CURRENT_BINARY_DIR}/ShippedFiles.txt ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    COMMENT "Embedding kernels, the course, starters, recipes and palettes" VERBATIM)
gpgpu_layer(base USES fmt::fmt)
target_sources(gpgpu_base PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/ShippedFiles.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/ShippedFiles.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(gpgpu_base PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
# For a standard library that cannot parse a double, as libc++ cannot before macOS 26.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h)
if(FAST_FLOAT_INCLUDE_DIR)
    target_include_directories(gpgpu_base SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
endif()

# compute: devices, kernel sources and programs
gpgpu_layer(compute USES gpgpu_base OpenCL::OpenCL)
target_include_directories(gpgpu_compute SYSTEM PUBLIC $<BUILD_INTERFACE:${OPENCL_HPP_INCLUDE_DIR}>)
if(APPLE) # the bindings ask for Apple's old C headers by this name; give them Khronos's, as on every other system
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/gpgpu/apple/OpenCL/opencl.h CONTENT "#include <CL/opencl.h>\n")
    target_include_directories(gpgpu_compute SYSTEM PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/gpgpu/apple>)
endif()
if(OpenCL_LIBRARY MATCHES "[.]framework$")
    target_compile_definitions(gpgpu_compute PRIVATE GPGPU_APPLE_FRAMEWORK)
endif()

# noise: the public library
gpgpu_layer(noise USES gpgpu_base)
target_link_libraries(gpgpu_noise PRIVATE gpgpu_compute)
find_package(OpenMP QUIET COMPONENTS CXX)
find_package(TBB 2021 CONFIG QUIET)
set(GPGPU_WITH_OPENMP ${OpenMP_CXX_FOUND} PARENT_SCOPE)
set(GPGPU_WITH_TBB ${TBB_FOUND} PARENT_SCOPE)
if(OpenMP_CXX_FOUND)
    target_link_libraries(gpgpu_noise PRIVATE OpenMP::OpenMP_CXX)
else()
    message(STATUS "Left out: the openmp backend (the compiler has no OpenMP)")
endif()
if(TBB_FOUND)
    target_link_libraries(gpgpu_noise PRIVATE TBB::tbb)
    target_compile_definitions(gpgpu_noise PRIVATE GPGPU_HAS_TBB)
else()
    message(STATUS "Left out: the tbb and tbb-graph backends (oneTBB was not found)")
endif()

# What other projects link to. It shows them include/gpgpu and none of the layers' own headers.
add_library(gpgpu INTERFACE)
add_library(gpgpu::gpgpu ALIAS gpgpu)
target_compile_features(gpgpu INTERFACE cxx_std_20)
target_include_directories(gpgpu INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gpgpu INTERFACE $<LINK_ONLY:gpgpu_noise>)

# files: tables, arrays and pictures. Only the program needs these.
if(GPGPU_PROGRAM)
    find_package(PNG REQUIRED)
    find_path(STB_INCLUDE_DIR stb_image_write.h PATH_SUFFIXES stb REQUIRED)
    find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
    find_library(DEFLATE_LIBRARY NAMES deflate deflatestatic REQUIRED)
    gpgpu_layer(files USES gpgpu_base)
    target_include_directories(gpgpu_files SYSTEM PRIVATE ${STB_INCLUDE_DIR} ${DEFLATE_INCLUDE_DIR})
    if(NOT MSVC) # the loops over pixels, stb's among them, need the vectoriser
        target_compile_options(gpgpu_files PRIVATE $<$<CONFIG:Release>:-O3>)
    endif()
    target_link_libraries(gpgpu_files PRIVATE ${DEFLATE_LIBRARY} PNG::PNG)
endif()
