#pragma once

#include "base/regex.h"
#include "functions/date_picture.h"

namespace espalier::functions {

/// Reads what a picture writes. local:read-moment in the XQuery runtime library follows the same steps.
class DateReader {
public:
    /// Throws a Failure for a bad picture, and for one that does not settle a day.
    explicit DateReader(std::string_view picture);

    /// Nothing if the text does not fit, or if its parts contradict each other or the calendar.
    [[nodiscard]] std::optional<schema::Moment> read(std::string_view written) const;

private:
    DatePicture m_picture;
    Regex m_pattern; ///< With a group for each marker.
};

} // namespace espalier::functions
