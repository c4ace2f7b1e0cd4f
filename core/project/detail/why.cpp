#include "project/why.h"

#include "base/input_file.h"
#include "base/text_tools.h"
#include "exchange/explain/lineage.h"
#include "project/detail/requests.h"
#include "project/detail/solution_paths.h"

namespace espalier {
namespace {

/// Finds the step or the item of a target pattern that starts at an offset, and gives it without its brackets.
struct StepQuoter {
    const language::SyntaxTree& syntax;
    std::size_t offset = 0;
    std::string found;

    void search(const language::Path& path)
    {
        for (const language::Step& step : path.steps) {
            if (step.name.range.begin == offset)
                found = std::string(syntax.slice(step.name.range)) +
                        (step.value ? ' ' + collapsed(syntax.slice(step.value->range)) : "");
            search(step.items);
        }
    }

    void search(const std::vector<language::Item>& items)
    {
        for (const language::Item& item : items) {
            if (item.range.begin == offset)
                found = collapsed(syntax.slice(item.range));
            search(item.path);
            search(item.items);
        }
    }
};

std::string stepAt(const language::SyntaxTree& syntax, const Span& where)
{
    StepQuoter quoter{syntax, where.offset};
    for (const language::RuleStatement& rule : syntax.rules) {
        for (const language::Path& path : rule.to.paths)
            quoter.search(path);
    }
    for (const language::TemplateStatement& each : syntax.templates)
        quoter.search(each.items);
    for (const language::InsteadStatement& each : syntax.exceptions)
        quoter.search(each.items);
    return quoter.found;
}

/// Reads the paths and the values of some of a document's elements.
class ElementReader : public schema::ValidHandler {
public:
    struct Element {
        std::vector<std::pair<std::string, std::size_t>> steps; ///< Each with its position, or 0 if it is alone.
        std::map<std::string, std::string, std::less<>> attributes;
        std::string text;
        bool hasChildren = false;
    };

    std::map<std::int64_t, Element> wanted; ///< By number.

    void startElement(const schema::ValidElement& element) override
    {
        Open& parent = m_open.back();
        if (parent.own)
            parent.own->hasChildren = true;
        const std::string name(element.name.local);
        m_steps.emplace_back(name, ++parent.counts[name]);
        const auto found = wanted.find(++m_number);
        Open& open = m_open.emplace_back();
        if (found == wanted.end())
            return;
        open.own = &found->second;
        open.own->steps = m_steps;
        open.within.push_back(open.own);
        for (const schema::ValidAttribute& attribute : element.attributes)
            open.own->attributes.emplace(xml::localPartOf(attribute.name.local), attribute.value);
    }

    void characters(std::string_view text) override
    {
        if (Element* own = m_open.back().own; own && !own->hasChildren)
            own->text += text;
    }

    void endElement(bool /*valueFits*/) override
    {
        const Open open = std::move(m_open.back());
        m_open.pop_back();
        for (Element* each : open.within) {
            if (m_steps.size() < each->steps.size() && open.counts.at(each->steps[m_steps.size()].first) == 1)
                each->steps[m_steps.size()].second = 0;
            each->steps.front().second = 0;
            m_open.back().within.push_back(each);
        }
        m_steps.pop_back();
    }

private:
    struct Open {
        Element* own = nullptr;
        std::vector<Element*> within; ///< The wanted ones at and under it.
        std::map<std::string, std::size_t> counts;
    };

