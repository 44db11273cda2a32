#include "host/Detours.h"

#include "platform/Platform.h"

#include <cstddef>
#include <tuple>

namespace gpgpu {
namespace {

template <typename Function>
struct SignatureOf;
template <typename Returned, typename... Parameters>
struct SignatureOf<Returned(CL_API_CALL*)(Parameters...)> {
    using Result = Returned;
    template <std::size_t Index>
    using Parameter = std::tuple_element_t<Index, std::tuple<Parameters...>>;
};

} // namespace

trace::Calls& Detours() {
    static trace::Calls calls = [] {
        trace::Calls found;
#define GPGPU_FIND(name, parameters)                                                                                   \
    found.name = reinterpret_cast<decltype(found.name)>(platform::FindOpenClFunction(#name));
        GPGPU_EACH_CALL(GPGPU_FIND)
        return found;
    }();
    return calls;
}

} // namespace gpgpu

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses)
#define GPGPU_LIST_1(item, name) item(name, 0)
#define GPGPU_LIST_2(item, name) GPGPU_LIST_1(item, name), item(name, 1)
#define GPGPU_LIST_3(item, name) GPGPU_LIST_2(item, name), item(name, 2)
#define GPGPU_LIST_4(item, name) GPGPU_LIST_3(item, name), item(name, 3)
#define GPGPU_LIST_5(item, name) GPGPU_LIST_4(item, name), item(name, 4)
#define GPGPU_LIST_6(item, name) GPGPU_LIST_5(item, name), item(name, 5)
#define GPGPU_LIST_9(item, name) GPGPU_LIST_6(item, name), item(name, 6), item(name, 7), item(name, 8)
#define GPGPU_LIST_10(item, name) GPGPU_LIST_9(item, name), item(name, 9)
#define GPGPU_PARAMETER(name, index) gpgpu::SignatureOf<decltype(&name)>::Parameter<index> argument##index
#define GPGPU_ARGUMENT(name, index) argument##index
#define GPGPU_DEFINE(name, parameters) \
    gpgpu::SignatureOf<decltype(&name)>::Result CL_API_CALL name(GPGPU_LIST_##parameters(GPGPU_PARAMETER, name)) { \
        return gpgpu::Detours().name(GPGPU_LIST_##parameters(GPGPU_ARGUMENT, name)); \
    }
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on
GPGPU_EACH_CALL(GPGPU_DEFINE)
