#pragma once

#include "project/run.h"
#include "support/scratch.h"

namespace espalier::test {

/// A small shop as the source, in files of its own, for projects with any target and rules.
class Setting {
public:
    static constexpr std::string_view shop = R"(<shop>
<client id="c1" tags="new big"><name>Ash</name><town>Bath</town></client>
<client id="c2"><name>Elm</name></client>
<client id="c3" tags="big"><name>Ash</name><town>York</town></client>
<order client="c1"><item price="0.1">hoe</item><item price="0.2">twine</item></order>
<order client="c2"><item price="10">spade</item></order>
</shop>)";

    /// The target is a DTD, or the inside of an xs:schema. Its root is r. The statements start on line 5.
    [[nodiscard]] Project project(std::string_view target, std::string_view statements,
                                  std::string_view document = shop) const;

    Scratch scratch;
};

/// Without the XML declaration and the indentation.
std::string compact(const std::string& xml);
/// The compact solution, or else "exit N: " and the messages.
std::string outcomeOf(const Project& project, const RunOptions& options = {}, const Monitor& monitor = {});
/// Cells with "," between them, and rows with ";". For a `build` query the compact tree, and for a failure as above.
std::string answersOf(const Project& project, std::string_view query, const RunOptions& options = {});
std::string flattened(const Rows& rows);

} // namespace espalier::test
