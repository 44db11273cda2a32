#include "host/Exit.h"

#include "cli/Console.h"
#include "compute/OpenCL.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>

namespace gpgpu {
namespace {

/// Says what the exception in flight means, and ends the program. It leaves the drivers as they are: one that has
/// failed, or is still at work on a kernel, may crash or hang in closing.
[[noreturn]] void Fail() {
    ExitStatus status = Failed;
    try {
        if (std::current_exception())
            throw;
    } catch (const WrongResult& error) {
        Complain(error.what());
        status = Wrong;
    } catch (const InputError& error) {
        Complain(error.what());
        status = BadInput;
    } catch (const FaultyExercise& error) {
        Complain(error.what());
        status = BadInput;
    } catch (const cl::Error& error) {
        Complain(Describe(error));
    } catch (const std::bad_alloc&) {
        Complain("this machine is out of memory; ask for a smaller size");
    } catch (const std::exception& error) {
        Complain(error.what());
    } catch (...) {
        Complain("a driver failed, and gave no reason; try another device from `gpgpu devices`");
    }
    AtomicFile::AbandonAll();
    std::fflush(stdout);
    std::_Exit(status);
}

} // namespace

int RunMain(int argc, char** argv, const std::function<int(const Arguments&)>& work) {
    std::set_terminate(Fail); // the OpenCL bindings also throw from functions that promise not to
    try {
        const Arguments arguments = platform::Start(argc, argv, AtomicFile::AbandonAll);
        platform::ExplainCrashes(
            "error: gpgpu or one of the drivers crashed; try another --device, or a newer driver\n", Failed);
        return work(arguments);
    } catch (...) {
        Fail();
    }
}

} // namespace gpgpu
