// The side panel, built anew in every frame. Without Dear ImGui, or with --no-panel, this base class stands in for it
// and shows nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

struct GLFWwindow;

namespace gpgpu {

inline constexpr int panelWidth = 320; ///< before scaling

struct Key {
    std::string name;
    std::string action;
};

class Panel {
public:
    virtual ~Panel() = default;

    virtual void Heading(const std::string& /*text*/) {}
    virtual void Text(const std::string& /*text*/) {}
    virtual void Problem(const std::string& /*text*/) {}

    // These return true when the user has changed the value. A slider over a wide positive range is logarithmic.
    virtual bool Slider(const std::string& /*label*/, float& /*value*/, float /*lower*/, float /*upper*/) {
        return false;
    }
    virtual bool Slider(const std::string& /*label*/, int& /*value*/, int /*lower*/, int /*upper*/) { return false; }
    /// A slider from 0 to 999, which shows any other seed as it is until it is moved.
    virtual bool Seed(std::uint64_t& /*seed*/) { return false; }
    virtual bool Checkbox(const std::string& /*label*/, bool& /*value*/) { return false; }
    virtual bool Choice(const std::string& /*label*/, int& /*index*/, const std::vector<std::string>& /*items*/) {
        return false;
    }

    // For the window.
    virtual void Keys(const std::vector<Key>& /*keys*/) {}
    virtual void Begin() {}
    virtual void Draw() {}
    /// In window coordinates.
    virtual int Width() const { return 0; }
    virtual bool WantsMouse() const { return false; }
    virtual bool WantsKeys() const { return false; }
};

/// Defined only where the build has Dear ImGui.
std::unique_ptr<Panel> MakeImGuiPanel(GLFWwindow* window, float scale);

} // namespace gpgpu
