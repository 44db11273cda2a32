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
constexpr double gradientsEnough = 4000;

class PerlinExam {
public:
    explicit PerlinExam(PerlinLab& lab) : lab(lab) { lab.guardWords = 1 << 19; }

    void Draw(std::size_t width, std::size_t height, float scale) {
        lab.width = width;
        lab.height = height;
        lab.scale = scale;
        lab.Setup();
        lab.Compute();
    }

    void CheckPixels() {
        for (const Overrun& overrun : lab.FindOverruns())
            if (overrun.buffer == "output_noise")
                Reject(fmt::format("at {}x{}, the kernel wrote {} floats past the end of output_noise", lab.width,
                                   lab.height, overrun.bytes / sizeof(float)),
                       lab.width % 16 == 0
                           ? "A pixel's index is too large: look at how the row and the column become one number."
                           : "The launch is rounded up to whole groups, and the work-items outside the picture must "
                             "not write.");
        const std::vector<float> noise = lab.lesson.outputNoise;
        const std::size_t bad =
            std::find_if(noise.begin(), noise.end(), [](float value) { return !std::isfinite(value); }) - noise.begin();
        if (bad == noise.size())
            return;
        const std::string where =
            fmt::format("at {}x{}, pixel ({}, {})", lab.width, lab.height, bad % lab.width, bad / lab.width);
        const auto isBlank = [&](float value) {
            return std::bit_cast<std::uint32_t>(value) == std::bit_cast<std::uint32_t>(lab.blank);
        };
        if (!isBlank(noise[bad]))
            Reject(fmt::format("{} is {}, and should be a number", where, noise[bad]),
                   CauseOfNotANumber({noise, static_cast<int>(lab.width)}, lab.scale));
        std::vector<std::size_t> written;
        for (std::size_t i = 0; i < noise.size(); i++)
            if (!isBlank(noise[i]))
                written.push_back(i);
        if (written.empty() && DrawOnZeros() != std::vector<float>(noise.size()))
            Reject(where + " depends on what the buffer held before",
                   "The noise is added to that, and a new buffer does not hold zeros.");
        Reject(fmt::format("{} was never written ({} unwritten pixels in all)", where, noise.size() - written.size()),
               CauseOfUnwritten(written, lab.width));
    }

    std::string CheckHandoutPixels() {
        Draw(handoutPixels, handoutPixels, handoutScale);
        picture = lab.lesson.outputNoise;
        CheckPixels();
        return fmt::format("all {} of them", picture.size());
    }

    /// The handout's picture, if enough of it is there to judge.
    Field Picture() {
        if (picture.empty()) {
            Draw(handoutPixels, handoutPixels, handoutScale);
            picture = lab.lesson.outputNoise;
        }
        if (std::count_if(picture.begin(), picture.end(), [](float value) { return !std::isfinite(value); }) >
            64 * handoutPixels)
            throw NotYet();
        return {picture, handoutPixels};
    }

    const Blend& Blended() {
        if (!blend)
            blend = FindBlend(Picture(), handoutScale);
        return *blend;
    }

    Fit Gradients(bool ofAllCorners = false) {
        if (!Blended().fit || (ofAllCorners && !blend->showsAllCorners))
            throw NotYet();
        return ofAllCorners ? *blend->fit : Sound(*blend->fit);
    }

    std::string CheckBlend() {
        const Lattice lattice = Blended().lattice;
        if (!blend->cause.empty())
            Reject(blend->facts, blend->cause);
        if (lab.Declares("scale") && std::abs(lattice.scale / handoutScale - 1) > 0.01F && HasLabsArguments())
            Reject(fmt::format("with scale {}, a cell should be {:.0f} pixels wide and is {:.1f}", handoutScale,
                               1 / handoutScale, 1 / lattice.scale),
                   "P is not the pixel's column and row times the scale.");
        return fmt::format("Perlin noise with the {} fade, at scale {:.4g}{}", blend->fade, lattice.scale,
                           lattice.offset != 0 ? ", in the middle of each pixel" : "");
    }

    std::string CheckAllDirections() {
        const std::optional<Fit> more = NeedsMoreGradients(Gradients()) ? MoreGradients() : std::nullopt;
        return CheckDirections(more ? Sound(*more) : Gradients());
    }

    std::string CheckRanges() {
        if (!lab.Declares("workgroup_min") || !lab.Declares("workgroup_max"))
            Reject("the kernel does not declare workgroup_min and workgroup_max",
                   "Each work-group has to report its smallest and its largest value there.");
        // Broad hills give groups of one sign, and fine ones put the extremes on every work-item in turn.
        std::string passed;
        for (const float scale : {handoutScale, 0.013F, 0.73F}) {
            Draw(handoutPixels, handoutPixels, scale);
            const std::vector<float>& noise = lab.lesson.outputNoise;
            const bool varies = std::any_of(noise.begin(), noise.end(), [&](float value) { return value != noise[0]; });
            if (varies && std::all_of(noise.begin(), noise.end(), [](float value) { return std::isfinite(value); }))
                passed = CheckReduction(lab);
            if (passed.empty())
                throw NotYet();
            if (!lab.TakesScale())
                break;
        }
        return passed;
    }

