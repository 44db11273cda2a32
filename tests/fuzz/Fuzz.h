// A parser may refuse its input with an InputError. Anything else that it does wrong is the sanitizers' to find.
#pragma once

#include <gpgpu/Error.h>

#include <cstdint>
#include <string>

void Fuzz(const std::string& bytes);

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      std::size_t size) { // NOLINT(misc-definitions-in-headers)
    try {
        Fuzz({data, data + size});
    } catch (const gpgpu::InputError&) {
        return 0;
    }
    return 0;
}
