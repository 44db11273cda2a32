#include "trace/Findings.h"

#include <algorithm>

namespace gpgpu::trace {

void Findings::Report(const std::string& subject, const Finding& finding, Record::Finding::State state) {
    if (const auto known = listed.find(finding.kind + subject); known != listed.end()) {
        known->second->times++;
        return;
    }
    const auto slot = std::find_if(record.findings.begin(), record.findings.end(),
                                   [](const Record::Finding& other) { return other.state == Record::Finding::Free; });
    if (slot == record.findings.end()) {
        record.lostFindings += state == Record::Finding::Stands ? 1 : 0;
        return;
    }
    slot->severity = finding.severity;
    slot->kind.Set(finding.kind);
    slot->call.Set(finding.call);
    slot->message.Set(finding.message);
    slot->times = finding.times;
    slot->state = state;
    listed[finding.kind + subject] = &*slot;
    if (listener && state == Record::Finding::Stands)
        listener(finding);
}

void Findings::Revise(const std::string& subject, const Finding& finding) {
    if (const auto known = listed.find(finding.kind + subject); known != listed.end())
        known->second->message.Set(finding.message);
    else
        Report(subject, finding);
}

void Findings::Withdraw(std::string_view kind, const std::string& subject) {
    if (const auto known = listed.find(std::string(kind) + subject); known != listed.end()) {
        known->second->state = Record::Finding::Free;
        listed.erase(known);
    }
}

std::vector<Finding> ReadFindings(const Record& record, bool exitedByItself) {
    std::vector<Finding> findings;
    for (const Severity severity : {Severity::Error, Severity::Warning, Severity::Advice})
        for (const Record::Finding& slot : record.findings)
            if (slot.severity == severity && (slot.state == Record::Finding::Stands ||
                                              (slot.state == Record::Finding::StandsAtExit && exitedByItself)))
                findings.push_back({slot.kind.Get(), severity, slot.call.Get(), slot.message.Get(), slot.times});
    return findings;
}

} // namespace gpgpu::trace
