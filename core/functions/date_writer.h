#pragma once

#include "functions/date_picture.h"

namespace espalier::functions {

/// As Saxon's format-dateTime() does in English.
std::string writeMoment(const schema::Moment& moment, const DatePicture& picture);

} // namespace espalier::functions
