#include "harness/Stage.h"

#include "labs/perlin/PerlinDiagnosis.h"
#include "labs/perlin/PerlinReduction.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr int handoutPixels = 512;
constexpr float handoutScale = 0.05F;
constexpr float coarsestScale = 0.26F; // a cell must have more pixels than unknowns

class PerlinExam {
public:
    explicit PerlinExam(PerlinLab& lab) : lab(lab) {}

    void Draw(std::size_t width, std::size_t height, float scale) {
        lab.width = width;
        lab.height = height;
        lab.scale = scale;
        RunGuarded(
            lab, fmt::format("at {}x{}", width, height),
            width % 16 == 0
                ? "An index is too large: look at how the row and the column, or the two group ids, become one number."
                : "The launch is rounded up to whole groups, and the work-items outside the picture must not write.");
    }

    void CheckPixels() const {
        const auto bad = std::find_if(lab.lesson.outputNoise.begin(), lab.lesson.outputNoise.end(),
                                      [](float value) { return !std::isfinite(value); });
        if (bad == lab.lesson.outputNoise.end())
            return;
        const auto index = static_cast<std::size_t>(bad - lab.lesson.outputNoise.begin());
        const std::string where =
            fmt::format("at {}x{}, pixel ({}, {})", lab.width, lab.height, index % lab.width, index / lab.width);
        const auto isUnwritten = [](float value) {
            return std::bit_cast<std::uint32_t>(value) == std::bit_cast<std::uint32_t>(NAN);
        };
        const auto unwritten = static_cast<std::size_t>(
            std::count_if(lab.lesson.outputNoise.begin(), lab.lesson.outputNoise.end(), isUnwritten));
        if (!isUnwritten(*bad))
            Reject(fmt::format("{} is {}, and should be a number", where, *bad),
                   "Something is divided by 0, as when a distance vector is normalised at a lattice point, where its "
                   "length is 0.");
        Reject(fmt::format("{} was never written ({} unwritten pixels in all)", where, unwritten),
               unwritten == lab.lesson.outputNoise.size()
                   ? "Nothing is stored in output_noise yet."
                   : "The index misses pixels: it needs the global ids of both axes, with "
                     "the width as the length of a row, and no early exit.");
    }

    /// The handout's picture, at the scale that the kernel really uses.
    const Field& Picture() {
        if (!picture.empty())
            return field;
        Draw(handoutPixels, handoutPixels, handoutScale);
        CheckPixels();
        picture = lab.lesson.outputNoise;
        field = {picture, handoutPixels, handoutScale};
        if (const float found = lab.Declares("scale") ? 0 : EstimateScale(field); found != 0)
            field.scale = found;
        return field;
    }

    const RightFit& Fitted() {
        if (right)
            return *right;
        if (Picture().scale > coarsestScale)
            Reject(fmt::format("the scale is {}, which leaves too few pixels in a cell to judge", field.scale),
                   "Use 0.25 or less, or declare the argument `scale`.");
        if (const float found = EstimateScale(field); found > 0.008F && std::abs(found / field.scale - 1) > 0.01F &&
                                                      FitModel({picture, handoutPixels, found}, {}).holds)
            Reject(fmt::format("with scale {}, a cell should be {:.0f} pixels wide and is {:.1f}", field.scale,
                               1 / field.scale, 1 / found),
                   "P is not the pixel's column and row times the scale.");
        return right.emplace(FitOrDiagnose(field));
    }

    /// Launches the first row of groups alone. Unless that draws the top of the picture, id 0 is the row.
    bool SwapsAxes() {
        const Field& whole = Picture();
        lab.width = lab.height = handoutPixels;
        lab.scale = handoutScale;
        lab.Setup();
        lab.groups[1] = 1;
        lab.Compute();
        return !std::equal(lab.lesson.outputNoise.begin(), lab.lesson.outputNoise.begin() + handoutPixels,
                           whole.values.begin());
    }

