#include "trace/Pending.h"

#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu::trace {
namespace {

constexpr std::size_t mostEntries = 256;
constexpr const char* howToWait = "Pass CL_TRUE to make it block, or wait for it with finish() or its event";

/// A change anywhere proves the mistake, so the two ends of a large transfer will do.
std::uint64_t HashOfEnds(const Transfer& transfer) {
    const std::size_t part = std::min<std::size_t>(transfer.bytes, 1 << 15);
    return HashOf(transfer.Memory().first(part)) +
           (part < transfer.bytes ? 3 * HashOf(transfer.Memory().last(part)) : 0);
}

bool Overlaps(const Transfer& transfer, const void* host, std::size_t bytes) {
    const auto start = reinterpret_cast<std::uintptr_t>(transfer.host);
    const auto other = reinterpret_cast<std::uintptr_t>(host);
    return start < other + bytes && other < start + transfer.bytes;
}

} // namespace

Pending::Pending(Findings& findings, Arrival arrived) : findings(findings), arrived(std::move(arrived)) {}

void Pending::Writing(Ticket ticket, const std::shared_ptr<Buffer>& buffer, const Transfer& transfer,
                      bool dataIsThere) {
    Entry entry = {ticket, buffer, transfer};
    if (dataIsThere)
        entry.hash = HashOfEnds(transfer);
    Add(std::move(entry));
}

void Pending::Reading(Ticket ticket, const std::shared_ptr<Buffer>& buffer, const Transfer& transfer) {
    Add({ticket, buffer, transfer, true});
}

void Pending::Add(Entry entry) {
    const bool outranks =
        entries.empty() ||
        (entry.isRead && std::none_of(entries.begin(), entries.end(), [](const Entry& other) { return other.isRead; }));
    if (entries.size() == mostEntries)
        entries.pop_front();
    entries.push_back(std::move(entry));
    if (outranks)
        UpdateSuspicion();
}

void Pending::DeviceWrites(const void* host, std::size_t bytes) {
    for (Entry& entry : entries)
        if (Overlaps(entry.transfer, host, bytes))
            entry.hash.reset();
}

void Pending::Unmapping(const void* host, bool mayBeOwn) {
    for (const Entry& entry : entries)
        if (entry.isRead && entry.transfer.host == host && !mayBeOwn)
            findings.Report(entry.buffer->Name(), {"unawaited", Severity::Error, entry.transfer.call,
                                                   fmt::format("a mapping of {} does not block, and is unmapped "
                                                               "without a wait in between, so its values may not have "
                                                               "been there when they were used. {}.",
                                                               entry.buffer->Name(), howToWait)});
    if (std::erase_if(entries, [&](const Entry& entry) { return entry.transfer.host == host; }) > 0)
        UpdateSuspicion();
}

bool Pending::IsReadingInto(const void* host, std::size_t bytes) const {
    return std::any_of(entries.begin(), entries.end(),
                       [&](const Entry& entry) { return entry.isRead && Overlaps(entry.transfer, host, bytes); });
}

void Pending::Awaited(Ticket ticket) {
    const auto settles = [&](const Entry& entry) {
        if (entry.ticket.number > ticket.number || (ticket.queue != nullptr && ticket.queue != entry.ticket.queue))
            return false;
        Settle(entry);
        return true;
    };
    if (std::erase_if(entries, settles) > 0)
        UpdateSuspicion();
}

void Pending::Forget() {
    entries.clear();
    UpdateSuspicion();
}

void Pending::Settle(const Entry& entry) {
    if (!entry.isRead && !entry.hash)
        return;
    const bool freed = !platform::IsMapped(entry.transfer.host, entry.transfer.bytes);
    if (entry.isRead && !freed)
        arrived(*entry.buffer, entry.transfer);
    else if (!entry.isRead && (freed || HashOfEnds(entry.transfer) != entry.hash))
        findings.Report(entry.buffer->Name(),
                        {"unawaited", Severity::Error, entry.transfer.call,
                         fmt::format("the host's memory for a write to {} is changed or freed before the program has "
                                     "waited for that write. It "
                                     "does not block, so the device may get the old values or the new ones. {}.",
                                     entry.buffer->Name(), howToWait)});
}

/// Says now what would be true if the program ended now, since a layer is not told of the end.
void Pending::UpdateSuspicion() {
    findings.Withdraw("unawaited", "");
    if (entries.empty())
        return;
    const auto read = std::find_if(entries.begin(), entries.end(), [](const Entry& entry) { return entry.isRead; });
    const Entry& entry = read != entries.end() ? *read : entries.front();
    findings.Report(
        "",
        {"unawaited", entry.isRead ? Severity::Error : Severity::Warning, entry.transfer.call,
         fmt::format("a {} {} does not block, and the program never waits for it{}. {}.",
                     entry.isRead ? "read from" : "write to", entry.buffer->Name(),
                     entry.isRead ? ", so the values may not have arrived when they are used" : "", howToWait)},
        Record::Finding::StandsAtExit);
}

} // namespace gpgpu::trace
