#include "compute/Habits.h"

#include "base/Strings.h"

#include <algorithm>
#include <array>

namespace gpgpu {
namespace {

struct Habit {
    const char* signs; ///< any one of these, which `|` divides
    const char* hint;
};

/// By the name that the compiler objects to.
constexpr std::array foreignNames = {
    Habit{"__global__", "That is CUDA. In OpenCL, a kernel begins with `kernel void`, and its pointers with `global`."},
    Habit{"__device__|__host__|__forceinline__", "That is CUDA. In OpenCL, a helper function needs no keyword."},
    Habit{"__shared__|shared|groupshared", "In OpenCL, memory that a work-group shares is declared `local`."},
    Habit{"__constant__|constexpr|uniform",
          "In OpenCL, that is `constant` outside a function, and `const` inside one."},
    Habit{"__syncthreads|syncthreads|memoryBarrierShared|barrier|work_group_barrier",
          "In OpenCL 1.2, a work-group waits with `barrier(CLK_LOCAL_MEM_FENCE)`."},
    Habit{"threadIdx|blockIdx|blockDim|gridDim",
          "That is CUDA. `blockIdx.x * blockDim.x + threadIdx.x` is `get_global_id(0)` in OpenCL, and its parts are "
          "`get_group_id(0)`, `get_local_size(0)` and `get_local_id(0)`."},
    Habit{"gl_GlobalInvocationID|gl_LocalInvocationID|gl_WorkGroupID|gl_FragCoord|gl_LocalInvocationIndex",
          "That is GLSL. OpenCL has `get_global_id(0)`, `get_local_id(0)` and `get_group_id(0)`, and 1 for y."},
    Habit{"get_global_id|get_local_id|get_group_id|get_local_size|get_global_size|get_num_groups",
          "It takes the axis, 0 for x and 1 for y, as in `get_global_id(0)`."},
    Habit{"vec2|vec3|vec4|ivec2|uvec2|glm|cl_float2|Vector2",
          "OpenCL's vectors are called `float2`, `int2` and so on, and one is written `(float2)(a, b)`."},
    Habit{"make_float2|make_int2|make_float4|float2|int2|uint2|float3|float4",
          "In OpenCL, a vector's type stands in brackets of its own: `(float2)(a, b)`."},
    Habit{"float|int|uint|static_cast",
          "In OpenCL, a conversion is written `(float)x`, or `convert_float2(v)` for a vector."},
    Habit{"fract|frac", "OpenCL's `fract` has a second argument, which receives the whole part: `float whole; fract(x, "
                        "&whole)`, with x a float. `x - floor(x)` does the same."},
    Habit{"abs", "OpenCL's `abs` is for integers. Use `fabs` for floats."},
    Habit{"lerp", "OpenCL calls it `mix(a, b, t)`. A function of your own must be defined above its first use."},
    Habit{"mod", "OpenCL has `fmod(a, b)` for floats, and `a % b` for integers."},
    Habit{"atan", "With two arguments it is called `atan2(y, x)`."},
    Habit{"inversesqrt|rsqrtf", "OpenCL calls it `rsqrt`."},
    Habit{"saturate|__saturatef", "Write `clamp(x, 0.0f, 1.0f)`."},
    Habit{"sqrtf|sinf|cosf|floorf|ceilf|fabsf|powf|fminf|fmaxf|expf|logf|fmodf|hypotf|atan2f|roundf",
          "OpenCL's mathematical functions have no `f` at the end: `sqrt`, `sin`, `floor`, `fmin`."},
    Habit{"atomicAdd|atomicMin|atomicMax|atomic_min|atomic_max",
          "OpenCL 1.2 has `atomic_add`, `atomic_min` and `atomic_max` for integers only, and none for floats."},
    Habit{"rand|random|srand|RAND_MAX", "A kernel has no `rand`. Compute a pseudo-random number from the coordinates."},
    Habit{"PI|pi", "OpenCL calls it `M_PI_F`."},
    Habit{"malloc|new|vector", "A kernel cannot allocate memory. Use an array of a fixed size, or a buffer."},
    Habit{"std|using|namespace|auto|template|class|cout|nullptr",
          "A kernel is written in C, and not in C++: name each type, and use `fmin`, `fmax` and the like without "
          "`std::`."},
};

/// By words of the message.
constexpr std::array errorWords = {
    Habit{"pointer arguments to kernel functions|must reside in|must be declared with address space",
          "A buffer's pointer is declared `global`, as in `global float* values`."},
    Habit{"read-only variable", "What is declared `const` cannot be stored into."},
    Habit{"program scope variable", "Outside a function, a variable is declared `constant`, and not `const`."},
    Habit{"greater rank", "A number such as 0.5 is a double. Write `0.5f`."},
    Habit{"is ambiguous",
          "Its arguments must be of one type, and floats where it takes floats: write `2.0f` for 2 or 2.0."},
    Habit{"conversion between ext-vector|convert between vector|conversions between vector",
          "A cast does not convert a vector. Use `convert_int2(v)` or `convert_float2(v)`."},
    Habit{"changes address space", "A pointer keeps its address space: declare this one `global` or `local` too."},
    Habit{"variable length array", "An array's size must be a constant, such as 256."},
    Habit{"cannot have an initializer",
          "A `local` variable starts without a value. Let one work-item store it, before a barrier."},
    Habit{"outermost scope|non-kernel function variable",
          "`local` variables are declared at the top level of the kernel itself."},
    Habit{"vector component", "A vector has `.x` and `.y`, and no methods: write `length(v)` and `normalize(v)`."},
    Habit{"'auto' storage class", "A kernel is written in C, which has no `auto`: name the type."},
    Habit{"default arguments|conflicting types",
          "A kernel is written in C: a function has one definition, above its first use, and no default arguments."},
    Habit{
        "there is no file math.h|there is no file cmath|there is no file stdio.h|there is no file stdlib.h|there is no "
        "file algorithm|there is no file iostream|there is no file float.h|there is no file cuda",
        "A kernel needs no standard header: the mathematical functions and `printf` are built in."},
};

constexpr std::array warningWords = {
    Habit{"non-void function does not return|control reaches end|control may reach end",
          "Some way through this function has no `return`, and gives any value at all."},
    Habit{"is uninitialized when", "A variable does not start at 0: give it a value first."},
    Habit{"assignment as a condition", "`=` assigns, and `==` compares."},
    Habit{"comparison result unused", "This compares, and changes nothing. `=` assigns."},
    Habit{"ignoring return value", "The function returns its result, and does not change its argument."},
    Habit{"is past the end of the array|is before the beginning of the array",
          "An array of n elements goes from 0 to n - 1."},
    Habit{"has empty body", "The `;` ends the statement, so what follows is not part of it."},
    Habit{"to 'int' changes value|to 'uint' changes value", "An integer drops the fraction. Declare it `float`."},
    Habit{"by zero is undefined", "A division of two integers drops the fraction, which may leave 0."},
    Habit{"did you mean exponentiation|did you mean '1", "`^` is exclusive or. A power is `pow(x, y)`."},
    Habit{"assigning value of variable of type", "This changes nothing."},
};

bool Says(std::string_view text, std::string_view words) {
    return text.find(words) != std::string_view::npos;
}

template <typename Table, typename Test>
std::string FirstHint(const Table& table, const Test& holds) {
    for (const Habit& habit : table)
        for (const std::string_view sign : Split(habit.signs, '|'))
            if (holds(sign))
                return habit.hint;
    return "";
}

std::string_view WordAt(std::string_view line, std::size_t caret) {
    const std::string_view rest = line.substr(std::min(caret, line.size()));
    return rest.substr(0, std::find_if_not(rest.begin(), rest.end(), IsWordCharacter) - rest.begin());
}

} // namespace

std::string HintForError(std::string_view message, std::string_view line, std::size_t caret) {
    const std::string_view word = WordAt(line, caret);
    const bool aboutName = Says(message, "'" + std::string(word) + "'") || Says(message, "expected expression") ||
                           Says(message, "too few arguments");
    if (Says(message, "expected expression") && Says(line, "::"))
        return FirstHint(foreignNames, [](std::string_view name) { return name == "std"; });
    if (Says(message, "too few arguments") && Says(line, "_id()"))
        return FirstHint(foreignNames, [](std::string_view name) { return name == "get_global_id"; });
    if (Says(message, "too few arguments") && Says(line, "barrier"))
        return FirstHint(foreignNames, [](std::string_view name) { return name == "barrier"; });
    if (std::string hint = FirstHint(foreignNames, [&](std::string_view name) { return aboutName && name == word; });
        !hint.empty())
        return hint;
    if (std::string hint = FirstHint(errorWords, [&](std::string_view words) { return Says(message, words); });
        !hint.empty())
        return hint;

    const char sign = caret < line.size() ? line[caret] : ' ';
    if (Says(message, "invalid operands") && (sign == '%' || sign == '^'))
        return sign == '%' ? "`%` is for integers. Use `fmod(a, b)` for floats."
                           : "`^` is exclusive or. A power is `pow(x, y)`, or `x * x`.";
    if (sign == '&' && Says(message, "expected"))
        return "A kernel is written in C, which has no references. Pass a pointer, or return the value.";
    if (Says(message, "undeclared identifier") &&
        Trim(line.substr(std::min(caret + word.size(), line.size()))).starts_with('('))
        return "If it is a function of your own, define it above its first use.";
    return "";
}

std::string HintForWarning(std::string_view message, std::string_view line) {
    if (Says(message, "comma operator") || (Says(message, "expression result unused") && Says(line, ",")))
        return "Without a type before it, `(a, b)` means just `b`. A vector is written `(float2)(a, b)`.";
    if (Says(message, "expression result unused"))
        return "This computes a value, and stores it nowhere.";
    return FirstHint(warningWords, [&](std::string_view words) { return Says(message, words); });
}

} // namespace gpgpu
