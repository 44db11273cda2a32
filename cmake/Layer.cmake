function(gpgpu_warnings target)
    if(MSVC)
        target_compile_options(${target} PRIVATE /W3 /utf-8 /bigobj)
    else()
        # Options structs are meant to be initialised in part.
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
                                                 $<$<BOOL:${GPGPU_WERROR}>:-Werror>)
    endif()
    # GCC 12 sees an overlap in `"text" + string` that is not there.
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
        target_compile_options(${target} PRIVATE -Wno-restrict)
    endif()
    if(WIN32)
        target_compile_definitions(${target} PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS)
    endif()
endfunction()

# gpgpu_layer(NAME [SOURCES ...] [USES ...]) makes the library gpgpu_NAME from the folder NAME: every .cpp in it, unless
# SOURCES says which. Its headers are included as "NAME/Header.h". The folder itself stays off the include path, where
# on a disk that ignores case Png.h would hide <png.h>.
function(gpgpu_layer name)
    cmake_parse_arguments(LAYER "" "" "SOURCES;USES" ${ARGN})
    if(NOT LAYER_SOURCES)
        file(GLOB LAYER_SOURCES CONFIGURE_DEPENDS ${name}/*.cpp)
    endif()
    add_library(gpgpu_${name} STATIC ${LAYER_SOURCES})
    target_compile_features(gpgpu_${name} PUBLIC cxx_std_20)
    target_include_directories(gpgpu_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
    target_link_libraries(gpgpu_${name} PUBLIC ${LAYER_USES})
    gpgpu_warnings(gpgpu_${name})
endfunction()
