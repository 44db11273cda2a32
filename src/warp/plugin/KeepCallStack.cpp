// Oclgrind notes each OpenCL call in a thread_local list, which is destroyed when a program begins to exit. A program
// that has a global cl::Context or the like makes calls after that, and would corrupt its heap. The plugin is
// preloaded, so it can keep that one destructor from being registered.
#include <dlfcn.h>

#include <string_view>

extern "C" __attribute__((visibility("default"))) int __cxa_thread_atexit(void (*destroy)(void*), void* object,
                                                                          void* library) noexcept {
    Dl_info owner{};
    if (dladdr(library, &owner) != 0 &&
        std::string_view(owner.dli_fname).find("liboclgrind-rt") != std::string_view::npos)
        return 0;
    const auto next = reinterpret_cast<decltype(&__cxa_thread_atexit)>(dlsym(RTLD_NEXT, "__cxa_thread_atexit"));
    return next(destroy, object, library);
}
