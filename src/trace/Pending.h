// The rule unawaited: transfers that do not block, from their call until the host has waited for them.
#pragma once

#include "trace/Findings.h"
#include "trace/Model.h"

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>

namespace gpgpu::trace {

/// A command's place in the program.
struct Ticket {
    const void* queue = nullptr; ///< null stands for all of them
    std::uint64_t number = 0;    ///< rises from call to call
};

class Pending {
public:
    using Arrival = std::function<void(Buffer&, const Transfer&)>;

    /// `arrived` hears of each read once it has been waited for.
    Pending(Findings& findings, Arrival arrived);

    /// `dataIsThere` says that the memory must stay as it is now.
    void Writing(Ticket ticket, const std::shared_ptr<Buffer>& buffer, const Transfer& transfer, bool dataIsThere);
    void Reading(Ticket ticket, const std::shared_ptr<Buffer>& buffer, const Transfer& transfer);
    /// The device is to write to this memory of the host's, so a change in it is not the host's doing.
    void DeviceWrites(const void* host, std::size_t bytes);
    /// Mapped memory is going, and must not be looked at again. If it may be the host's own, mapping and unmapping it
    /// at once
    /// is a way to bring it up to date.
    void Unmapping(const void* host, bool mayBeOwn);

    /// The host knows that this command is done, and so all before it in its queue.
    void Awaited(Ticket ticket);
    /// The host may learn that in a way that is not seen, as through a callback.
    void Forget();

    /// Whether a read into any of this memory has not been waited for.
    bool IsReadingInto(const void* host, std::size_t bytes) const;

private:
    struct Entry {
        Ticket ticket;
        std::shared_ptr<Buffer> buffer;
        Transfer transfer;
        bool isRead = false;
        std::optional<std::uint64_t> hash; ///< of a write's memory at its call
    };

    void Add(Entry entry);
    void Settle(const Entry& entry);
    void UpdateSuspicion();

    Findings& findings;
    Arrival arrived;
    std::deque<Entry> entries;
};

} // namespace gpgpu::trace
