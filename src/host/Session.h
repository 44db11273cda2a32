// A student's program at work, in the window or headless.
#pragma once

#include "files/Image.h"
#include "host/Backstage.h"
#include "host/ParticleControls.h"
#include "host/PerlinControls.h"
#include "view/FrameLoop.h"

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gpgpu {

/// What the flags say.
struct SessionOptions {
    CommonOptions common;
    std::size_t count = 1 << 20;
    PerlinControls perlin;
    ParticleControls liquid;
    std::string lab; ///< "add", "perlin", "particles", or empty for a kernel of another name

    lab::Settings Settle();
};

class Session : public Backstage {
public:
    Session(SessionOptions options, lab::HostClass hostClass);

    /// After Open(). Returns when the class has, and the window is closed.
    void Run();

    void ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest) override;
    void WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows) override;
    std::array<GLuint, 2> CreateVbos(std::span<const float> positions, std::span<const float> velocities) override;
    bool NextFrame(lab::GpuApplication& application) override;

private:
    std::string BuildOptions() const override { return options.perlin.Defines(); }
    void RunClass();
    void RunInWindow();
    void Reload();
    bool Update();
    void Save(const std::string& path) const;

    SessionOptions options;
    lab::HostClass hostClass;
    std::unique_ptr<Window> window;
    std::optional<FrameLoop> loop; ///< if there is a user to wait for

    std::vector<float> terrain;
    std::array<std::size_t, 2> terrainShape{}; ///< rows, columns
    std::optional<Image> picture;
    std::string pictureName;
    std::optional<std::array<GLuint, 2>> vbos;

    lab::GpuApplication* animated = nullptr; ///< while it waits in HandleUserInput()
    std::size_t stepsTaken = 0;
    Stopwatch sinceFrame;
    std::string failure; ///< that ended the latest Run()
    bool again = false;  ///< the class is to start afresh
    bool tuning = false; ///< because of a slider, so files are left alone
    bool closed = false;
};

} // namespace gpgpu
