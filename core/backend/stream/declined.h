#pragma once

#include "base/diagnostic.h"

/// The back end that holds one record at a time: it matches the rules on each, writes their nodes, and forgets it.
///
/// It takes only runs in which all goes well. It declines a mapping that may need the chase, and a document that gives
/// a null, a clash or a finding that stops. The relational back end then does the run, so only that one has words for
/// what went wrong.
namespace espalier::backend::stream {

/// The run is left to the relational back end.
struct Declined : std::exception {
    explicit Declined(std::string what = {}, Span at = {}) : construct(std::move(what)), where(std::move(at)) {}
    [[nodiscard]] const char* what() const noexcept override { return "declined"; }

    std::string construct; ///< What in the mapping it cannot take. Empty if the document is the cause.
    Span where;
};

} // namespace espalier::backend::stream
