// One of an exercise's arrays, for the window and for files: as a picture if it has rows, and otherwise as points.
#pragma once

#include "cli/Json.h"
#include "files/Image.h"
#include "labs/exercise/Rig.h"
#include "view/Window.h"

#include <string>
#include <utility>
#include <vector>

namespace gpgpu {

class ExerciseView {
public:
    ExerciseView(const course::Exercise& exercise, const Rig& rig, const std::string& name);

    /// The arrays that can take turns in one window.
    static std::vector<std::string> Choices(const course::Exercise& exercise);

    void Show(Window& window) const;
    /// A .png of what the window shows, a .npy of that array, or a .json of all inputs and outputs.
    void Save(const std::string& path) const;

private:
    bool IsPicture() const { return array.shape.size() == 2 && !exercise.display.asPoints; }
    /// The values at the two ends of the palette, or of the axis.
    std::pair<float, float> Span(const std::vector<float>& values) const;
    /// Of a vector, the first lane.
    std::vector<float> Heights() const;
    /// Positions in the box, and the velocities that colour them.
    std::pair<std::vector<float>, std::vector<float>> Points() const;
    PointCloud CloudOf(const std::pair<std::vector<float>, std::vector<float>>& points) const;
    Image Paint() const;

    const course::Exercise& exercise;
    const Rig& rig;
    const course::Argument& array;
    course::Extent extent;
    const Palette& palette;
};

/// The constants, the sizes and the numbers, by name.
Json NumbersAsJson(const course::Case& chosen);

} // namespace gpgpu