    std::string CheckRanges() {
        const bool swapped = SwapsAxes();
        if (!lab.Declares("workgroup_min") || !lab.Declares("workgroup_max"))
            Reject("the kernel does not declare workgroup_min and workgroup_max",
                   "Each work-group has to report its smallest and its largest value there.");
        // Broad hills give groups of one sign, and fine ones put the extremes on every work-item in turn.
        for (const float scale : {handoutScale, 0.013F, 0.73F, 1.37F}) {
            Draw(handoutPixels, handoutPixels, scale);
            CheckPixels();
            CheckReduction(lab, swapped);
        }
        return "right for every group";
    }

    Verdict CheckOtherSizes() {
        const bool swapped = SwapsAxes();
        if (!lab.Declares("width") || !lab.Declares("height"))
            return {Verdict::Remark,
                    "without `width` and `height` it draws 512x512, which is all that the handout asks"};
        for (const auto& [width, height] :
             {std::pair<std::size_t, std::size_t>{80, 48}, {48, 80}, {257, 257}, {35, 35}}) {
            if (swapped && width != height)
                continue;
            Draw(width, height, handoutScale);
            CheckPixels();
            for (std::size_t i = 0; i < lab.lesson.outputNoise.size(); i++)
                if (const float expected = picture[i / width * handoutPixels + i % width];
                    std::abs(lab.lesson.outputNoise[i] - expected) > 1e-4F)
                    Reject(fmt::format("at {}x{}, pixel ({}, {}) should be {}, as it is at 512x512, and is {}", width,
                                       height, i % width, i / width, expected, lab.lesson.outputNoise[i]),
                           "Rows are not `width` pixels apart, or work-items outside the picture write into the next "
                           "row.");
            CheckReduction(lab, swapped);
        }
        return {Verdict::Passed, "right for oblong pictures and partly filled groups"};
    }

    void SmallCase() {
        lab.Setup();
        if (lab.Declares("width") && lab.Declares("height")) {
            lab.width = lab.height = 24;
            lab.Setup();
        }
        lab.groups = {std::min<std::size_t>(lab.groups[0], 2), std::min<std::size_t>(lab.groups[1], 2)};
        lab.Compute();
    }

private:
    PerlinLab& lab;
    std::vector<float> picture;
    Field field;
    std::optional<RightFit> right;
};

} // namespace

Course PerlinCourse(Harness& harness) {
    const auto exam = std::make_shared<PerlinExam>(dynamic_cast<PerlinLab&>(harness));
    const auto passes = [](auto check) { return [=] { return Verdict{Verdict::Passed, check()}; }; };
    const auto ofGradients = [=](std::string (*check)(const Fit&)) {
        return passes([=] { return check(exam->Fitted().fit); });
    };
    Course course;
    course.stages = {
        {"every pixel written", {}, passes([=] {
             return fmt::format("all {} of them", exam->Picture().values.size());
         })},
        {"smooth noise", {"every pixel written"}, passes([=] { return CheckSmooth(exam->Picture()); })},
        {"blend of four corners", {"smooth noise"}, passes([=] {
             return fmt::format("Perlin noise with the {} fade, at scale {}", exam->Fitted().fade,
                                exam->Picture().scale);
         })},
        {"shared corners", {"blend of four corners"}, ofGradients(CheckSeams)},
        {"gradient length", {"shared corners"}, ofGradients(CheckLengths)},
        {"gradient directions", {"gradient length"}, ofGradients(CheckDirections)},
        {"gradient randomness", {"gradient directions"}, ofGradients(CheckRandomness)},
        {"group minimum and maximum", {"smooth noise"}, passes([=] { return exam->CheckRanges(); })},
        {"other sizes", {"shared corners", "group minimum and maximum"}, [=] { return exam->CheckOtherSizes(); }},
    };
    course.smallCase = [=] { return exam->SmallCase(), false; };
    return course;
}

} // namespace gpgpu
