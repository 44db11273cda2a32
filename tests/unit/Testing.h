#pragma once

#include <gpgpu/Error.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <functional>
#include <string>

namespace gpgpu {

inline void ExpectRefusal(const std::function<void()>& work, const std::string& words) {
    try {
        work();
        ADD_FAILURE() << "no InputError; expected: " << words;
    } catch (const InputError& error) {
        EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what() << "\nlacks: " << words;
    }
}

} // namespace gpgpu
