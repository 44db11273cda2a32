find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_library(LIBNOISE_LIBRARY noise REQUIRED)

function(gpgpu_unit_tests name)
    add_executable(${name} ${ARGN})
    target_link_libraries(${name} PRIVATE gpgpu_noise gpgpu_compute gpgpu_files GTest::gtest_main rapidcheck ${LIBNOISE_LIBRARY})
    target_compile_definitions(${name} PRIVATE GPGPU_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
    gpgpu_warnings(${name})
endfunction()

# These need no device, and are the ones that also run under the sanitizers.
gpgpu_unit_tests(host-tests unit/ComputeTest.cpp unit/DefinitionTest.cpp unit/FilesTest.cpp unit/LibnoiseTest.cpp unit/RecipeTest.cpp
                 unit/CourseTest.cpp unit/TraceTest.cpp unit/StrangersTest.cpp unit/WarpTest.cpp ${PROJECT_SOURCE_DIR}/src/host/Event.cpp
                 ${PROJECT_SOURCE_DIR}/src/harness/Roles.cpp)
target_link_libraries(host-tests PRIVATE gpgpu_course gpgpu_trace gpgpu_warp)
add_test(NAME host COMMAND host-tests)
set_tests_properties(host PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")

gpgpu_unit_tests(device-tests unit/DeviceTest.cpp)
# Both shapes on both runtimes, in a quick part and the rest. rusticl takes minutes to compile 16 lanes, so its vectors
# have 4, and are not tried on every single node.
set(quick *NaN/1:*FarFrom*/16)
add_test(NAME device-pocl COMMAND device-tests --gtest_filter=${quick})
add_test(NAME device-rusticl COMMAND device-tests --gtest_filter=*NaN/1)
add_test(NAME device-pocl-rest COMMAND device-tests --gtest_filter=*/1:*/16:*FarFrom*/8-${quick}:*Golden*/1)
add_test(NAME device-rusticl-rest COMMAND device-tests --gtest_filter=*/1:*/4-*NaN/1:*EveryNode/4:*Golden*)
set_tests_properties(device-pocl device-pocl-rest PROPERTIES ENVIRONMENT "GPGPU_DEVICE=portable")
set_tests_properties(device-rusticl device-rusticl-rest PROPERTIES ENVIRONMENT "GPGPU_DEVICE=rusticl;RUSTICL_ENABLE=llvmpipe")
set_tests_properties(device-pocl-rest device-rusticl-rest PROPERTIES LABELS exhaustive)

add_library(fault-layer MODULE drivers/FaultLayer.cpp)
target_compile_features(fault-layer PRIVATE cxx_std_20)
gpgpu_warnings(fault-layer)

find_package(OpenCL REQUIRED)
find_package(Threads REQUIRED)
add_executable(traced-program drivers/TracedProgram.cpp)
target_compile_features(traced-program PRIVATE cxx_std_20)
target_link_libraries(traced-program PRIVATE OpenCL::OpenCL Threads::Threads)
gpgpu_warnings(traced-program)

# The tests build these themselves, and all have the same names. This is one unit of them for clang-tidy.
file(GLOB classes CONFIGURE_DEPENDS hosts/*.cpp ${PROJECT_SOURCE_DIR}/starters/Gpu*.cpp)
set(unit "#include <gpgpu/GpuApplication.h>\n")
foreach(header algorithm array cmath cstdlib cstring span utility vector)
    string(APPEND unit "#include <${header}>\n")
endforeach()
foreach(class IN LISTS classes)
    get_filename_component(name ${class} NAME_WE)
    string(APPEND unit "namespace of_${name} {\n#include \"${class}\"\n}\n")
endforeach()
file(CONFIGURE OUTPUT HostClasses.cpp CONTENT "${unit}" @ONLY)
add_library(host-classes OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/HostClasses.cpp)
target_link_libraries(host-classes PRIVATE gpgpu::lab)

# The docs' examples. The fourth lab is the real program, with the two lines that docs/adding-a-lab.md adds to Labs.cpp.
set(examples ${PROJECT_SOURCE_DIR}/docs/examples)
add_executable(example-terrain ${examples}/Terrain.cpp)
target_link_libraries(example-terrain PRIVATE gpgpu::gpgpu)

add_executable(example-transpose EXCLUDE_FROM_ALL ${examples}/Transpose.cpp) # for clang-tidy; its lesson builds it

set(lab_inputs ${PROJECT_SOURCE_DIR}/src/labs/Labs.cpp ${PROJECT_SOURCE_DIR}/docs/adding-a-lab.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lab_inputs})
file(READ ${PROJECT_SOURCE_DIR}/src/labs/Labs.cpp labs)
file(READ ${PROJECT_SOURCE_DIR}/docs/adding-a-lab.md guide)
string(REGEX MATCH "#include \"GpuMandelbrot[^\n]*" new_include "${guide}")
string(REGEX MATCH "{\"mandelbrot\"[^\n]*" new_row "${guide}")
string(REPLACE "{\"add\"," "${new_row}\n{\"add\"," labs "${new_include}\n${labs}")
file(CONFIGURE OUTPUT FourLabs.cpp CONTENT "${labs}" @ONLY)
add_executable(example-lab ${PROJECT_SOURCE_DIR}/src/main.cpp ${CMAKE_CURRENT_BINARY_DIR}/FourLabs.cpp)
target_include_directories(example-lab PRIVATE ${examples})
target_link_libraries(example-lab PRIVATE gpgpu_commands)
target_compile_definitions(example-lab PRIVATE GPGPU_VERSION="example")

# The program as a user runs it. The distribution's Python comes first, because it is the one that has its packages.
find_program(PYTEST NAMES pytest-3 pytest HINTS /usr/bin REQUIRED)
function(gpgpu_program_tests name path markers)
    add_test(NAME ${name} COMMAND ${PYTEST} ${path} -m ${markers})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "GPGPU_BUILD=${PROJECT_BINARY_DIR};PYTHONDONTWRITEBYTECODE=1")
endfunction()
file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
foreach(file IN LISTS program_tests)
    get_filename_component(name ${file} NAME_WE)
    string(REPLACE "test_" "program-" name ${name})
    gpgpu_program_tests(${name} ${file} "not oclgrind")
endforeach()
# A suite of their own, which ctest lists as not run where Oclgrind is missing. With CI set, they fail there.
gpgpu_program_tests(program-oclgrind ${CMAKE_CURRENT_SOURCE_DIR}/program oclgrind)
set_tests_properties(program-oclgrind PROPERTIES SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped")

# The longest start first, so that no core waits for one at the end.
set_tests_properties(program-host_check program-oclgrind PROPERTIES COST 100)

if(GPGPU_FUZZERS)
    add_custom_target(fuzzers)
    foreach(parser Recipe Includes Table Npy Exercise)
        string(TOLOWER fuzz-${parser} name)
        add_executable(${name} fuzz/Fuzz${parser}.cpp)
        target_link_libraries(${name} PRIVATE gpgpu_noise gpgpu_course -fsanitize=fuzzer)
        add_dependencies(fuzzers ${name})
    endforeach()
endif()
