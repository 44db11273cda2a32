#include "mark/Gather.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "files/AtomicFile.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string_view>
#include <system_error>

namespace gpgpu {
namespace {

constexpr std::size_t mostSourceBytes = 1 << 20;
constexpr double mostTextBytes = 32 << 20; // that are kept of one student's
constexpr int deepestZip = 4;

using Zip = std::unique_ptr<zip_t, decltype(&zip_discard)>;

bool IsOneOf(const std::string& word, std::string_view words) {
    const std::vector<std::string_view> all = Split(words, ' ');
    return std::count(all.begin(), all.end(), word) > 0;
}

/// What systems, editors and version control leave in a folder.
bool IsLitter(const std::string& name) {
    return name.starts_with("._") ||
           IsOneOf(Lower(name),
                   "__macosx .ds_store thumbs.db desktop.ini .git .vs .vscode .idea .cache cmakefiles .gpgpu-progress");
}

std::string NameOf(const zip_stat_t& entry) {
    return ReplaceAll(entry.name != nullptr ? entry.name : "", "\\", "/");
}

/// A class's folder that is zipped as a whole puts its own name before every other. 0 if there is no such name.
std::size_t LengthOfWrapper(const std::vector<zip_stat_t>& entries) {
    std::set<std::string> tops;
    for (const zip_stat_t& entry : entries)
        if (const std::string name = NameOf(entry); !name.starts_with("__MACOSX"))
            tops.insert(name.substr(0, name.find('/') + 1));
    return tops.size() == 1 && *tops.begin() != "/" && *tops.begin() != "../" ? tops.begin()->size() : 0;
}

class Gatherer {
public:
    explicit Gatherer(bool ofClass) : ofClass(ofClass) {}

    void AddFolder(const Path& folder, const std::string& prefix) {
        std::error_code error;
        std::vector<Path> entries;
        for (auto entry = std::filesystem::directory_iterator(folder, error);
             !error && entry != std::filesystem::directory_iterator(); entry.increment(error))
            entries.emplace_back(entry->path());
        if (error && prefix.empty())
            throw InputError(fmt::format("cannot read {}: {}", folder.string(), error.message()));
        if (error)
            files.push_back({prefix.substr(0, prefix.size() - 1), "", "cannot be read: " + error.message(), true});
        std::sort(entries.begin(), entries.end());
        for (const Path& entry : entries) {
            const std::string path = prefix + entry.filename().string();
            // A link in the class's folder is the teacher's own. One below that may lead to anything.
            const auto status = prefix.empty() && ofClass ? std::filesystem::status(entry, error)
                                                          : std::filesystem::symlink_status(entry, error);
            if (IsLitter(entry.filename().string()))
                continue;
            if (std::filesystem::is_directory(status)) {
                files.push_back({path, "", "", true});
                AddFolder(entry, path + '/');
            } else if (!std::filesystem::is_regular_file(status)) {
                files.push_back({path, "", "a link or a special file, which is not followed"});
            } else {
                AddFile(path, static_cast<double>(std::filesystem::file_size(entry, error)), 0,
                        [&](std::size_t most) { return ReadBytes(entry, most); });
            }
        }
    }

    /// Throws InputError if the archive is refused as a whole.
    void AddZip(zip_source_t* source, const std::string& prefix, int depth) {
        zip_error_t error;
        zip_error_init(&error);
        const Zip zip(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr, zip_discard);
        const std::string trouble = zip_error_strerror(&error);
        zip_error_fini(&error);
        if (!zip) {
            zip_source_free(source);
            throw InputError("cannot be opened as a zip (" + trouble + ")");
        }
        std::vector<zip_stat_t> entries(zip_get_num_entries(zip.get(), 0));
        for (std::size_t i = 0; i < entries.size(); i++) {
            zip_stat_init(&entries[i]);
            zip_stat_index(zip.get(), i, 0, &entries[i]);
            if (!(ofClass && prefix.empty()))
                Spend(prefix, static_cast<double>(entries[i].size));
        }
        if (entries.empty())
            throw InputError("is an empty zip");
        const std::size_t wrapper = ofClass && prefix.empty() ? LengthOfWrapper(entries) : 0;
        for (const zip_stat_t& entry : entries)
            AddEntry(zip.get(), entry, prefix, wrapper, depth);
    }

