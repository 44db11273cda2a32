#include "Fuzz.h"
#include "Npy.h"

void Fuzz(const std::string& bytes) {
    gpgpu::ParseNpy(bytes, "a");
}
