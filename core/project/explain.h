#pragma once

#include "project/run.h"

/// The forms that a project takes on its way to a solution, as text. None of these reads the document.
namespace espalier {

/// The checked program: the scopes and emits of each rule and query, with their types and conversions.
std::string explainProgram(const Project& project);
/// The tables of the source and of the target, with the nodes that each column holds.
std::string explainTables(const Project& project);
/// The rules as tuple-generating dependencies over those tables; with a `rule`, only that one.
std::string explainTgds(const Project& project, std::string_view rule = {});
/// The key patterns and automappings of both schemas, and the mappings that are derived from them for each rule; with a
/// `rule`, only for that one.
std::string explainKeys(const Project& project, std::string_view rule = {});
/// A script for the sqlite3 shell that does the run on a shredded source; with a `rule`, only the statements that match
/// and fire it.
std::string compileToSql(const Project& project, std::string_view rule = {});
/// The statements that a run executes on a PostgreSQL server.
std::string compileToPostgresql(const Project& project);
/// An XQuery 3.1 main module that does the run, with the document as its context item. It raises an error at a
/// finding, unless the project or `allowed` says that it is meant.
std::string compileToXQuery(const Project& project, Solver solver = Solver::Auto, const Monitor& monitor = {},
                            std::span<const Allowance> allowed = {});

} // namespace espalier
