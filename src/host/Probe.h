// Runs a student's class for the checker: headless, with a scripted user, and with all that it does written down.
#pragma once

#include "host/Backstage.h"
#include "host/Event.h"

#include <array>
#include <cstdint>
#include <fstream>
#include <map>
#include <mutex>
#include <span>
#include <string>

namespace gpgpu {

class Probe : public Backstage {
public:
    explicit Probe(const Path& eventFile);

    // After Open(). Each ends the process.
    [[noreturn]] void Run(const lab::HostClass& hostClass);
    [[noreturn]] void TellSignature();

    void ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest) override;
    void WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows) override;
    std::array<GLuint, 2> CreateVbos(std::span<const float> positions, std::span<const float> velocities) override;
    bool NextFrame(lab::GpuApplication& application) override;

    /// Adds where in the program this is: the callers, and the stack in use.
    void Tell(Event event);
    /// With the class's settings as they are now.
    void TellWithSettings(Event event);
    [[noreturn]] void Stop(const std::string& call, const std::string& message, const std::string& kind = "");
    /// Stops if `call` may not use this memory of the host's.
    void CheckMemory(const std::string& call, const void* start, std::size_t bytes);
    /// Stops if a read into it has not been waited for.
    void CheckArrived(const std::string& call, const void* start, std::size_t bytes);

private:
    std::mutex mutex;
    std::ofstream file;
    std::size_t cost = 0; ///< of the events so far
    std::uintptr_t stackTop = 0;
    const lab::Settings* chosen = &settings;
    std::array<GLuint, 2> vbos{};
    int frame = 0;
};

/// Has `probe` told of the process's OpenCL calls from now on, and of what the tracer's rules find in them.
void ProbeCalls(Probe& probe);

} // namespace gpgpu
