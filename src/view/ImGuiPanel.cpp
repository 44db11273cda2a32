#include "view/Panel.h"

#include "base/Text.h"
#include "cli/Console.h"
#include "platform/Platform.h"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

// Before scaling.
constexpr float fontHeight = 16;
constexpr float trackWidth = 84;
constexpr float labelLeft = 174;
constexpr float actionLeft = 112;

/// One of the system's. Dear ImGui's own is a small bitmap, and the last resort.
void LoadFont(GLFWwindow* window, float scale) {
    ImGuiIO& io = ImGui::GetIO();
    const std::vector<Path> fonts = platform::InterfaceFonts();
    const auto found = std::find_if(fonts.begin(), fonts.end(), IsFile);
    ImFontConfig config;
    if (found == fonts.end()) {
        config.SizePixels = 13 * scale;
        io.Fonts->AddFontDefault(&config);
        return;
    }
    // On macOS and Wayland a window coordinate may be several pixels.
    float density = 1;
    glfwGetWindowContentScale(window, &density, nullptr);
    config.OversampleV = density > 1 ? 2 : 1;
    static constexpr std::array<ImWchar, 7> ranges = {0x20,   0x24F,  0x370, 0x4FF,
                                                      0x2010, 0x2027, 0}; // Latin, Greek, Cyrillic
    io.Fonts->AddFontFromFileTTF(found->string().c_str(), std::round(fontHeight * scale), &config, ranges.data());
}

class ImGuiPanel final : public Panel {
public:
    ImGuiPanel(GLFWwindow* window, float scale) : scale(scale) {
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        ImGui_ImplGlfw_InitForOpenGL(window, true);
        ImGui_ImplOpenGL3_Init("#version 330 core");
        ImGuiStyle& style = ImGui::GetStyle();
        style.FramePadding.y = 2;
        style.FrameRounding = style.GrabRounding = 3;
        style.ScaleAllSizes(scale);
        LoadFont(window, scale);
    }

    ~ImGuiPanel() override {
        ImGui_ImplOpenGL3_Shutdown();
        ImGui_ImplGlfw_Shutdown();
        ImGui::DestroyContext();
    }
    ImGuiPanel(const ImGuiPanel&) = delete;
    ImGuiPanel& operator=(const ImGuiPanel&) = delete;

    void Heading(const std::string& text) override {
        ImGui::Spacing();
        Coloured(text, {0.55F, 0.78F, 1, 1});
        ImGui::Separator();
    }

    void Text(const std::string& text) override { ImGui::TextWrapped("%s", Printable(text).c_str()); }

    void Problem(const std::string& text) override { Coloured(text, {1, 0.45F, 0.4F, 1}); }

    bool Slider(const std::string& label, float& value, float lower, float upper) override {
        const bool wide = lower > 0 && upper > 20 * lower;
        const bool changed =
            ImGui::SliderFloat(Hidden(label).c_str(), &value, lower, upper, "##%.5g",
                               ImGuiSliderFlags_AlwaysClamp | (wide ? ImGuiSliderFlags_Logarithmic : 0));
        Caption(std::abs(value) < 1e3F ? fmt::format("{:.4g}", value) : fmt::format("{:.0f}", value), label);
        return changed;
    }

    bool Slider(const std::string& label, int& value, int lower, int upper) override {
        const bool changed =
            ImGui::SliderInt(Hidden(label).c_str(), &value, lower, upper, "##%d", ImGuiSliderFlags_AlwaysClamp);
        Caption(std::to_string(value), label);
        return changed;
    }

    bool Seed(std::uint64_t& seed) override {
        auto place = static_cast<int>(seed % 1000);
        const bool changed = ImGui::SliderInt("##seed", &place, 0, 999, "##%d", ImGuiSliderFlags_AlwaysClamp);
        seed = changed ? static_cast<std::uint64_t>(place) : seed;
        Caption(std::to_string(seed), "seed");
        return changed;
    }

    bool Checkbox(const std::string& label, bool& value) override { return ImGui::Checkbox(label.c_str(), &value); }

    bool Choice(const std::string& label, int& index, const std::vector<std::string>& items) override {
        std::string packed;
        for (const std::string& item : items)
            packed.append(Printable(item)) += '\0';
        ImGui::SetNextItemWidth((labelLeft - 16) * scale);
        const bool changed = ImGui::Combo(Hidden(label).c_str(), &index, packed.c_str());
        Caption("", label);
        return changed;
    }

    void Keys(const std::vector<Key>& keys) override {
        for (const Key& key : keys) {
            Text(key.name);
            ImGui::SameLine(actionLeft * scale);
            Text(key.action);
        }
    }

    void Begin() override {
        ImGui_ImplOpenGL3_NewFrame();
        ImGui_ImplGlfw_NewFrame();
        ImGui::NewFrame();
        ImGui::SetNextWindowPos({0, 0});
        ImGui::SetNextWindowSize({static_cast<float>(Width()), ImGui::GetIO().DisplaySize.y});
        ImGui::Begin("gpgpu", nullptr,
                     ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
        ImGui::PushItemWidth(trackWidth * scale);
    }

    void Draw() override {
        ImGui::PopItemWidth();
        ImGui::End();
        ImGui::Render();
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    }

    int Width() const override { return static_cast<int>(panelWidth * scale); }
    bool WantsMouse() const override { return ImGui::GetIO().WantCaptureMouse; }
    bool WantsKeys() const override { return ImGui::GetIO().WantTextInput; }

private:
    void Coloured(const std::string& text, const ImVec4& colour) {
        ImGui::PushStyleColor(ImGuiCol_Text, colour);
        Text(text);
        ImGui::PopStyleColor();
    }

    /// Dear ImGui does not draw what follows "##", in a label or in a slider's format.
    static std::string Hidden(const std::string& label) { return "##" + label; }

    /// The value goes beside the track, where the handle cannot cover it.
    void Caption(const std::string& value, const std::string& label) {
        ImGui::SameLine();
        ImGui::TextUnformatted(value.c_str());
        const float valueEnd = ImGui::GetItemRectMax().x;
        ImGui::SameLine(std::max(labelLeft * scale, valueEnd + (value.empty() ? 0 : 4 * scale)));
        Text(label.substr(0, label.find("##")));
    }

    float scale;
};

} // namespace

std::unique_ptr<Panel> MakeImGuiPanel(GLFWwindow* window, float scale) {
    return std::make_unique<ImGuiPanel>(window, scale);
}

} // namespace gpgpu
