# cmake -DPROGRAM=... -DVERSION=... -DOUTPUT=... -P ManPage.cmake writes the man page from the program's own --help.
set(page ".TH GPGPU 1 \"\" \"gpgpu ${VERSION}\" \"User Commands\"\n")
string(APPEND page ".SH NAME\ngpgpu \\- an OpenCL teaching lab and procedural noise engine\n")
foreach(command "" devices new exercises hint check mark trace profile noise bench)
    execute_process(COMMAND ${PROGRAM} ${command} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "\\" "\\e" help "${help}")
    string(REPLACE "-" "\\-" help "${help}")
    string(REPLACE "'" "\\(aq" help "${help}")
    # Each flag becomes a tagged paragraph, so that its text wraps.
    string(REGEX REPLACE "\n  ((\\\\-|[A-Z])[^ \n]*( [^ \n]+)?)( \\.\\.\\.)?[ \n][ \n]+([^\n]*)" "\n.TP\n.B \\1\n\\5" help "${help}")
    string(REGEX REPLACE "\n\n([A-Z][A-Za-z ]*):\n" "\n.SS \\1\n" help "${help}")
    string(REPLACE "\n\n" "\n.PP\n" help "${help}")
    string(TOUPPER "gpgpu ${command}" heading)
    if(command STREQUAL "")
        set(heading DESCRIPTION)
    endif()
    string(APPEND page ".SH ${heading}\n${help}\n")
endforeach()
string(APPEND page ".SH ENVIRONMENT\n.TP\n.B GPGPU_DEVICE\nThe device to use where \\-\\-device is not given.\n"
                   ".TP\n.B NO_COLOR\nTurns off the checker's colours.\n"
                   ".SH SEE ALSO\nThe lessons and the reference pages are in share/doc/gpgpu.\n")
file(WRITE ${OUTPUT} "${page}")
