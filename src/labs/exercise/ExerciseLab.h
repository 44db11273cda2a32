// The one lab for every exercise that is a folder. It does what the exercise.toml says, and compares with the
// reference.
#pragma once

#include "course/Syllabus.h"
#include "harness/Stage.h"
#include "labs/exercise/Rig.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class ExerciseLab : public Harness {
public:
    explicit ExerciseLab(course::ExercisePointer exercise);

    void DeclareFlags(Flags& /*flags*/) override {}
    void Setup() override;
    void SetupSmall(const Flags& flags) override;
    Timings Compute() override;

    /// With its inputs prepared.
    Rig RigFor(const course::Case& chosen);
    /// Of the file that is open.
    course::Results ResultsOfAnswer(Rig& rig);
    /// Of one of the exercise's own files: the reference, or a mistake.
    course::Results ResultsOf(const std::string& file, Rig& rig);
    /// Builds the file again, for another vector width.
    void UseLanes(int lanes);
    int Lanes() const { return device.lanes; }

    const course::ExercisePointer exercise;
    course::Values given;               ///< by --set
    std::optional<course::Case> wanted; ///< for Setup(), in place of the `run` sizes

protected:
    std::string Prologue() const override;
    void Verify() const override;
    std::string Flaw() const override { return flaw; }
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".png", ".npy", ".json"}; }
    void Save(const std::string& path) const override;
    std::string PictureName() const override { return exercise->name + ".png"; }
    void Show(Window& window) const override;
    bool Update(Window& window) override;
    void Plan(CommonOptions& /*options*/, bool /*inWindow*/) override { givenAtStart = given; }

private:
    const cl::Program& ProgramOf(const std::string& file);
    void BindAnswer(Rig& rig) const;
    void FindExpected();
    bool MoveSliders(Panel& panel);

    std::map<std::string, cl::Program> programs; ///< of the exercise's own files
    std::optional<Rig> rig;
    std::optional<Rig> judged; ///< a smaller case, where the reference cannot take this one
    std::optional<course::Results> expected;
    std::optional<course::Results> foundInJudged;
    mutable std::string flaw;
    bool isVerified = false; ///< whether the result on show has been compared
    std::string shown;
    course::Values givenAtStart; ///< for `R`
};

Course ExerciseCourse(Harness& harness);

} // namespace gpgpu
