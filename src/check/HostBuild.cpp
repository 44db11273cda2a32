#include "check/HostBuild.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "check/Installation.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <iterator>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr double secondsToBuild = 300;
constexpr std::size_t mostHeaderBytes = 1 << 22;

constexpr const char* checkedMain = R"(#define main ownMain
#include <@CLASS@.cpp>
#undef main
#include <cstdlib>
#include <new>
namespace gpgpu {
void NoteBlock(const void*, std::size_t) noexcept;
void ForgetBlock(const void*) noexcept;
}
void* operator new(std::size_t bytes) {
    void* block = std::malloc(bytes + 1);
    if (block == nullptr || bytes + 1 == 0)
        throw std::bad_alloc();
    gpgpu::NoteBlock(block, bytes);
    return block;
}
void operator delete(void* block) noexcept { gpgpu::ForgetBlock(block), std::free(block); }
void operator delete(void* block, std::size_t) noexcept { operator delete(block); }
int main(int argc, char** argv) { return gpgpu::lab::Main(argc, argv, {gpgpu::lab::For<@CLASS@>("@KERNEL@")}); }
)";

constexpr const char* orBuildIt = "or build the class's project yourself, and name its program with --program";

std::vector<std::string> FindCompiler() {
    std::vector<std::string> command;
    if (const char* chosen = std::getenv("CXX"))
        for (const std::string_view word : IsFile(chosen) ? std::vector<std::string_view>{chosen} : Split(chosen, ' '))
            if (!word.empty())
                command.emplace_back(word);
    for (const std::string& name :
         command.empty() ? std::vector<std::string>{"c++", "g++", "clang++"} : std::vector{command[0]})
        if (const Path path = Path(name).has_parent_path() ? Path(name) : platform::FindProgram(name); IsFile(path)) {
            command.resize(std::max<std::size_t>(command.size(), 1));
            command[0] = path.string();
            return command;
        }
    throw CannotBuild(
        fmt::format("there is no C++ compiler{}, so the class was not built. Install one (sudo apt install g++), {}",
                    command.empty() ? " on PATH" : " at " + command[0] + ", which CXX names", orBuildIt));
}

bool Has(std::string_view text, std::string_view words) {
    return text.find(words) != std::string_view::npos;
}

std::string ReadOutput(const Path& path) {
    return IsFile(path) ? ReadBytes(path, 1 << 28) : "";
}

} // namespace

HostBuild::HostBuild(const ScratchFolder& folder, const std::string& file, const std::string& text, const Lab& lab)
    : folder(folder), lab(lab), origin(ResolveInputPath(file).parent_path()) {
    AddSource(lab.hostClass + ".cpp", {file, text});
    const std::string header = lab.hostClass + ".h";
    if (const Path beside = origin / header; IsFile(beside))
        AddSource(header, {beside.string(), ReadText(beside, mostHeaderBytes)});
    else
        AddSource(
            header,
            {"the starter's " + header,
             std::string(FindShipped("starters/" + header).value_or(FindShipped("src/labs/" + header).value_or("")))});
}

/// The compiler gets copies, which are UTF-8 whatever the editor made of the files.
void HostBuild::AddSource(const std::string& copy, Source source) {
    WriteFile(folder / copy, source.text);
    sources[(folder / copy).string()] = std::move(source);
}

Path HostBuild::Build() {
    const Installation installation = Installation::Find();
    if (installation.labLibrary.empty() || installation.includes.empty() ||
        Extension(installation.labLibrary) == ".a" || Extension(installation.labLibrary) == ".lib")
        throw CannotBuild(fmt::format("this copy of gpgpu has no library to build a class against. Use one from a "
                                      "build folder or an install on Linux or macOS, {}",
                                      orBuildIt));
    WriteFile(folder / "Checked.cpp",
              ReplaceAll(ReplaceAll(checkedMain, "@CLASS@", lab.hostClass), "@KERNEL@", lab.entries.front()));

    Path program = folder / "lab";
    std::vector<std::string> command = FindCompiler();
    command.insert(command.end(), {"-std=c++20",
                                   "-g1",
                                   "-pthread",
                                   "-D_GLIBCXX_ASSERTIONS",
                                   "-fdiagnostics-color=never",
                                   "-Wvla",
                                   "-Wlarger-than=200000",
                                   "-Wframe-larger-than=200000",
                                   "-Werror=return-type",
                                   "-iquote",
                                   origin.empty() ? "." : origin.string(),
                                   "-I",
                                   folder.path.string(),
                                   "-I",
                                   installation.includes.string(),
                                   "-I",
                                   (installation.includes / "gpgpu/apple").string(),
                                   "-idirafter",
                                   GPGPU_OPENCL_HEADERS,
                                   (folder / "Checked.cpp").string(),
                                   "-o",
                                   program.string(),
                                   installation.labLibrary.string(),
                                   "-Wl,-rpath," + installation.labLibrary.parent_path().string()});
    for (const std::string_view word : Split(GPGPU_HOST_FLAGS, '|'))
        command.emplace_back(word);
    platform::SetEnvironment("LC_ALL", "C"); // its messages are read
    const platform::Ending ending = platform::RunProgram(command, secondsToBuild, {}, folder / "compiler");
    log = ReadOutput(folder / "compiler");
    if (ending.kind == platform::Ending::Kind::TimedOut)
        throw InputError(fmt::format("the compiler had not finished after {} s", secondsToBuild));
    if (ending.kind != platform::Ending::Kind::Exited)
        throw CannotBuild(
            "the compiler was stopped or crashed, so the class was not built; try again, or name another with CXX");
    if (ending.status != 0)
        RejectBuild();
    return program;
}

