#pragma once

#include "functions/catalogue.h"

/// The parts of the catalogue, each in a file with its implementations.
namespace espalier::functions {

struct Group {
    std::vector<Function> named;
    std::vector<Function> operators;
    std::vector<Function> internal; ///< Rules cannot call these.
};

Group textFunctions();
Group numberFunctions();
Group dateFunctions();
Group sequenceFunctions();
Group nameFunctions();

inline OptionalText truthText(bool holds)
{
    return holds ? "true" : "false";
}

} // namespace espalier::functions
