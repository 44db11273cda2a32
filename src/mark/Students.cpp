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
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t mostAnswers = 3; // to one exercise

std::string NameOfFile(const HandedFile& file) {
    return file.path.substr(file.path.rfind('/') + 1);
}

std::string TopOf(const HandedFile& file) {
    return file.path.substr(0, file.path.find('/'));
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

/// A learning platform may put a student's files or attempts side by side, under names that begin alike. This is the
/// part that tells the student; empty for any other name.
std::string OwnerOnPlatform(const std::string& name) {
    if (const std::size_t at = name.find("_assignsubmission_"); at != std::string::npos) // Moodle
        return name.substr(0, at);
    if (const std::size_t at = name.find("_attempt_");
        at != std::string::npos && at > 0) // Blackboard: TASK_USER_attempt_DATE
        return name.substr(0, at).substr(name.find('_') < at ? name.find('_') + 1 : 0);
    if (const std::size_t at = name.find(" - ");
        at != std::string::npos && name.find_first_not_of("0123456789-") == at && name.find('-') < at)
        return name.substr(at + 3, name.find(" - ", at + 3) - at - 3) + '_' +
               name.substr(0, name.find('-'));                    // Brightspace: ID-ID - NAME - DATE
    const std::vector<std::string_view> parts = Split(name, '_'); // Canvas: NAME_LATE_ID_ID_FILE
    const auto isNumber = [&](std::size_t i) { return parts[i].size() > 2 && ParseInteger(parts[i]).has_value(); };
    for (std::size_t i = 1; i + 1 < parts.size(); i++)
        if (isNumber(i) &&
            ((isNumber(i + 1) && i + 2 < parts.size()) || parts[i + 1] == "text.html" || parts[i + 1] == "link.html"))
            return ReplaceAll(name.substr(0, parts[i].data() - name.data()), "_LATE_", "_") + std::string(parts[i]);
    return "";
}

/// What the line includes, if it is such a directive.
std::optional<std::string> IncludedBy(std::string_view line) {
    const std::size_t open = line.find_first_of("\"<");
    if (!Trim(line).starts_with('#') || line.find("include") > open || open == std::string_view::npos)
        return std::nullopt;
    return ReplaceAll(std::string(line.substr(open + 1, line.find_first_of("\">", open + 1) - open - 1)), "\\", "/");
}

/// From the folder of the file that is checked.
bool LeadsOutside(const Path& path) {
    return path.has_root_path() || path.generic_string().starts_with("../../../");
}

Path PathFrom(const std::string& file, const std::string& included) {
    return (Path(file).parent_path() / Path(included)).lexically_normal();
}

/// An include may not borrow another's answer, or show one of the teacher's files in an error.
std::string Confined(const std::string& file, const std::string& text) {
    std::vector<std::string> lines;
    for (const std::string_view line : Split(text, '\n')) {
        const auto name = IncludedBy(line);
        lines.emplace_back(name && LeadsOutside(PathFrom(file, *name))
                               ? "#error this line includes a file from outside the hand-in"
                               : line);
    }
    return Join(lines, "\n");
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
    AnswerFinder(Student& student, const std::vector<Exercise>& exercises, const course::Syllabus& syllabus)
        : student(student), exercises(exercises), syllabus(syllabus) {}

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

    /// As on Windows, where most hand-ins were written, letter case does not count. A platform may put a prefix on a
    /// name.
    const HandedFile* FindFile(const std::string& path) const {
        const std::string wanted = Lower(Path(path).lexically_normal().generic_string());
        for (const bool exactly : {true, false})
            for (const HandedFile& file : student.files)
                if (file.reason.empty() && !file.isFolder &&
                    (exactly ? Lower(file.path) == wanted
                             : !OwnerOnPlatform(file.path).empty() && (Lower(file.path).ends_with('_' + wanted) ||
                                                                       Lower(file.path).ends_with(' ' + wanted))))
                    return &file;
        return nullptr;
    }

    /// Adds the headers that `text` includes, and theirs.
    void AddHeaders(Answer& answer, const std::string& folder, const std::string& from, const std::string& text) {
        for (const std::string_view line : Split(text, '\n')) {
            const auto name = IncludedBy(line);
            const std::string path = name ? PathFrom(from, *name).generic_string() : "";
            const HandedFile* header = !name || LeadsOutside(path) ? nullptr : FindFile(folder + path);
            if (header != nullptr && answer.files.emplace(path, header->text).second) {
                included.insert(header->path);
                AddHeaders(answer, folder, path, header->text);
            }
        }
    }

    void Add(const Exercise& wanted, Answer answer) {
        const auto exercise = std::find_if(exercises.begin(), exercises.end(), [&](const Exercise& known) {
            return known.lab == wanted.lab && known.isHost == wanted.isHost && known.folder == wanted.folder;
        });
        if (exercise == exercises.end()) {
            reasons[answer.path] =
                wanted.Starter().empty() ? "it is the worked example, and no exercise" : "its exercise has no points";
            return;
        }
        answer.exercise = &*exercise;
        for (auto& [path, text] : answer.files)
            text = Confined(path, text);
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
        for (const course::Syllabus* from : {&syllabus, &course::Syllabus::Shipped()})
            if (const course::ExercisePointer folder = from->Recognise(source);
                folder && folder->lab.empty() && (!folder->folder.empty() || !IsForTable(source))) {
                if (FoldName(NameOfFile(file)) == FoldName(folder->file))
                    leading.insert(file.path);
                return Add({.folder = folder}, answer);
            }
        const auto add = [&](const Lab& lab) {
            answer.flags = {"--lab", lab.name};
            if (source.Mentions(lab.entries.front())) // and not a tuned kernel, which may include ours
                answer.flags.insert(answer.flags.end(), {"--entry", lab.entries.front()});
            Add({"", &lab}, answer);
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
                Add({"", &lab, true}, answer);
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
    const course::Syllabus& syllabus;
    std::vector<Answer> answers;
    std::set<std::string> included; ///< the paths of files that some answer reads
    std::set<std::string> leading;  ///< and of those that are answers by their name, even if they are included too
    std::map<std::string, std::string> reasons;
};

} // namespace

std::vector<Student> SortByStudent(const std::vector<HandedFile>& files, std::vector<HandedFile>& strays) {
    std::map<std::string, std::vector<HandedFile>> byOwner;
    for (HandedFile file : files) {
        const std::string top = TopOf(file);
        const bool isTop = top == file.path;
        const std::string owner = OwnerOnPlatform(top);
        if (top.empty() || top == ".." ||
            (isTop && owner.empty() && !file.isFolder && !IsCalledKernel(file) && !IsKernel(file))) {
            file.reason = isTop ? "neither a student's folder, nor a zip, nor a kernel" : file.reason;
            strays.push_back(file);
        } else {
            byOwner[owner.empty() ? top : owner].push_back(file);
        }
    }
    std::vector<Student> students;
    std::multiset<std::string> names;
    for (auto& [owner, own] : byOwner) {
        const std::string top = TopOf(own.front());
        const bool isOneFolder =
            (own.front().isFolder || own.front().path != top) &&
            std::all_of(own.begin(), own.end(), [&](const HandedFile& file) { return TopOf(file) == top; });
        for (HandedFile& file : own)
            file.path.erase(0, isOneFolder && file.path != top ? top.size() + 1 : 0);
        students.push_back({*names.insert(isOneFolder || owner == top ? WithoutExtension(top) : owner), own});
    }
    auto student = students.begin();
    for (const auto& [owner, own] : byOwner) { // "ada" and "ada.zip" keep their whole names
        student->name = names.count(student->name) > 1 ? owner : student->name;
        ++student;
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

std::vector<Answer> FindAnswers(Student& student, const std::vector<Exercise>& exercises,
                                const course::Syllabus& syllabus) {
    return AnswerFinder(student, exercises, syllabus).Find();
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