std::string HostBuild::Quote(std::string_view place) const {
    for (const auto& [copy, source] : sources) {
        if (!place.starts_with(copy + ':'))
            continue;
        const std::string_view rest = place.substr(copy.size() + 1);
        const auto number = ParseInteger(rest.substr(0, rest.find_first_not_of("0123456789"))).value_or(0);
        const std::vector<std::string_view> lines = Split(source.text, '\n');
        if (number >= 1 && number <= std::ssize(lines))
            return fmt::format("{}:{}: {}", source.name, number,
                               Trim(ReplaceAll(std::string(lines[number - 1].substr(0, 200)), "\t", " ")));
    }
    return "";
}

void HostBuild::RejectBuild() const {
    const std::vector<std::string_view> lines = Split(log, '\n');
    const auto error = std::find_if(lines.begin(), lines.end(), [](std::string_view line) {
        return Has(line, "error: ") || Has(line, "undefined reference") || Has(line, "cannot find");
    });
    if (error == lines.end())
        throw CannotBuild("the compiler failed, and named no error:\n" + log.substr(0, 1000));
    if (Has(*error, "CL/opencl.h") || (Has(*error, "OpenCL") && Has(*error, "cannot find")))
        if (Quote(*error).empty())
            throw CannotBuild("OpenCL's C++ headers or its library are missing, so the class was not built. Install "
                              "them: sudo apt install ocl-icd-opencl-dev opencl-clhpp-headers");
    if (const std::size_t at = error->find("undefined reference to "); at != std::string_view::npos)
        throw InputError(fmt::format(
            "the class does not link: {} is declared and never defined. A method that is defined outside its class "
            "needs {}:: before its name",
            ReplaceAll(std::string(error->substr(at + 23)), "`", "'"), lab.hostClass));
    if (!Has(*error, "error: ") || !Has(error->substr(0, error->find("error: ")), ".") || Has(*error, "linker command"))
        throw CannotBuild("the compiler cannot build a class here; it must know C++20:\n" + log.substr(0, 1000));

    // An error inside a library's template is traced to the student's line: by GCC before it, and by clang after.
    std::string place = Quote(*error);
    for (auto line = error; place.empty() && line != lines.begin() && !Has(*(line - 1), "warning: ");)
        place = Quote(*--line);
    const bool inLibrary = Quote(*error).empty();
    for (auto line = error + 1; place.empty() && line != lines.end() && !Has(*line, "error: "); ++line)
        place = Has(*line, "requested here") ? Quote(*line) : "";
    const std::string what =
        ReplaceAll(std::string(error->substr(error->find("error: ") + 7, 400)), folder.path.string() + '/', "");
    if (place.empty() && (Has(*error, "Checked.cpp") || Has(log, "lab::For")))
        throw InputError(fmt::format("the file must define the class {}, outside any namespace, with a public base "
                                     "gpgpu::lab::GpuApplication and "
                                     "a Run(); and every brace must be closed. The compiler says: {}",
                                     lab.hostClass, what));
    throw InputError(fmt::format("the class does not compile. Its first error is\n{}\n{}{}",
                                 place.empty() ? error->substr(0, error->find(" error: ")) : place,
                                 inLibrary && !place.empty() ? "which leads to this in a header: " : "", what));
}

std::string HostBuild::LineOf(const Event::Values& callers) const {
    const Path resolver = platform::FindProgram("addr2line");
    if (callers.empty() || resolver.empty() || !IsFile(folder / "lab"))
        return "";
    std::vector<std::string> command = {resolver.string(), "-e", (folder / "lab").string()};
    for (const double address : callers)
        command.push_back(
            fmt::format("{:#x}", static_cast<std::uint64_t>(address) - 1)); // the call is just before its return
    platform::RunProgram(command, 20, folder / "lines");
    const std::string places = ReadOutput(folder / "lines");
    for (const std::string_view place : Split(places, '\n'))
        if (std::string line = Quote(place); !line.empty())
            return line;
    return "";
}

std::string HostBuild::LineOfLargeArray() const {
    for (const char* warning : {"[-Wvla", "[-Wlarger-than", "[-Wframe-larger-than"})
        for (const std::string_view line : Split(log, '\n'))
            if (Has(line, warning) && !Quote(line).empty())
                return Quote(line);
    return "";
}

} // namespace gpgpu
