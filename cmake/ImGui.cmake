# The target gpgpu_imgui, if Dear ImGui and its GLFW and OpenGL 3 back ends are to be had.
find_package(imgui CONFIG QUIET) # vcpkg builds the back ends in
if(TARGET imgui::imgui)
    add_library(gpgpu_imgui INTERFACE)
    target_link_libraries(gpgpu_imgui INTERFACE imgui::imgui)
    return()
endif()

# Debian ships the back ends as sources among the documentation. Where an image drops that, scripts/setup unpacks them
# into build/imgui.
find_path(IMGUI_INCLUDE_DIR imgui.h PATH_SUFFIXES imgui)
find_library(IMGUI_LIBRARY imgui)
find_library(STB_LIBRARY stb)
set(examples usr/share/doc/libimgui-dev/examples/backends)
find_path(IMGUI_BACKENDS_DIR imgui_impl_glfw.cpp PATHS /${examples} ${PROJECT_SOURCE_DIR}/build/imgui/${examples})
if(NOT IMGUI_INCLUDE_DIR OR NOT IMGUI_LIBRARY OR NOT IMGUI_BACKENDS_DIR)
    message(STATUS "Left out: the window's panel (Dear ImGui or its back ends were not found)")
    return()
endif()
add_library(gpgpu_imgui STATIC ${IMGUI_BACKENDS_DIR}/imgui_impl_glfw.cpp ${IMGUI_BACKENDS_DIR}/imgui_impl_opengl3.cpp)
set_target_properties(gpgpu_imgui PROPERTIES UNITY_BUILD OFF)
target_compile_definitions(gpgpu_imgui PRIVATE GLFW_INCLUDE_NONE)
target_include_directories(gpgpu_imgui SYSTEM PUBLIC ${IMGUI_INCLUDE_DIR} ${IMGUI_INCLUDE_DIR}/backends)
target_link_libraries(gpgpu_imgui PUBLIC ${IMGUI_LIBRARY} glfw ${CMAKE_DL_LIBS})
if(STB_LIBRARY)
    target_link_libraries(gpgpu_imgui PUBLIC ${STB_LIBRARY})
endif()
