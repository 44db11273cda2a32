#include "Fuzz.h"
#include "base/Text.h"
#include "course/Exercise.h"

#include <string>

void Fuzz(const std::string& bytes) {
    using namespace gpgpu::course;
    Exercise::From("e", "", {{exerciseFile, gpgpu::DecodeText(bytes, "t")}, {starterFile, ""}, {referenceFile, ""}});
}
