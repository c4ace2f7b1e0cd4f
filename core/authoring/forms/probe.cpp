#include "authoring/forms/probe.h"

#include "authoring/draft/splicer.h"
#include "base/text_tools.h"

namespace espalier::authoring {

std::string probeSchema()
{
    std::vector<std::string> children;
    std::string columns;
    for (std::size_t i = 0; i < mostProbeColumns; ++i) {
        children.push_back('c' + std::to_string(i) + '?');
        columns += "<!ELEMENT c" + std::to_string(i) + " (#PCDATA)>\n";
    }
    return "<!ELEMENT results (row*)>\n<!ELEMENT row (" + joined(children, ", ") + ")>\n" + columns;
}

std::string probeOf(const Survey& survey, const Site& site, const std::vector<std::string>& columns,
                    const std::filesystem::path& schema)
{
    const language::SyntaxTree& syntax = survey.syntax();
    std::vector<std::string> cells;
    cells.reserve(columns.size());
    for (const std::string& column : columns)
        cells.push_back('c' + std::to_string(cells.size()) + " = (" + column + ')');
    std::string item = cells.empty() ? "row" : "row[" + joined(cells, ", ") + ']';
    std::string statements;
    int templates = 0;
    for (const Site* outer = site.kind == Site::Kind::Loop ? &site : site.parent; outer; outer = outer->parent) {
        if (outer->kind == Site::Kind::Branch) {
            item = (outer->index == 0 ? "if (" : "if (not ") +
                   std::string(syntax.slice(outer->item->expression.range)) + ") then " + item;
        } else if (outer->kind == Site::Kind::Call) {
            const language::Expression& call = outer->item->expression;
            const std::string name = "probe-" + std::to_string(++templates);
            std::vector<std::string> parameters;
            for (const language::Word& parameter : survey.findTemplate(call.text)->parameters)
                parameters.push_back('$' + parameter.text);
            statements += "\ntemplate " + name + '(' + joined(parameters, ", ") + ") { " + item + " }";
            item = name + std::string(syntax.slice(call.range).substr(call.text.size()));
        } else if (outer->kind == Site::Kind::Loop) {
            const Range head = headOf(*outer->loop);
            const std::string clauses(syntax.slice({syntax.tokensIn(head).front().range.end, head.end}));
            item =
                outer->parent ? "for" + clauses + " return " + item : "from" + clauses + " to /results[" + item + ']';
        }
    }

    Splicer splicer(syntax);
    const auto leaveOut = [&splicer](const auto&... lists) {
        (std::ranges::for_each(lists, [&splicer](const auto& each) { splicer.replace(each.range, {}); }), ...);
    };
    leaveOut(syntax.rules, syntax.templates, syntax.exceptions, syntax.keys, syntax.dependencies, syntax.allowances,
             syntax.tests, syntax.queries, syntax.sqlQueries);
    splicer.replace(syntax.target.value().range,
                    "target " + language::stringLiteral(schema.string()) + " root results");
    return splicer.result() + statements + "\nrule probe { " + item + " }\n";
}

} // namespace espalier::authoring
