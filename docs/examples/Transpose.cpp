// Runs the three kernels of Transpose.cl, and checks their results. It needs nothing of gpgpu's:
//
//     c++ Transpose.cpp -o transpose -lOpenCL && ./transpose Transpose.cl
#define CL_HPP_ENABLE_EXCEPTIONS
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#define CL_HPP_TARGET_OPENCL_VERSION 120
#include <CL/opencl.hpp>

#include <fstream>
#include <iostream>
#include <iterator>
#include <numeric>
#include <string>
#include <vector>

int main(int argc, char** argv) {
    constexpr int n = 64;
    std::ifstream file(argc > 1 ? argv[1] : "Transpose.cl");
    if (!file) {
        std::cerr << "Give the path of Transpose.cl as the argument.\n";
        return 2;
    }
    const cl::Program program(std::string(std::istreambuf_iterator<char>(file), {}), true);
    std::vector<float> matrix(n * n), result(n * n);
    std::iota(matrix.begin(), matrix.end(), 0.0F);
    const cl::Buffer in(matrix.begin(), matrix.end(), true);

    for (const char* name : {"naive", "tiled", "padded"}) {
        const cl::Buffer out(CL_MEM_WRITE_ONLY, result.size() * sizeof(float));
        cl::KernelFunctor<cl::Buffer, cl::Buffer, int> transpose(program, name);
        transpose(cl::EnqueueArgs(cl::NDRange(n, n), cl::NDRange(32, 32)), in, out, n);
        cl::copy(out, result.begin(), result.end());

        int wrong = 0;
        for (int i = 0; i < n * n; i++)
            wrong += result[i] != matrix[i % n * n + i / n] ? 1 : 0;
        std::cout << name << ": " << wrong << " wrong\n";
    }
}