    std::int64_t m_number = 0;
    std::vector<std::pair<std::string, std::size_t>> m_steps;
    std::vector<Open> m_open = std::vector<Open>(1);
};

Provenance::Source sourceFor(const SourceNode& node, const ElementReader::Element& element)
{
    Provenance::Source source{node.where};
    for (const auto& [name, position] : element.steps)
        source.path += '/' + name + (position > 0 ? '[' + std::to_string(position) + ']' : "");
    const std::string_view last = std::string_view(node.path).substr(node.path.rfind('/') + 1);
    if (last.starts_with('@')) {
        source.path.append("/").append(last);
        if (const auto found = element.attributes.find(xml::localPartOf(last.substr(1)));
            found != element.attributes.end())
            source.value = found->second;
    } else if (!element.hasChildren) {
        source.value = element.text;
    }
    return source;
}

void addSources(Provenance& provenance, const Project& project, const exchange::Workspace::Input& input,
                const Monitor& monitor)
{
    ElementReader reader;
    for (const Provenance::Reason& reason : provenance.reasons) {
        for (const SourceNode& node : reason.origin.sources)
            reader.wanted[node.number];
    }
    schema::readValidated(input.document, detail::schemaOf(project, true), reader, input.options,
                          {.stop = monitor.stop});
    for (Provenance::Reason& reason : provenance.reasons) {
        for (const SourceNode& node : reason.origin.sources) {
            Provenance::Source source = sourceFor(node, reader.wanted.at(node.number));
            // What lies on the way to an earlier one adds nothing.
            if (std::ranges::none_of(reason.sources, [&](const Provenance::Source& earlier) {
                    return earlier.path == source.path ||
                           (!source.value && earlier.path.starts_with(source.path + '/'));
                }))
                reason.sources.push_back(std::move(source));
        }
    }
}

constexpr std::int64_t mostNodesOfStep = exchange::Lineage::mostMatchesOfStep;

bool mayHaveMoreSources(const Origin& origin)
{
    std::map<std::string, std::int64_t> counts;
    return std::ranges::any_of(origin.sources,
                               [&](const SourceNode& node) { return ++counts[node.path] == mostNodesOfStep; });
}

std::string printReason(const Provenance::Reason& reason)
{
    const Origin& origin = reason.origin;
    std::string lines = '\n' + origin.what.str() + '\n';
    if (const std::string place = describe(origin.where); !place.empty())
        lines += "  " + place + (reason.step.empty() ? "" : ": " + reason.step) + '\n';
    for (const Provenance::Source& source : reason.sources)
        lines += "  " + describe(source.where) + ": " + source.path +
                 (source.value ? " = " + inQuotes(*source.value) : "") + '\n';
    if (mayHaveMoreSources(origin))
        lines += "  " + text("Only the first %1 nodes of each path are shown.", mostNodesOfStep).str() + '\n';
    std::vector<std::string> values;
    for (const auto& [name, cell] : origin.bindings) {
        // Paths have variables too, and nodes are among the sources.
        if (name.find('/') != std::string::npos || cell.kind == Cell::Kind::Node)
            continue;
        values.push_back(cell.kind == Cell::Kind::Missing
                             ? text("$%1 is missing", name).str()
                             : '$' + name + " = " + (cell.kind == Cell::Kind::Null ? cell.text : inQuotes(cell.text)));
    }
    return values.empty() ? lines : lines + "  " + text("with %1", joined(values, ", ")).str() + '\n';
}

} // namespace

Provenance why(const Project& project, std::string_view path, const RunOptions& options, const Monitor& monitor)
{
    constexpr std::size_t mostReasons = 10;
    detail::throwUnlessMapping(project);
    const std::vector<detail::NodeStep> steps = detail::parseNodePath(path);
    const exchange::Workspace::Input input = detail::inputOf(project, options);
    RunOptions whole = options;
    whole.sampleSize = 0;
    const Spool spool(input.document, monitor);
    Session session;
    const Solution solution = session.solve(project, whole, monitor);
    for (const Finding& finding : solution.summary.findings) {
        if (finding.stops())
            monitor.report(
                note("stops", finding.diagnostic.where, text("a run would stop: %1", finding.diagnostic.what.str())));
    }
    const std::size_t node = detail::nodeAtPath(solution, steps);
    Provenance provenance{detail::pathOfNode(solution, node), solution.nodes[node]};
    for (const Origin& origin : session.origins(node, mostReasons + 1, monitor))
        provenance.reasons.push_back(
            {origin, origin.kind == Origin::Kind::Rule ? stepAt(detail::checked(project).syntax(), origin.where) : ""});
    provenance.hasMoreReasons = provenance.reasons.size() > mostReasons;
    provenance.reasons.resize(std::min(provenance.reasons.size(), mostReasons));
    addSources(provenance, project, input, monitor);
    return provenance;
}

std::string printProvenance(const Provenance& provenance)
{
    const SolutionNode& node = provenance.node;
    std::string lines = provenance.path;
    if (node.valueKind != SolutionNode::Value::None)
        lines += " = " + inQuotes(node.value);
    lines += '\n';
    if (node.valueKind == SolutionNode::Value::Null || node.valueKind == SolutionNode::Value::Placeholder)
        lines += text("This value is made up: it does not come from the source.").str() + '\n';
    for (const Provenance::Reason& reason : provenance.reasons)
        lines += printReason(reason);
    if (provenance.hasMoreReasons)
        lines += '\n' + text("More firings share this node. These are the first %1.", provenance.reasons.size()).str() +
                 '\n';
    return lines;
}

} // namespace espalier
