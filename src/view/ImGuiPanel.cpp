#include "view/Panel.h"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <memory>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

class ImGuiPanel final : public Panel {
public:
    explicit ImGuiPanel(GLFWwindow* window) {
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        ImGui_ImplGlfw_InitForOpenGL(window, true);
        ImGui_ImplOpenGL3_Init("#version 330 core");

        // On a dense screen, either window coordinates are scaled already (macOS) or the panel has to be.
        int width = 0;
        int pixels = 0;
        glfwGetWindowSize(window, &width, nullptr);
        glfwGetFramebufferSize(window, &pixels, nullptr);
        if (pixels == width)
            glfwGetWindowContentScale(window, &scale, nullptr);
        ImGui::GetStyle().ScaleAllSizes(scale);
        ImFontConfig font;
        font.SizePixels = 13 * scale;
        ImGui::GetIO().Fonts->AddFontDefault(&font);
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
        ImGui::TextColored({0.55F, 0.78F, 1, 1}, "%s", text.c_str());
        ImGui::Separator();
    }

    void Text(const std::string& text) override { ImGui::TextWrapped("%s", text.c_str()); }

    void Problem(const std::string& text) override {
        ImGui::PushStyleColor(ImGuiCol_Text, {1, 0.45F, 0.4F, 1});
        Text(text);
        ImGui::PopStyleColor();
    }

    bool Slider(const std::string& label, float& value, float lower, float upper) override {
        const bool wide = lower > 0 && upper > 20 * lower;
        return ImGui::SliderFloat(label.c_str(), &value, lower, upper, "%.5g",
                                  ImGuiSliderFlags_AlwaysClamp | (wide ? ImGuiSliderFlags_Logarithmic : 0));
    }

    bool Slider(const std::string& label, int& value, int lower, int upper) override {
        return ImGui::SliderInt(label.c_str(), &value, lower, upper, "%d", ImGuiSliderFlags_AlwaysClamp);
    }

    bool Checkbox(const std::string& label, bool& value) override { return ImGui::Checkbox(label.c_str(), &value); }

    bool Choice(const std::string& label, int& index, const std::vector<std::string>& items) override {
        std::string packed;
        for (const std::string& item : items)
            packed.append(item) += '\0';
        return ImGui::Combo(label.c_str(), &index, packed.c_str());
    }

    void Begin() override {
        ImGui_ImplOpenGL3_NewFrame();
        ImGui_ImplGlfw_NewFrame();
        ImGui::NewFrame();
        ImGui::SetNextWindowPos({0, 0});
        ImGui::SetNextWindowSize({static_cast<float>(Width()), ImGui::GetIO().DisplaySize.y});
        ImGui::Begin("gpgpu", nullptr,
                     ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
        ImGui::PushItemWidth(130 * scale);
    }

    void Draw() override {
        ImGui::PopItemWidth();
        ImGui::End();
        ImGui::Render();
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    }

    int Width() const override { return static_cast<int>(320 * scale); }
    bool WantsMouse() const override { return ImGui::GetIO().WantCaptureMouse; }
    bool WantsKeys() const override { return ImGui::GetIO().WantTextInput; }

private:
    float scale = 1;
};

} // namespace

std::unique_ptr<Panel> MakeImGuiPanel(GLFWwindow* window) {
    return std::make_unique<ImGuiPanel>(window);
}

} // namespace gpgpu
