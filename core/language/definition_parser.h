#pragma once

#include "language/token_cursor.h"

/// The statements that rules draw on. Each function starts at the keyword.
namespace espalier::language {

ParamStatement parseParam(TokenCursor& cursor);
LookupStatement parseLookup(TokenCursor& cursor);
FunctionStatement parseFunction(TokenCursor& cursor);
TemplateStatement parseTemplate(TokenCursor& cursor);
InsteadStatement parseInstead(TokenCursor& cursor);
TestStatement parseTest(TokenCursor& cursor);

} // namespace espalier::language
