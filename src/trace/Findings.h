// What the rules have found. A mistake that comes again is counted, and not listed again.
#pragma once

#include "trace/Record.h"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::trace {

struct Finding {
    std::string kind;
    Severity severity = Severity::Error;
    std::string call;
    std::string message;
    std::uint64_t times = 1;
};

class Findings {
public:
    explicit Findings(Record& record) : record(record) {}

    /// Findings of one kind and `subject` are the same mistake. The first one's words stay.
    void Report(const std::string& subject, const Finding& finding,
                Record::Finding::State state = Record::Finding::Stands);
    /// Like Report(), for a finding that counts for itself and whose words change as it grows.
    void Revise(const std::string& subject, const Finding& finding);
    /// For a suspicion that the program has since disproved.
    void Withdraw(std::string_view kind, const std::string& subject);

    /// Hears of each finding that stands, once.
    std::function<void(const Finding&)> listener;

private:
    Record& record;
    std::map<std::string, Record::Finding*> listed;
};

/// The most severe first.
std::vector<Finding> ReadFindings(const Record& record, bool exitedByItself);

} // namespace gpgpu::trace
