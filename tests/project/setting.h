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

    /// A source with a schema that has types. A project gets that schema if its document has this root.
    static constexpr std::string_view stock = R"(<stock xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<part sizes="1 01 2"><code>9</code><have>9</have><rate>19</rate><sold>false</sold><due>2026-03-01T00:30:00+01:00</due></part>
<part sizes="2"><code>10</code><have>100</have><rate>19.0</rate><sold> 0 </sold><due xsi:nil="true"/></part>
<part><code>010</code><have>010</have><rate>7</rate><sold>1</sold><due>2026-02-28T23:45:00Z</due></part>
</stock>)";

    /// The target is a DTD, or the inside of an xs:schema. Its root is r. The statements start on line 5.
    /// A document may bring its own DOCTYPE. One whose root is r has the target's schema.
    [[nodiscard]] Project project(std::string_view target, std::string_view statements,
                                  std::string_view document = shop) const;

    Scratch scratch;
};

/// It cannot be rewound, so a run into it is never streamed.
struct OneWaySink : Sink {
    void write(std::string_view bytes) override { content += bytes; }

    std::string content;
};

/// Without the XML declaration and the indentation.
std::string compact(const std::string& xml);
/// The compact solution, which both back ends must agree on, or else "exit N: " and the messages.
std::string outcomeOf(const Project& project, const RunOptions& options = {}, const Monitor& monitor = {});
/// Cells with "," between them, and rows with ";". For a `build` query the compact tree, and for a failure as above.
std::string answersOf(const Project& project, std::string_view query, const RunOptions& options = {});
std::string flattened(const Rows& rows);

} // namespace espalier::test
