#pragma once

#include <string_view>

/// Each takes any bytes. It returns if they give a result or a clear refusal, and throws or crashes otherwise.
namespace espalier::fuzz {

/// The statements of a project on fixed schemas: checked, drawn, run, asked and compiled.
void project(std::string_view input);
/// A document, which must give the same events with the scanner as with libxml2 alone.
void document(std::string_view input);
/// A query in SQL or SQL-X on a fixed document.
void sql(std::string_view input);
/// A source schema, a target schema, a document and statements, with a line of %% between each two.
void solution(std::string_view input);

} // namespace espalier::fuzz
