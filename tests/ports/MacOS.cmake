# The toolchain with which scripts/test-compilers compiles for macOS on Linux. It cannot link.
get_filename_component(build ${CMAKE_CURRENT_LIST_DIR}/../../build ABSOLUTE)
file(GLOB zig ${build}/tools/lib/*/site-packages/ziglang)

set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_VERSION 22)
set(CMAKE_SYSTEM_PROCESSOR arm64)
# Zig's clang itself, and not `zig c++`: that hides which parts of libc++ this version of macOS lacks.
set(CMAKE_C_COMPILER ${zig}/zig clang -target arm64-apple-macos13.3 -nostdinc)
set(CMAKE_CXX_COMPILER ${CMAKE_C_COMPILER})
set(CMAKE_C_FLAGS_INIT "-isystem ${zig}/lib/include -isystem ${zig}/lib/libc/include/any-macos-any -isystem ${build}/macos/include")
set(CMAKE_CXX_FLAGS_INIT "-isystem ${zig}/lib/libcxx/include ${CMAKE_C_FLAGS_INIT} -D_LIBCPP_ABI_VERSION=1 \
-D_LIBCPP_ABI_NAMESPACE=__1 -D_LIBCPP_PSTL_BACKEND_SERIAL -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_NONE")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_AR /usr/bin/ar CACHE FILEPATH "")
set(CMAKE_INSTALL_NAME_TOOL /bin/true)
set(CMAKE_DISABLE_FIND_PACKAGE_OpenMP ON) # Apple's compiler has none

# As under vcpkg: a framework is the last resort, and a loader library is at hand.
set(CMAKE_FIND_FRAMEWORK LAST)
set(CMAKE_FRAMEWORK_PATH ${build}/macos/Frameworks)
execute_process(COMMAND gcc -print-multiarch OUTPUT_VARIABLE multiarch OUTPUT_STRIP_TRAILING_WHITESPACE)
set(CMAKE_PREFIX_PATH /usr /usr/lib/${multiarch}/cmake)
set(CMAKE_LIBRARY_PATH /usr/lib/${multiarch})
# The libraries' headers come from the links in macos/include, and Linux's own must stay out of sight.
file(WRITE ${build}/macos/HideLinux.cmake "list(APPEND CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES /usr/include)")
set(CMAKE_PROJECT_INCLUDE ${build}/macos/HideLinux.cmake)
