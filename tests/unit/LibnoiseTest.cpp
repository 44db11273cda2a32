// Every node that libnoise also has, against the real libnoise, with the same patterns as inputs to both.
#include "Graphs.h"
#include "Testing.h"

#include <libnoise/noise.h>

#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::noise {
namespace {

namespace module = ::noise::module;

class Libnoise : public testing::Test {
protected:
    Libnoise() {
        a.SetFrequency(1.3);
        b.SetFrequency(0.7);
        c.SetFrequency(0.4);
    }

    void ExpectSame(module::Module& theirs, const std::string& ours) {
        const std::array<const module::Module*, 4> inputs = {&a, &b, &c, &b};
        for (int i = 0; i < theirs.GetSourceModuleCount(); i++)
            theirs.SetSourceModule(i, *inputs.at(i));
        const std::vector<double> points = RandomPoints(2000, 3, 5);
        const std::vector<float> values =
            OnHost(Parse("a = spheres(1.3); b = cylinders(0.7); c = spheres(0.4); " + ours), points, 3);
        for (std::size_t i = 0; i < values.size(); i++) {
            const double expected = theirs.GetValue(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
            if (std::isnan(expected))
                ASSERT_TRUE(std::isnan(values[i])) << ours;
            else
                ASSERT_NEAR(values[i], expected, 1e-6 * (1 + std::abs(expected))) << ours;
        }
    }

    template <typename Module>
    void Expect(
        const std::string& ours, const std::function<void(Module&)>& configure = [](Module&) {}) {
        Module theirs;
        configure(theirs);
        ExpectSame(theirs, ours);
    }

    module::Spheres a;
    module::Cylinders b;
    module::Spheres c;
};

TEST_F(Libnoise, Patterns) {
    ExpectSame(a, "a");
    ExpectSame(b, "b");
    Expect<module::Checkerboard>("checkerboard()");
    Expect<module::Const>("constant(0.3)", [](auto& m) { m.SetConstValue(0.3); });
}

TEST_F(Libnoise, Modifiers) {
    Expect<module::Abs>("abs(a)");
    Expect<module::Invert>("invert(a)");
    Expect<module::Clamp>("clamp(a, -0.3, 0.6)", [](auto& m) { m.SetBounds(-0.3, 0.6); });
    Expect<module::ScaleBias>("scale_bias(a, 3, -1)", [](auto& m) { m.SetScale(3), m.SetBias(-1); });
    Expect<module::Exponent>("exponent(a, 1.7)", [](auto& m) { m.SetExponent(1.7); });
    Expect<module::Curve>("curve(a, [[0.8, 1], [-0.7, 0.2], [-0.2, -1], [0.1, 0.5], [0.3, 0]])", [](auto& m) {
        for (const auto& [in, out] : {std::pair{0.8, 1.0}, {-0.7, 0.2}, {-0.2, -1.0}, {0.1, 0.5}, {0.3, 0.0}})
            m.AddControlPoint(in, out);
    });
    for (const bool invert : {false, true})
        Expect<module::Terrace>(std::string("terrace(a, [-0.8, 0.5, -0.1], ") + (invert ? "true)" : "false)"),
                                [=](auto& m) {
                                    for (const double point : {-0.8, 0.5, -0.1})
                                        m.AddControlPoint(point);
                                    m.InvertTerraces(invert);
                                });
}

TEST_F(Libnoise, Combiners) {
    Expect<module::Add>("a + b");
    Expect<module::Multiply>("a * b");
    Expect<module::Min>("min(a, b)");
    Expect<module::Max>("max(a, b)");
    Expect<module::Power>("power(a, b)");
    Expect<module::Blend>("blend(a, b, c)");
    for (const double falloff : {0.0, 0.2, 5.0})
        Expect<module::Select>("select(a, b, c, -0.4, 0.5, " + std::to_string(falloff) + ")",
                               [=](auto& m) { m.SetBounds(-0.4, 0.5), m.SetEdgeFalloff(falloff); });
}

TEST_F(Libnoise, Domain) {
    Expect<module::TranslatePoint>("translate(a, 1, -2, 0.3)", [](auto& m) { m.SetTranslation(1, -2, 0.3); });
    Expect<module::ScalePoint>("scale(a, 2, -0.5, 3)", [](auto& m) { m.SetScale(2, -0.5, 3); });
    Expect<module::Displace>("displace(a, b, c, b)");

    // Spheres about the origin look the same however they are turned.
    module::TranslatePoint moved;
    moved.SetSourceModule(0, a);
    moved.SetTranslation(1, 2, 3);
    module::RotatePoint turned;
    turned.SetSourceModule(0, moved);
    turned.SetAngles(20, 50, -110);
    const std::vector<double> points = RandomPoints(200, 3, 5);
    const std::vector<float> values = OnHost(Rotate(Translate(Spheres(1.3), 1, 2, 3), 20, 50, -110), points, 3);
    for (std::size_t i = 0; i < values.size(); i++)
        ASSERT_NEAR(values[i], turned.GetValue(points[3 * i], points[3 * i + 1], points[3 * i + 2]), 1e-6);
}

} // namespace
} // namespace gpgpu::noise
