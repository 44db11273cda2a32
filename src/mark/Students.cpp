#include "mark/Students.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/HostChecker.h"
#include "compute/CodeText.h"
#include "files/AtomicFile.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>
#include <tuple>

namespace gpgpu {
namespace {

constexpr std::size_t mostAnswers = 3; // to one exercise

std::string NameOfFile(const HandedFile& file) {
    return file.path.substr(file.path.rfind('/') + 1);
}

std::string FolderOf(const HandedFile& file) {
    return file.path.substr(0, file.path.rfind('/') + 1);
}

bool IsCalledKernel(const HandedFile& file) {
    const std::string name = Lower(NameOfFile(file)) + '.';
    return name.find(".cl.") != std::string::npos || name.find(".ocl.") != std::string::npos;
}

bool IsKernel(const HandedFile& file) {
    return file.reason.empty() && !file.isFolder && (IsCalledKernel(file) || IsKernelText(file.text));
}

/// Canvas puts all files side by side, as "surnamename_LATE_1234_567890_PerlinNoise.cl". Empty for any other name.
std::string OwnerOnCanvas(const std::string& name) {
    const std::vector<std::string_view> parts = Split(name, '_');
    const auto isNumber = [&](std::size_t i) { return parts[i].size() > 2 && ParseInteger(parts[i]).has_value(); };
    for (std::size_t i = 1; i < 3 && i + 2 < parts.size(); i++)
        if (isNumber(i) && isNumber(i + 1) && (i == 1 || Lower(parts[1]) == "late"))
            return std::string(parts[0]) + '_' + std::string(parts[i]);
    return "";
}

std::string WithoutExtension(std::string name) {
    for (const std::string_view extension :
         {".txt", ".zip", ".rar", ".7z", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".tar", ".cpp", ".cl"})
        if (Lower(name).ends_with(extension) && name.size() > extension.size())
            name.erase(name.size() - extension.size());
    return name;
}

class AnswerFinder {
public:
    AnswerFinder(Student& student, const std::vector<Exercise>& exercises) : student(student), exercises(exercises) {}

    std::vector<Answer> Find() {
        for (const HandedFile& file : student.files)
            if (IsKernel(file))
                AddKernel(file);
        std::erase_if(answers, [&](const Answer& answer) {
            return included.contains(answer.path) && !leading.contains(answer.path);
        });
        std::stable_sort(answers.begin(), answers.end(),
                         [](const Answer& left, const Answer& right) { return Rank(left) < Rank(right); });
        for (const HandedFile& file : student.files)
            if (file.reason.empty() && !file.isFolder && !IsKernel(file) &&
                IsHostFile(ReplaceAll(Lower(file.path), ".cpp.txt", ".cpp")))
                AddClass(file);
        std::stable_sort(answers.begin(), answers.end(),
                         [](const Answer& left, const Answer& right) { return Rank(left) < Rank(right); });
        return Sift();
    }

private:
    /// A file with the starter's name, near the top and outside a build folder, is the likeliest to be meant.
    static std::tuple<bool, bool, bool, std::size_t> Rank(const Answer& answer) {
        return {Fingerprint(answer.text) == Fingerprint(answer.exercise->Starter()),
                Lower(answer.path).find("build") != std::string::npos,
                !Lower(answer.path).ends_with(Lower(answer.exercise->FileName())), answer.path.size()};
    }

    /// As on Windows, where most hand-ins were written, letter case does not count. Canvas puts a prefix on each name.
    const HandedFile* FindFile(const std::string& path) const {
        const std::string wanted = Lower(Path(path).lexically_normal().generic_string());
        for (const bool exactly : {true, false})
            for (const HandedFile& file : student.files)
                if (file.reason.empty() && !file.isFolder &&
                    (exactly ? Lower(file.path) == wanted
                             : !OwnerOnCanvas(file.path).empty() && Lower(file.path).ends_with('_' + wanted)))
                    return &file;
        return nullptr;
    }

