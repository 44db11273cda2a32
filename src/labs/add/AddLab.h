// Runs GpuSimpleAdd on anyone's vector addition, and verifies and plots the sums.
#pragma once

#include "harness/HostCourse.h"
#include "harness/Stage.h"
#include "labs/GpuSimpleAdd.h"

#include <string>
#include <vector>

namespace gpgpu {

class AddLab : public Harness {
public:
    static const std::vector<Offer>& Offers();

    void DeclareFlags(Flags& flags) override;
    void Setup() override;
    void SetupSmall(const Flags& flags) override;
    Timings Compute() override;

    const Vocabulary& Roles() const override;

    // After Compute().
    bool IsWritten(std::size_t i) const { return c[i] != unwritten; }
    bool ChangedInputs() const;
    /// `value` as an element of C would hold it.
    double AsStored(double value) const;

    struct Shape {
        std::size_t perItem = 1;  ///< the elements that a work-item takes
        std::size_t perCount = 1; ///< and those that the kernel counts as one
    };
    Shape shape;
    std::size_t group = 1;
    double unwritten = 0; ///< what C holds before the kernel runs; no sum is ever this

    std::size_t count = 1 << 20;
    std::size_t wantedGroup = 256;
    std::vector<double> a, b, c; ///< a double holds every element type that a kernel may use

protected:
    void Verify() const override;
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".csv", ".npy", ".png"}; }
    void Save(const std::string& path) const override;
    std::string PictureName() const override { return "addition.png"; }
    void Show(Window& window) const override;
    bool Update(Window& window) override;
    void Plan(CommonOptions& /*options*/, bool /*inWindow*/) override { countAtStart = count; }

private:
    void TryRoles(BoundKernel& kernel) override;
    BoundKernel::Contents TryOnFew(BoundKernel& kernel) const;
    Shape MeasureShape();
    /// Of the vector that has this role, or of C if the kernel adds B to that in place.
    trace::Type ElementOf(const std::string& role) const;
    void MakeInputs();
    void Launch();

    GpuSimpleAdd lesson;
    std::size_t padded = 0;       ///< the count, rounded up to what the kernel can take
    std::size_t countAtStart = 0; ///< for `R`
};

Course AddCourse(Harness& harness);
HostCourse AddHostCourse(HostBench& bench);

} // namespace gpgpu