    std::vector<HandedFile> files;

private:
    struct Spent {
        double bytes = 0;
        double textBytes = 0;
        std::size_t files = 0;
    };

    Spent& SpentBy(const std::string& path) { return spent[ofClass ? path.substr(0, path.find('/')) : ""]; }

    void Spend(const std::string& path, double bytes) {
        Spent& total = SpentBy(path);
        if ((total.bytes += bytes) > mostArchiveBytes || ++total.files > mostArchiveFiles)
            throw InputError(fmt::format("refused: it unpacks to more than the limit of {} MB or {} files",
                                         mostArchiveBytes / (1 << 20), mostArchiveFiles));
    }

    void AddEntry(zip_t* zip, const zip_stat_t& entry, const std::string& prefix, std::size_t wrapper, int depth) {
        const std::string whole = NameOf(entry);
        const std::string name = whole.starts_with("__MACOSX") ? whole : whole.substr(wrapper);
        std::vector<std::string> parts;
        for (const std::string_view part : Split(name, '/'))
            if (!part.empty() && part != ".")
                parts.emplace_back(part);
        if (parts.empty() || std::any_of(parts.begin(), parts.end(), IsLitter))
            return;
        const std::string path = prefix + Join(parts, "/");
        if (name.starts_with('/') || std::count(parts.begin(), parts.end(), "..") > 0)
            return files.push_back({prefix + name, "", "its name leads out of the archive"});
        if (name.ends_with('/'))
            return files.push_back({path, "", "", true});
        AddFile(path, static_cast<double>(entry.size), depth + 1, [&](std::size_t) {
            const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip, entry.index, 0),
                                                                          zip_fclose);
            if (!file)
                throw InputError(entry.encryption_method != ZIP_EM_NONE
                                     ? "it has a password"
                                     : fmt::format("cannot be unpacked ({})", zip_strerror(zip)));
            // No more is read than the archive has declared. One more call is what checks the sum.
            std::string bytes(entry.size, 0);
            char more = 0;
            if (zip_fread(file.get(), bytes.data(), bytes.size()) != static_cast<zip_int64_t>(bytes.size()) ||
                zip_fread(file.get(), &more, 1) != 0)
                throw InputError("it is damaged in the archive");
            return bytes;
        });
    }

    void AddFile(const std::string& path, double size, int depth, const std::function<std::string(std::size_t)>& read) {
        const std::string extension = Extension(path);
        const std::size_t index = files.size();
        files.push_back({path, "", "", IsOneOf(extension, ".zip .rar .7z .tar .gz .tgz .bz2 .xz .zst")});
        try {
            if (extension == ".zip" && (size > mostArchiveBytes || depth >= deepestZip))
                throw InputError(fmt::format("refused: the limits for a zip are {} MB, and {} within each other",
                                             mostArchiveBytes / (1 << 20), deepestZip));
            if (extension == ".zip") {
                const std::string bytes = read(static_cast<std::size_t>(mostArchiveBytes));
                return AddZip(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), path + '/', depth);
            }
            if (files[index].isFolder)
                throw InputError("only zips are opened, and no other archives");
            if (!extension.empty() &&
                !IsOneOf(extension, ".cl .ocl .clh .opencl .txt .h .hpp .hh .inc .c .cpp .cc .cxx .cu") &&
                Lower(Path(path).filename().string()).find(".cl") == std::string::npos)
                throw InputError("neither a kernel nor a host class");
            if (size > mostSourceBytes || (SpentBy(path).textBytes += size) > mostTextBytes)
                throw InputError("too large for a source: the limits are 1 MB for a file, and 32 MB for a student");
            files[index].text = DecodeText(read(mostSourceBytes), "it");
        } catch (const InputError& error) {
            files[index].reason = error.what();
        }
    }

    bool ofClass;
    std::map<std::string, Spent> spent; ///< by student
};

} // namespace

std::vector<HandedFile> Gather(const Path& root, bool ofClass) {
    Gatherer gatherer(ofClass);
    if (!IsFile(root)) {
        gatherer.AddFolder(root, "");
        return gatherer.files;
    }
    try {
        gatherer.AddZip(zip_source_file_create(root.string().c_str(), 0, 0, nullptr), "", 0);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} is no folder, and {}", root.string(), error.what()));
    }
    return gatherer.files;
}

} // namespace gpgpu