    /// Adds the headers that `text` includes, and theirs.
    void AddHeaders(Answer& answer, const std::string& folder, const std::string& from, const std::string& text) {
        for (const std::string_view line : Split(text, '\n')) {
            const std::size_t open = line.find_first_of("\"<");
            if (!Trim(line).starts_with('#') || line.find("include") > open || open == std::string_view::npos)
                continue;
            const std::string name = ReplaceAll(
                std::string(line.substr(open + 1, line.find_first_of("\">", open + 1) - open - 1)), "\\", "/");
            const std::string path = (Path(from).parent_path() / Path(name)).lexically_normal().generic_string();
            const HandedFile* header =
                Path(path).has_root_path() || path.starts_with("../../../") ? nullptr : FindFile(folder + path);
            if (header != nullptr && answer.files.emplace(path, header->text).second) {
                included.insert(header->path);
                AddHeaders(answer, folder, path, header->text);
            }
        }
    }

    void Add(const Lab& lab, bool isHost, Answer answer) {
        const auto exercise = std::find_if(exercises.begin(), exercises.end(), [&](const Exercise& known) {
            return known.lab == &lab && known.isHost == isHost;
        });
        if (exercise == exercises.end()) {
            reasons[answer.path] = "its exercise has no points";
            return;
        }
        answer.exercise = &*exercise;
        answers.push_back(std::move(answer));
    }

    void AddKernel(const HandedFile& file) {
        Answer answer = {nullptr, file.path, file.text, SafeFileName(NameOfFile(file))};
        answer.files[answer.file] = file.text;
        AddHeaders(answer, FolderOf(file), answer.file, file.text);
        KernelSource source = {file.path, file.text};
        try {
            source.text = ExpandIncludes(file.text, answer.file, [&](const Path& path) {
                const auto found = answer.files.find(path.generic_string());
                return found != answer.files.end() ? std::optional(found->second) : std::nullopt;
            });
        } catch (const InputError&) { // its check will say so
        }
        const auto add = [&](const Lab& lab) {
            answer.flags = {"--lab", lab.name};
            if (source.Mentions(lab.entries.front())) // and not a tuned kernel, which may include ours
                answer.flags.insert(answer.flags.end(), {"--entry", lab.entries.front()});
            Add(lab, false, answer);
        };
        const auto isNamedFor = [&](const Lab& lab) {
            return !lab.solution.empty() &&
                   FoldName(NameOfFile(file)).find(FoldName(Path(lab.solution).stem().string())) != std::string::npos;
        };
        const auto isIn = [&](const Lab& lab) {
            return source.Mentions(lab.entries.front()) || source.Mentions(lab.entries.back());
        };
        if (std::any_of(Labs().begin(), Labs().end(), isNamedFor))
            leading.insert(file.path);
        if (std::any_of(Labs().begin(), Labs().end(), isIn)) {
            for (const Lab& lab : Labs())
                if (isIn(lab))
                    add(lab);
            return;
        }
        if (const auto named = std::find_if(Labs().begin(), Labs().end(), isNamedFor); named != Labs().end())
            return add(*named);
        try {
            add(LabChoice().Settle(source));
        } catch (const InputError&) {
            reasons[file.path] = "it has no kernel of any exercise";
        }
    }

    void AddClass(const HandedFile& file) {
        const KernelSource code = {file.path, file.text};
        for (const Lab& lab : Labs()) {
            if (lab.hostClass.empty() || !code.Mentions(lab.hostClass) || !code.Mentions("Run") ||
                (code.Mentions("main") && FoldName(file.path).find(FoldName(lab.hostClass)) == std::string::npos))
                continue;
            Answer answer = {nullptr, file.path, file.text, lab.hostClass + ".cpp"};
            answer.files[answer.file] = file.text;
            AddHeaders(answer, FolderOf(file), answer.file, file.text + "\n#include \"" + lab.hostClass + ".h\"");
            const bool isForUs = !answer.files.contains(lab.hostClass + ".h") ||
                                 std::any_of(answer.files.begin(), answer.files.end(), [](const auto& each) {
                                     return each.second.find("gpgpu/GpuApplication.h") != std::string::npos;
                                 });
            // The class is written for the arguments of the student's own kernel.
            const auto kernel = std::find_if(answers.begin(), answers.end(), [&](const Answer& other) {
                return other.exercise->lab == &lab && !other.exercise->isHost;
            });
            if (const HandedFile* own =
                    FindFile(kernel != answers.end() ? kernel->path : FolderOf(file) + lab.solution)) {
                answer.files[lab.solution] = own->text;
                AddHeaders(answer, FolderOf(*own), lab.solution, own->text);
            }
            if (isForUs)
                Add(lab, true, answer);
            else
                reasons[file.path] = "not written for the project of `gpgpu new --host`, so it cannot be built here";
        }
    }

