#include "check/Journal.h"

#include <algorithm>
#include <fstream>
#include <ostream>

namespace gpgpu {

// An entry is a letter, or a result's status as a digit, and then its text. A zero byte ends it, as no message has one.

Verdict::Status Journal::StatusOf(const std::string& stage) const {
    const auto found =
        std::find_if(results.begin(), results.end(), [&](const CheckResult& result) { return result.name == stage; });
    return found == results.end() ? Verdict::Unchecked : found->verdict.status;
}

Journal Journal::Read(const Path& path) {
    Journal journal;
    std::ifstream file(path.c_str(), std::ios::binary);
    for (std::string line; std::getline(file, line, '\0') && !line.empty();) {
        const std::string text = line.substr(1);
        switch (line[0]) {
        case LabIs: journal.lab = text; break;
        case DeviceIs: journal.device = text; break;
        case Begins:
            journal.running = text;
            journal.fault.clear();
            journal.badAccess = false;
            break;
        case Waits: journal.waiting.push_back(text); break;
        case DeviceFails: journal.deviceError = text; break;
        case ExerciseFails: journal.exerciseError = text; break;
        case Faults:
        case AccessesBadly:
            journal.fault = text;
            journal.badAccess = line[0] == AccessesBadly;
            break;
        case AllowsRaces: journal.racesAllowed = true; break;
        case RestsOnBarriers: journal.restingOnBarriers.push_back(text); break;
        case Binds: journal.binds.push_back(text); break;
        case Finishes: journal.finished = true; break;
        default:
            journal.results.push_back(
                {text.substr(0, text.find('\t')),
                 {static_cast<Verdict::Status>(line[0] - '0'), text.substr(text.find('\t') + 1)}});
            journal.running.clear();
        }
    }
    return journal;
}

void Journal::Append(const Path& path, Entry entry, const std::string& text) {
    std::ofstream file(path.c_str(), std::ios::binary | std::ios::app);
    if (!(file << static_cast<char>(entry) << text << '\0' << std::flush))
        throw WriteError("cannot write " + path.string() + "; free some space in the folder for temporary files");
}

void Journal::Append(const Path& path, const CheckResult& result) {
    Append(path, static_cast<Entry>('0' + result.verdict.status), result.name + '\t' + result.verdict.message);
}

} // namespace gpgpu
