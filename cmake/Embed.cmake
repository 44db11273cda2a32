# cmake -DROOT=... -DLIST=... -DOUTPUT=... -P Embed.cmake writes the source file that defines ShippedFiles().
file(READ ${LIST} FILES)
string(STRIP "${FILES}" FILES)
set(index 0)
foreach(path IN LISTS FILES)
    file(READ ${ROOT}/${path} bytes HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
    string(REPLACE "'\\x0d'," "" bytes "${bytes}") # a checkout on Windows may have CRLF
    string(APPEND arrays "static const char file${index}[] = {${bytes}};\n")
    string(APPEND rows "    {\"${path}\", {file${index}, sizeof file${index}}},\n")
    math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"base/Shipped.h\"\n${arrays}static const gpgpu::ShippedFile allFiles[] = {\n${rows}};\n"
                     "std::span<const gpgpu::ShippedFile> gpgpu::ShippedFiles() { return allFiles; }\n")
