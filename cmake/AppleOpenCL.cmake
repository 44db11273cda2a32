# Include this before find_package(OpenCL). Apple's driver is in the system's framework and is no ICD, so Khronos's
# loader, which vcpkg would offer first, finds no device. PoCL is the reverse: for it, set OpenCL_LIBRARY to a loader.
if(APPLE)
    set(gpgpu_find_framework ${CMAKE_FIND_FRAMEWORK})
    set(CMAKE_FIND_FRAMEWORK ONLY)
    find_library(OpenCL_LIBRARY OpenCL)
    set(CMAKE_FIND_FRAMEWORK ${gpgpu_find_framework})
    # The framework has no C++ bindings, and they need Khronos's C headers.
    find_path(OpenCL_INCLUDE_DIR CL/opencl.hpp)
endif()