    std::vector<Answer> Sift() {
        std::vector<Answer> kept;
        for (const Answer& answer : answers) {
            const auto isRival = [&](const Answer& other) { return other.exercise == answer.exercise; };
            const auto twin = std::find_if(kept.begin(), kept.end(), [&](const Answer& other) {
                return isRival(other) && Fingerprint(other.text) == Fingerprint(answer.text);
            });
            if (twin != kept.end())
                reasons[answer.path] = "the same as " + twin->path;
            else if (static_cast<std::size_t>(std::count_if(kept.begin(), kept.end(), isRival)) >= mostAnswers)
                reasons[answer.path] = "one of more than three files for " + answer.exercise->name;
            else
                included.insert(kept.emplace_back(answer).path);
        }
        for (HandedFile& file : student.files)
            if (file.reason.empty() && !file.isFolder && !included.contains(file.path))
                file.reason = reasons.contains(file.path) ? reasons[file.path] : "neither a kernel nor a host class";
        return kept;
    }

    Student& student;
    const std::vector<Exercise>& exercises;
    std::vector<Answer> answers;
    std::set<std::string> included; ///< the paths of files that some answer reads
    std::set<std::string> leading;  ///< and of those that are answers by their name, even if they are included too
    std::map<std::string, std::string> reasons;
};

} // namespace

std::vector<Student> SortByStudent(const std::vector<HandedFile>& files, std::vector<HandedFile>& strays) {
    struct Entry {
        std::string name;
        std::vector<HandedFile> files;
    };
    std::map<std::string, Entry> entries; // by what they are called in the class's folder
    for (HandedFile file : files) {
        const std::string top = file.path.substr(0, file.path.find('/'));
        const bool isTop = top == file.path;
        const std::string owner = OwnerOnCanvas(top);
        if (top.empty() || top == ".." ||
            (isTop && owner.empty() && !file.isFolder && !IsCalledKernel(file) && !IsKernel(file))) {
            file.reason = isTop ? "neither a student's folder, nor a zip, nor a kernel" : file.reason;
            strays.push_back(file);
            continue;
        }
        Entry& entry = entries[owner.empty() ? top : owner];
        entry.name = owner.empty() ? WithoutExtension(top) : owner;
        if (!isTop && owner.empty())
            file.path.erase(0, top.size() + 1);
        entry.files.push_back(file);
    }
    std::vector<Student> students;
    for (const auto& [top, entry] : entries) {
        const std::string& name = entry.name;
        const bool clashes = std::count_if(entries.begin(), entries.end(),
                                           [&](const auto& other) { return other.second.name == name; }) > 1;
        students.push_back({clashes ? top : name, entry.files});
    }
    std::stable_sort(students.begin(), students.end(),
                     [](const Student& left, const Student& right) { return Lower(left.name) < Lower(right.name); });
    return students;
}

Answer Answer::Of(const Exercise& exercise, std::string_view text) {
    return {&exercise,
            exercise.FileName(),
            std::string(text),
            exercise.FileName(),
            {{exercise.FileName(), std::string(text)}}};
}

std::vector<Answer> FindAnswers(Student& student, const std::vector<Exercise>& exercises) {
    return AnswerFinder(student, exercises).Find();
}

std::string SafeFileName(const std::string& name) {
    std::string safe = Escaped(name);
    std::replace_if(
        safe.begin(), safe.end(),
        [](char c) { return std::string_view("<>:\"/\\|?*\n").find(c) != std::string_view::npos; }, '_');
    while (safe.size() > 120 || (!safe.empty() && (safe[0] & 0xC0) == 0x80))
        safe.erase(0, 1);
    return safe.empty() || safe[0] == '.' ? '_' + safe : safe;
}

} // namespace gpgpu