    /// The handout allows 512 x 512 to be taken for granted. The starter does not.
    Verdict CheckOtherSizes() {
        if (!HasLabsArguments())
            return {Verdict::Remark, "only 512x512 was tried, which is all that the handout asks"};
        const bool turned = TakesRowFirst();
        for (const auto& [width, height] :
             {std::pair<std::size_t, std::size_t>{80, 48}, {48, 80}, {257, 257}, {35, 35}}) {
            if (turned && width != height)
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
            CheckReduction(lab);
        }
        return {Verdict::Passed, "right for oblong pictures and partly filled groups"};
    }

    void SmallCase() {
        if (HasLabsArguments())
            lab.width = lab.height = 24;
        lab.Setup();
        lab.groups = {std::min<std::size_t>(lab.groups[0], 2), std::min<std::size_t>(lab.groups[1], 2)};
        lab.Compute();
    }

private:
    Fit Sound(const Fit& fit) const { return blend->showsAllCorners ? WithSoundestCornerFirst(fit) : fit; }

    /// All of them, as the starter has.
    bool HasLabsArguments() const {
        const auto isOwn = [&](const Offer& offer) {
            const Slot* slot = FindRole(lab.Kernel().slots, offer.name);
            return slot != nullptr && slot->basis == Slot::Own;
        };
        return std::all_of(PerlinLab::Offers().begin(), PerlinLab::Offers().end(), isOwn);
    }

    std::vector<float> DrawOnZeros() {
        const float blank = std::exchange(lab.blank, 0.0F);
        Draw(lab.width, lab.height, lab.scale);
        lab.blank = blank;
        return lab.lesson.outputNoise;
    }

    /// Launches the first row of groups alone. Unless that draws the top of the picture, id 0 is the row.
    bool TakesRowFirst() {
        const Field whole = Picture();
        lab.width = lab.height = handoutPixels;
        lab.scale = handoutScale;
        lab.Setup();
        lab.groups[1] = 1;
        lab.Compute();
        return !std::equal(whole.values.begin(), whole.values.begin() + handoutPixels, lab.lesson.outputNoise.begin());
    }

    /// From a finer picture, or a larger one. Nothing if the kernel draws neither.
    std::optional<Fit> MoreGradients() {
        Lattice lattice = Blended().lattice;
        const double pixels = std::min(gradientsEnough / lattice.scale / lattice.scale, 6e6);
        const KernelSource& source = lab.Source();
        if (lab.Declares("scale")) {
            Draw(handoutPixels, handoutPixels, 0.125F);
            lattice.scale *= 0.125F / handoutScale;
        } else if (!source.Mentions("512")) {
            const std::size_t side = RoundUp(static_cast<std::size_t>(std::sqrt(pixels)), handoutPixels);
            Draw(side, side, handoutScale);
        } else {
            const bool turned = TakesRowFirst();
            if (lab.TakesSize() ? turned || !lab.Declares("height") : turned && source.Mentions("get_global_size"))
                return std::nullopt;
            lab.turnedLaunch = turned;
            Draw(handoutPixels, RoundUp(static_cast<std::size_t>(pixels / handoutPixels), handoutPixels), handoutScale);
            lab.turnedLaunch = false;
        }
        const std::vector<float>& noise = lab.lesson.outputNoise;
        if (lattice.scale > 0.2F ||
            !std::all_of(noise.begin(), noise.end(), [](float value) { return std::isfinite(value); }))
            return std::nullopt;
        Model model = blend->model;
        model.tolerance = 5e-3; // far out, P has fewer bits left for its fraction
        std::optional<Fit> fit = FitIfItHolds({noise, static_cast<int>(lab.width)}, lattice, model);
        return fit && blend->isLinear ? FromDifferences(*fit) : fit;
    }

    PerlinLab& lab;
    std::vector<float> picture;
    std::optional<Blend> blend;
};

} // namespace

Course PerlinCourse(Harness& harness) {
    const auto exam = std::make_shared<PerlinExam>(dynamic_cast<PerlinLab&>(harness));
    const auto passes = [](auto check) { return [=] { return Verdict{Verdict::Passed, check()}; }; };
    const std::string written = "every pixel written";
    const std::string smooth = "smooth noise";
    const std::string blend = "blend of four corners";
    const std::string corners = "shared corners";
    const std::string ranges = "group minimum and maximum";
    Course course;
    course.stages = {
        {written, {}, passes([=] { return exam->CheckHandoutPixels(); })},
        {smooth, {}, passes([=] { return CheckSmooth(exam->Picture()); }), {written}},
        {blend, {smooth}, passes([=] { return exam->CheckBlend(); })},
        {corners, {smooth}, passes([=] { return CheckSeams(exam->Gradients(true)); }), {written}},
        {"gradient length", {smooth}, passes([=] { return CheckLengths(exam->Gradients()); })},
        {"gradient directions", {smooth}, passes([=] { return exam->CheckAllDirections(); })},
        {"gradient randomness", {smooth}, passes([=] { return CheckRandomness(exam->Gradients()); })},
        {ranges, {}, passes([=] { return exam->CheckRanges(); }), {written}, true},
        {"other sizes", {written, ranges}, [=] { return exam->CheckOtherSizes(); }, {smooth}, true},
    };
    course.smallCase = [=] { return exam->SmallCase(), false; };
    return course;
}

} // namespace gpgpu
