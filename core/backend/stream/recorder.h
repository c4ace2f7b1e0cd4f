#pragma once

#include "backend/stream/tape_store.h"

#include <functional>

namespace espalier::backend::stream {

/// Puts elements on a tape: in the order that the schema asks for, and with the nodes that it requires.
/// Throws Declined where one of those would need a null.
class Recorder {
public:
    /// Is called between elements, and may take away what the tape holds. It is told whether it stands at a Gap.
    using Pause = std::function<void(bool isGap)>;

    Recorder(const std::vector<Seat>& seats, TapeStore& store) : m_seats(seats), m_store(store) {}

    void record(const TargetNode& element, Tape& tape, const Pause& pause = {});

private:
    /// Without a node, it is one that only the schema asks for.
    void element(PlaceId place, const TargetNode* node);
    void band(const std::vector<PlaceId>& places, const TargetNode* parent);
    [[nodiscard]] static std::string_view valueOf(const Seat& seat, const TargetNode* node);

    const std::vector<Seat>& m_seats;
    TapeStore& m_store;
    Tape* m_tape = nullptr;
    const Pause* m_pause = nullptr;
    std::vector<const TargetNode*> m_siblings; ///< A stack of the bands that are being recorded.
};

} // namespace espalier::backend::stream
