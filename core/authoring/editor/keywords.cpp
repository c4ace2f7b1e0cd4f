#include "authoring/editor/keywords.h"

#include "base/text_tools.h"

namespace espalier::authoring {

std::optional<KeywordHelp> helpForKeyword(std::string_view keyword)
{
    // By the keywords that belong to it.
    static const std::vector<std::pair<std::string_view, KeywordHelp>> all{
        {"for in return",
         {"for $line in $order/line return …", text("Runs once for each node of the path, in document order.")}},
        {"if then else",
         {"if (…) then … else …", text("Adds the first item if the condition holds, or else the second.")}},
        {"copy",
         {"copy $node", text("Gives this node the attributes, text and children of a source node, at every depth.")}},
        {"instead of",
         {"instead of //name = $value { … }",
          text("Where a copy meets this node, it adds the items in its place. Empty braces drop it.")}},
        {"group",
         {"group by $key = …", text("Runs once for each distinct key. The loop's other variables become sequences.")}},
        {"starting with",
         {"group starting with …", text("Opens a new group at each member that meets the condition.")}},
        {"order descending",
         {"order by … descending", text("Sorts the loop. Ties keep their order, and missing keys come last.")}},
        {"distinct", {"distinct", text("Matches with equal values count once.")}},
        {"template",
         {"template name($node) { … }",
          text("Adds its items where it is called, and nothing if a node argument is missing.")}},
        {"function", {"function name($value) { … }", text("Names an expression, to call it like any other function.")}},
        {"lookup",
         {"lookup name { \"C62\" = \"piece\", else = \"other\" }",
          text("A code table, which is called like a function.")}},
        {"param",
         {"param $name = \"default\"", text("A value that each run is given. With a default it may be left out.")}},
        {"test input expect",
         {"test name { input \"a.xml\" expect \"b.xml\" }", text("Says which solution an input must have.")}},
        {"location", {"location \"URI\"", text("Tells the readers of the solution where its schema is.")}},
        {"allow", {"allow skipped /path", text("Says that a finding is meant, there or anywhere.")}},
    };
    for (const auto& [keywords, help] : all) {
        if (std::ranges::count(splitTokens(keywords), keyword) > 0)
            return help;
    }
    return std::nullopt;
}

} // namespace espalier::authoring
