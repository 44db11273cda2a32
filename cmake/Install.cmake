# What `cmake --install` and the .deb hold.
include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gpgpu)
install(TARGETS gpgpu gpgpu_noise gpgpu_compute gpgpu_base EXPORT gpgpuTargets)
install(EXPORT gpgpuTargets NAMESPACE gpgpu:: DESTINATION ${config_dir})
export(EXPORT gpgpuTargets NAMESPACE gpgpu:: FILE gpgpuTargets.cmake) # the build folder is a package too
configure_file(cmake/AppleOpenCL.cmake AppleOpenCL.cmake COPYONLY)
install(DIRECTORY include/gpgpu TYPE INCLUDE)
configure_file(cmake/gpgpuConfig.cmake.in gpgpuConfig.cmake @ONLY)
write_basic_package_version_file(gpgpuConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/gpgpuConfig.cmake ${PROJECT_BINARY_DIR}/gpgpuConfigVersion.cmake cmake/AppleOpenCL.cmake
        DESTINATION ${config_dir})
if(NOT GPGPU_PROGRAM)
    return()
endif()

install(TARGETS gpgpu_program)
install(TARGETS gpgpu_trace_layer DESTINATION ${CMAKE_INSTALL_LIBDIR}/gpgpu)
if(TARGET gpgpu_profile_plugin)
    install(TARGETS gpgpu_profile_plugin DESTINATION ${CMAKE_INSTALL_LIBDIR}/gpgpu)
endif()
if(NOT WIN32)
    install(TARGETS gpgpu_lab EXPORT gpgpuLabTargets)
    install(EXPORT gpgpuLabTargets NAMESPACE gpgpu:: DESTINATION ${config_dir})
    export(EXPORT gpgpuLabTargets NAMESPACE gpgpu:: FILE gpgpuLabTargets.cmake)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/include/gpgpu TYPE INCLUDE PATTERN GpuApplication.h EXCLUDE) # the generated ones
endif()

# The program has these embedded; the copies are for people to read.
install(DIRECTORY course kernels recipes palettes DESTINATION ${CMAKE_INSTALL_DATADIR}/gpgpu)
install(DIRECTORY docs starters TYPE DOC)
install(DIRECTORY course TYPE DOC FILES_MATCHING PATTERN *.md PATTERN mistakes EXCLUDE) # which the docs link to
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
if(NOT UNIX OR CMAKE_CROSSCOMPILING)
    return()
endif()

add_custom_command(
    OUTPUT gpgpu.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:gpgpu_program> -DVERSION=${PROJECT_VERSION} -DOUTPUT=gpgpu.1
            -P ${PROJECT_SOURCE_DIR}/cmake/ManPage.cmake
    DEPENDS gpgpu_program cmake/ManPage.cmake
    COMMENT "Writing the man page" VERBATIM)
add_custom_target(gpgpu_man ALL DEPENDS gpgpu.1)
install(FILES ${PROJECT_BINARY_DIR}/gpgpu.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/gpgpu.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME gpgpu)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gpgpu authors")
set(CPACK_PACKAGE_DESCRIPTION "Runs, shows and checks a student's OpenCL kernels, and generates procedural noise.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION education)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These two are loaded at run time, so no tool can find them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "pocl-opencl-icd | opencl-icd, libgl1")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "oclgrind, fonts-dejavu-core, g++, cmake, make, ocl-icd-opencl-dev, opencl-clhpp-headers")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bubblewrap, libfmt-dev, libtbb-dev")
include(CPack)
