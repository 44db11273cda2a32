# gpgpu::lab, which a student's program links to. As a shared library it brings all that the window needs, so that they
# need no other library's headers and a link takes no time. On Windows, where C++ does not cross a DLL's border well, it
# is static, and built along with their project.
if(WIN32)
    add_library(gpgpu_lab STATIC host/main/Main.cpp)
    target_sources(gpgpu_lab INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/platform/gpgpu.$<IF:$<BOOL:${MSVC}>,manifest,rc>)
else()
    add_library(gpgpu_lab SHARED host/main/Main.cpp)
endif()
add_library(gpgpu::lab ALIAS gpgpu_lab)
set_target_properties(gpgpu_lab PROPERTIES EXPORT_NAME lab OUTPUT_NAME gpgpu-lab SOVERSION ${PROJECT_VERSION}
                                           LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_features(gpgpu_lab PUBLIC cxx_std_20)
target_link_libraries(gpgpu_lab PRIVATE gpgpu_host PUBLIC OpenCL::OpenCL)
target_include_directories(gpgpu_lab INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(gpgpu_lab SYSTEM INTERFACE $<BUILD_INTERFACE:${OPENCL_HPP_INCLUDE_DIR}>)
if(APPLE) # lib/CMakeLists.txt says why
    target_include_directories(gpgpu_lab SYSTEM INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/gpgpu/apple>
                                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/gpgpu/apple>)
endif()
gpgpu_warnings(gpgpu_lab)
# The build folder has the headers as an install has, so that either will do for a student.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/gpgpu)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include/gpgpu/GpuApplication.h ${PROJECT_BINARY_DIR}/include/gpgpu/GpuApplication.h
     COPY_ON_ERROR SYMBOLIC)

# A student's program with the model answers in it, for the tests.
file(GLOB answers labs/Gpu*.cpp)
configure_file(${PROJECT_SOURCE_DIR}/starters/main.cpp HostMain.cpp COPYONLY)
add_executable(example-host ${CMAKE_CURRENT_BINARY_DIR}/HostMain.cpp ${answers})
set_target_properties(example-host PROPERTIES EXCLUDE_FROM_ALL $<NOT:$<BOOL:${GPGPU_TESTS}>>)
target_include_directories(example-host PRIVATE labs)
target_link_libraries(example-host PRIVATE gpgpu::lab)
gpgpu_warnings(example-host)

# The layer for `gpgpu trace`. It is loaded into other people's programs, and shows them nothing but its two entry points.
add_library(gpgpu_trace_layer MODULE trace/layer/Layer.cpp)
set_target_properties(gpgpu_trace_layer PROPERTIES PREFIX "" OUTPUT_NAME gpgpu-trace CXX_VISIBILITY_PRESET hidden
                      VISIBILITY_INLINES_HIDDEN ON LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(gpgpu_trace_layer PRIVATE gpgpu_trace)
gpgpu_warnings(gpgpu_trace_layer)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux") # nodelete: a program may still make calls while the loader is closing
    target_link_options(gpgpu_trace_layer PRIVATE LINKER:--exclude-libs,ALL LINKER:-z,nodelete)
endif()

# Where `gpgpu check` and `gpgpu trace` find those, and what else the compiler needs for a class.
file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH includes ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(OpenCL_LIBRARY MATCHES "[.]framework$")
    set(host_flags "-framework|OpenCL")
elseif(APPLE)
    set(host_flags "${OpenCL_LIBRARY}")
else() # without PIE, an address in a running program is one in its file
    get_filename_component(opencl_folder ${OpenCL_LIBRARY} DIRECTORY)
    set(host_flags "-no-pie|-L${opencl_folder}|-lOpenCL")
endif()
target_compile_definitions(gpgpu_check PRIVATE GPGPU_LIBRARIES_FROM_PROGRAM="${libraries}"
    GPGPU_INCLUDES_FROM_PROGRAM="${includes}" GPGPU_LAB_LIBRARY="$<TARGET_FILE_NAME:gpgpu_lab>"
    GPGPU_TRACE_LAYER="$<TARGET_FILE_NAME:gpgpu_trace_layer>" GPGPU_OPENCL_HEADERS="${OPENCL_HPP_INCLUDE_DIR}"
    GPGPU_HOST_FLAGS="${host_flags}")
add_dependencies(gpgpu_program gpgpu_lab gpgpu_trace_layer)
