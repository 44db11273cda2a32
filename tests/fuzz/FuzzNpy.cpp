#include "Fuzz.h"
#include "files/Npy.h"

#include <string>

void Fuzz(const std::string& bytes) {
    gpgpu::ParseNpy(bytes, "a");
}
