// An exercise: what its exercise.toml says, and the other files of its folder. docs/exercise-format.md has the format.
#pragma once

#include "base/Path.h"
#include "compute/KernelSource.h"
#include "course/Formula.h"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::course {

inline constexpr int formatVersion = 1;

inline constexpr const char* exerciseFile = "exercise.toml";
inline constexpr const char* starterFile = "starter.cl";
inline constexpr const char* referenceFile = "reference.cl";
inline constexpr const char* solutionFile = "solution.cl";
inline constexpr const char* lessonFile = "lesson.md";
/// The kernel of the reference, and of a mistake that is written like it. One work-item runs it.
inline constexpr const char* referenceKernel = "reference";
/// Likewise. It may stand beside the reference, and reshapes the random inputs.
inline constexpr const char* prepareKernel = "prepare";
/// The argument that counts the repeats.
inline constexpr const char* passArgument = "pass";

/// What a mistake stores, as the macro ANY, where an answer may have anything. A float holds it exactly.
inline constexpr int anyValue = 16777213;

/// An `int` argument that the checks vary.
struct Size {
    std::string name;
    std::int64_t check = 1;
    std::int64_t profile = 1;
    std::int64_t run = 1;
    std::int64_t least = 1;
    std::int64_t most = 1 << 30;
    std::int64_t multiple = 1;
    std::optional<std::vector<Formula>> edges; ///< none stands for the sides of the groups
};

struct Argument {
    enum Use { Input, Output, Scratch, Local };
    enum Fill { Random, Picture, Zeros, Unwritten };

    std::string name;
    std::string place;
    Use use = Input;
    std::string scalar; ///< "float"
    std::size_t lanes = 1;
    std::vector<Formula> shape; ///< rows and columns, or a length; none for a number
    Fill fill = Unwritten;
    std::vector<Formula> range; ///< the lowest and the highest, if they are given
    Formula value;
    bool isSwapped = false;
    double tolerance = 0;
    double outliers = 0; ///< the share of an output's values that may differ

    bool IsNumber() const { return shape.empty(); }
    bool IsReal() const { return scalar == "float"; }
    std::size_t ScalarBytes() const { return scalar.ends_with("char") ? 1 : scalar.ends_with("short") ? 2 : 4; }
    /// "float4"
    std::string Type() const { return lanes == 1 ? scalar : scalar + std::to_string(lanes); }
};

struct Launch {
    std::string kernel;
    std::vector<Formula> items; ///< x first
    std::vector<Formula> group;
};

struct Budget {
    enum Count {
        Reads,
        Writes,
        Atomics,
        LoadSectors,
        StoreSectors,
        LocalReads,
        BankConflicts,
        Barriers,
        Instructions,
        ActiveLanes
    };

    Count count = Reads;
    std::string array;  ///< empty for all
    std::string kernel; ///< likewise
    Formula limit;
    bool isMost = true;
    std::string why;
};

/// What the window shows.
struct Display {
    std::string array;
    bool asPoints = false;
    std::string speeds;
    std::string palette = "grey";
    std::vector<Formula> range;
    bool animate = false;
    std::string label; ///< of `value`, which is printed
    Formula value;
};

struct Mistake {
    std::string file; ///< "mistakes/swapped.cl"; one that ends in .toml holds results in place of code
    std::string sentence;

    bool IsRecorded() const { return file.ends_with(".toml"); }
};

/// By their paths in the folder. All but pictures are decoded.
using Files = std::map<std::string, std::string>;

struct Exercise {
    std::string name;
    Path folder; ///< empty for a shipped one
    Files files;

    std::string title;
    std::string part;
    std::string file; ///< the student's
    std::string lab;  ///< the built-in lab that checks it, if any. Nothing after the hints is then set
    std::vector<std::string> hints;

    std::vector<std::pair<std::string, Formula>> constants;
    std::vector<Size> sizes;
    std::vector<Argument> arguments;
    std::vector<Launch> launches;
    Formula passes = {"1"};
    std::vector<std::pair<std::string, std::string>> swaps;
    std::vector<Budget> budgets;
    Display display;
    std::vector<Mistake> mistakes;

    /// These throw InputError, with the line and a suggestion.
    static Exercise Read(const Path& folder);
    static Exercise From(std::string name, Path folder, Files files);

    /// Null if there is none.
    const Argument* Find(const std::string& argument) const;
    /// Those that an answer defines, each once.
    std::vector<std::string> Kernels() const;
    /// Whether anything in it follows the device's vector width.
    bool UsesLanes() const;

    /// Whether that file of it is written like the reference, for one work-item.
    bool IsPlain(const std::string& name) const;
    /// Where a student's folder has its lesson.
    std::string LessonPath() const { return "lessons/" + name + ".md"; }
    /// What messages call one of its files.
    std::string PathOf(const std::string& name) const;
    /// One of its kernel files, with its includes.
    KernelSource Source(const std::string& name) const;
    /// That file, and those of the exercise that it includes.
    Files WithHeaders(const std::string& name) const;
    /// Empty if it has none.
    std::string TextOf(const std::string& name) const;
    /// Changes with any of its files.
    std::string Stamp() const;
};

bool IsExerciseFolder(const Path& folder);
/// By its extension.
bool IsPicture(const std::string& path);
void WriteFiles(const Path& folder, const Files& files);

} // namespace gpgpu::course
