// The flags of all labs, and the way from a kernel file to its opened lab.
#pragma once

#include "labs/Labs.h"

#include <map>
#include <memory>
#include <string>

namespace gpgpu {

class LabSetup {
public:
    /// It ends with the labs' own headings.
    void Declare(Flags& flags);
    /// The file at `path`. For an exercise's folder, or for no path and an --exercise, it is that one's solution.
    KernelSource Load(const std::string& path);
    bool NamesExercise() const { return !choice.exercise.empty(); }
    /// The exercise of that file, if it has budgets and the flags leave its sizes alone; otherwise null.
    course::ExercisePointer Budgeted(const std::string& path) const;
    const Binds& Bound() const { return choice.binds; }
    /// Throws InputError if the file is for no lab, or if a flag of another lab was given.
    Harness& Choose(const KernelSource& source, const Flags& flags, const std::string& path);
    /// Whether Choose() had only the words of the file to go by.
    bool IsGuessed() const { return choice.guessed; }
    void Open(Harness& application, const Device& device, KernelSource source) const;
    /// Throws InputError, with `reason` after the flag's name, if any of them was given.
    void RefuseAll(const Flags& flags, const std::string& reason) const;

private:
    LabChoice choice;
    course::Values given; ///< by --set
    std::map<std::string, std::unique_ptr<Harness>> applications;
};

} // namespace gpgpu
