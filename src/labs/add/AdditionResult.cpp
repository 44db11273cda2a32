#include "labs/add/AdditionResult.h"

#include "files/AtomicFile.h"
#include "files/Matrix.h"
#include "files/Png.h"
#include "view/PointPicture.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

/// Index against value, for at most a few thousand elements of each vector.
struct AdditionPlot {
    std::vector<float> positions;
    std::vector<float> shades;

    explicit AdditionPlot(const AdditionResult& result) {
        const std::size_t count = result.a.size();
        const double reach = 1.2 * std::max(*std::max_element(result.c.begin(), result.c.end()), 9000.0);
        for (const auto& [vector, shade] : {std::pair{&result.a, 0.0F}, {&result.b, 0.4F}, {&result.c, 1.0F}})
            for (std::size_t i = 0; i < count; i += 1 + count / 3000) {
                positions.push_back(
                    static_cast<float>(1.8 * (static_cast<double>(i) + 0.5) / static_cast<double>(count) - 0.9));
                positions.push_back(static_cast<float>(0.9 * (*vector)[i] / reach));
                shades.insert(shades.end(), {shade, 0});
            }
    }

    PointCloud Cloud() const {
        static const Palette palette = Palette::Shipped("water");
        return {positions, shades, 0.01F, 1, &palette};
    }
};

} // namespace

void AdditionResult::Show(Window& window) const {
    window.Show(AdditionPlot(*this).Cloud());
}

void AdditionResult::Save(const std::string& path) const {
    if (Extension(path) == ".png")
        return WritePng(path, PaintPoints(AdditionPlot(*this).Cloud()));
    std::vector<float> rows;
    for (std::size_t i = 0; i < a.size(); i++)
        for (const double value : {a[i], b[i], c[i]})
            rows.push_back(static_cast<float>(value));
    WriteMatrix(path, {"a", "b", "c"}, rows);
}

} // namespace gpgpu
