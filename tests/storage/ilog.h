#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

/// An interpreter for the wrec-ILOG programs of LILO, which reads the text that users are shown.
namespace espalier::test::ilog {

/// Strings stand in their quotes. A surrogate starts with @, and an invented one with @*.
using Tuple = std::vector<std::string>;
using Instance = std::map<std::string, std::set<Tuple>>;

/// The instance without the program's facts -R, and then with its facts +R. It has no empty relation. Throws
/// std::runtime_error for a program that is not safe, not stratified, or invents recursively.
Instance run(const std::string& program, const Instance& input);

} // namespace espalier::test::ilog
