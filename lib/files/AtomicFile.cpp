#include "files/AtomicFile.h"

#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <cerrno>
#include <filesystem>
#include <iostream>
#include <mutex>
#include <random>
#include <set>

namespace gpgpu {
namespace {

namespace fs = std::filesystem;

std::mutex draftsMutex;
std::set<Path> drafts;

Path FolderOf(const Path& path) {
    return path.has_parent_path() ? Path(path.parent_path()) : ".";
}

/// From a hash of the name, so that a name of the greatest length still has a draft.
std::string DraftPrefix(const Path& path) {
    return fmt::format(".gpgpu-{:x}-", std::hash<std::string>{}(path.filename().string()));
}

std::error_code LastError() {
    return {errno, std::generic_category()};
}

} // namespace

AtomicFile::AtomicFile(const Path& path) : name(path.string()), target(path) {
    if (name == "-") {
        name = "standard output";
        stream = &std::cout;
        return;
    }
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error == std::errc::filename_too_long)
        Fail(error);
    if (fs::is_directory(status))
        throw WriteError(fmt::format("cannot write {}: it is a folder; name a file", name));
    if (!fs::is_directory(FolderOf(path), error))
        throw WriteError(
            fmt::format("cannot write {}: there is no folder {}; create it first", name, FolderOf(path).string()));

    const std::lock_guard lock(draftsMutex);
    if (fs::is_regular_file(status) || !fs::exists(status)) {
        if (fs::exists(status) && fs::is_symlink(path, error))
            target = fs::canonical(path);
        draft = FolderOf(target) / fmt::format("{}{:08x}.part", DraftPrefix(target), std::random_device{}());
    }
    file.open((draft.empty() ? target : draft).c_str(), std::ios::binary);
    if (!file)
        Fail(LastError());
    if (!draft.empty()) {
        drafts.insert(draft);
        if (fs::exists(status))
            fs::permissions(draft, status.permissions(), error);
    }
}

AtomicFile::~AtomicFile() {
    if (draft.empty())
        return;
    file.close();
    const std::lock_guard lock(draftsMutex);
    std::error_code ignored;
    fs::remove(draft, ignored);
    drafts.erase(draft);
}

void AtomicFile::Write(std::string_view bytes) {
    if (!stream->write(bytes.data(), static_cast<std::streamsize>(bytes.size())))
        Fail(LastError());
}

void AtomicFile::Commit() {
    if (stream->flush() && file.is_open())
        file.close();
    if (!*stream)
        Fail(LastError());
    if (draft.empty())
        return;
    const std::lock_guard lock(draftsMutex);
    std::error_code error;
    fs::rename(draft, target, error);
    if (error)
        Fail(error);
    drafts.erase(draft);
    draft.clear();
}

void AtomicFile::AbandonAll() {
    draftsMutex.lock();
    std::error_code ignored;
    for (const Path& unfinished : drafts)
        fs::remove_all(unfinished, ignored);
}

void AtomicFile::RemoveIfAbandoned(const Path& folder) {
    const std::lock_guard lock(draftsMutex);
    drafts.insert(folder);
}

void AtomicFile::RemoveLeftovers(const Path& path) {
    const std::string prefix = DraftPrefix(path);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(FolderOf(path), ignored))
        if (entry.path().filename().string().starts_with(prefix))
            fs::remove(entry.path(), ignored);
}

void AtomicFile::Fail(std::error_code reason) const {
    const char* cure = reason == std::errc::broken_pipe          ? "the program that was reading it has stopped"
                       : reason == std::errc::no_space_on_device ? "free some space, or write to another disk"
                                                                 : "choose another name or folder";
    throw WriteError(fmt::format("cannot write {}: {}; {}", name, reason.message(), cure));
}

void WriteFile(const Path& path, std::string_view bytes) {
    AtomicFile file(path);
    file.Write(bytes);
    file.Commit();
}

void MakeFolder(const Path& folder) {
    std::error_code error;
    if (!folder.empty())
        std::filesystem::create_directories(folder, error);
    if (error)
        throw WriteError(
            fmt::format("cannot create the folder {}: {}; choose another name", folder.string(), error.message()));
}

void CheckWritable(const Path& path, double bytes) {
    std::error_code error;
    if (path == "-" || fs::is_other(path, error))
        return;
    const AtomicFile trial(path);
    const auto available = static_cast<double>(fs::space(FolderOf(path), error).available);
    if (!error && bytes > available)
        throw WriteError(fmt::format("cannot write {}: it needs {} and the disk has {} free; free some space, or ask "
                                     "for a smaller size",
                                     path.string(), DescribeBytes(bytes), DescribeBytes(available)));
}

std::string Extension(const Path& path) {
    return Lower(path.extension().string());
}

} // namespace gpgpu
