#include "backend/xslt/writing/copy_mode.h"

#include "backend/xslt/analysis/beyond_passes.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"
#include "base/text_tools.h"
#include "ir/qualified_names.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

class CopyModeWriter {
public:
    CopyModeWriter(const ir::Program& mapping, SheetWriter& writer)
        : m_mapping(mapping), m_source(mapping.source->schema()), m_writer(writer)
    {
        const auto isQualified = [](const auto& each) { return !each.name.uri.empty(); };
        m_hasQualifiedElements = std::ranges::any_of(m_source.elements, isQualified);
        m_hasQualifiedAttributes = std::ranges::any_of(m_source.types, [&](const schema::Type& type) {
            return std::ranges::any_of(type.attributes, isQualified);
        });
    }

    void writeIdentity()
    {
        admitSource();
        // By what each is called in the source.
        std::map<std::string, Renaming> elements;
        std::map<std::string, Renaming> attributes;
        for (PlaceId place = 0; place < m_writer.places.size(); ++place) {
            for (const Maker* maker : m_writer.drafts[place].makers) {
                if (maker->isCopied)
                    note(*maker, maker->made().isAttribute ? attributes : elements);
            }
        }
        m_comment = "A copy gives each node the name that it has in the target.";
        writeRenamings(elements, false);
        writeRenamings(attributes, true);
        if (m_source.usesNamespaces)
            add("@xsi:*", {});
        dropIndentation();
    }

    void writeException(const language::InsteadStatement& statement, std::size_t number, std::size_t priority,
                        const language::SyntaxTree& syntax, std::deque<RuleWriter>& rules)
    {
        const language::Path& path = statement.from.paths.front();
        std::optional<Expr> body;
        for (std::size_t rule = 0; rule < rules.size(); ++rule) {
            for (const ir::Replacement& each : m_mapping.rules[rule].replacements) {
                if (each.statement != number)
                    continue;
                const ir::Pattern& pattern = m_mapping.rules[rule].scopes[each.scope].pattern;
                const ir::Step& met = pattern.nodes[each.step];
                if (!pattern.nodes[1].origin || (met.isAttribute && hasDefault(met)))
                    throw BeyondPasses("an \"instead of\" that names alone cannot stand for");
                const bool takesAll = !path.steps.back().brackets && !met.test && !(met.value && met.value->isToken) &&
                                      statement.wheres.empty();
                Expr own = rules[rule].instead(each, takesAll);
                unshadow(own, {}, true);
                if (body && !same(*body, own))
                    throw BeyondPasses("an \"instead of\" that meets nodes of different types");
                body = std::move(own);
            }
        }
        if (body)
            m_writer.addRule({patternOf(path), std::string(copyMode), std::to_string(priority)}, std::move(*body),
                             "instead of " + std::string(syntax.slice(path.range)));
    }

private:
    /// What a copy does to the nodes of one name.
    struct Renaming {
        std::string prefix;
        bool normalises = false;

        auto operator<=>(const Renaming&) const = default;
    };

    [[nodiscard]] std::string testFor(std::string_view local, bool isAttribute) const
    {
        const bool isOpen = local != "*" && (isAttribute ? m_hasQualifiedAttributes : m_hasQualifiedElements);
        const std::string name = isOpen ? "*:" + std::string(xml::localPartOf(local)) : std::string(local);
        return isAttribute ? '@' + name : name;
    }

    [[nodiscard]] std::string patternOf(const language::Path& path) const
    {
        std::string pattern;
        for (const language::Step& step : path.steps) {
            if (step.axis > ir::Axis::Descendant || !step.alternatives.empty() ||
                step.name.text.find(':') != std::string::npos)
                throw BeyondPasses("an \"instead of\" that names alone cannot stand for");
            pattern += step.axis == ir::Axis::Child ? "/" : pattern.empty() ? "" : "//";
            pattern += testFor(step.name.text, step.isAttribute);
        }
        return pattern;
    }

    [[nodiscard]] bool hasDefault(const ir::Step& attribute) const
    {
        return std::ranges::any_of(attribute.elements, [&](schema::ElementId owner) {
            return std::ranges::any_of(m_mapping.source->shapes->of(owner).attributes,
                                       [&](const schema::Attribute* each) {
                                           return attribute.name.matches(each->name.uri, each->name.local) &&
                                                  each->defaultValue && !each->required;
                                       });
        });
    }

    /// An identity template sees a document as it is written.
    void admitSource() const
    {
        for (const ir::Rule& rule : m_mapping.rules) {
            for (const ir::Scope& scope : rule.scopes) {
                for (const ir::Step& step :
                     scope.isOfCopy ? std::span(scope.pattern.nodes).subspan(1) : std::span<const ir::Step>()) {
                    const auto hasPreset = [this](schema::ElementId each) {
                        return m_source.elements[each].defaultValue.has_value();
                    };
                    const std::string name = step.name.local.value_or("");
                    if (step.isAttribute ? hasDefault(step) : std::ranges::any_of(step.elements, hasPreset))
                        throw BeyondPasses("a copy of the default of " + step.spelling);
                    if (xml::isNamespaceDeclaration(name) ||
                        (!xml::prefixOf(name).empty() && xml::prefixOf(name) != "xml"))
                        throw BeyondPasses("a copy of namespaces that a DTD declares");
                    if (step.mayBeNil || (step.value && ir::readsMarkedNames(step, rule)))
                        throw BeyondPasses("a copy of a nil element or a QName");
                }
            }
        }
    }

    void note(const Maker& maker, std::map<std::string, Renaming>& byName)
    {
        const std::string name = m_writer.nameOf(maker.place);
        Renaming own{std::string(xml::prefixOf(name))};
        // XML normalises the attributes that a DTD declares as tokens, but the processor may not have read the DTD.
        if (const auto value = maker.made().valueVariable();
            value && maker.made().isAttribute && !m_source.usesNamespaces) {
            const ir::Variable& read = maker.rule->variables[*value];
            own.normalises = std::ranges::any_of(
                ir::valueTypesOf(maker.rule->scopes[read.scope].pattern.nodes[read.step], *m_mapping.source),
                [](const schema::SimpleTypePtr& type) {
                    return type->whitespace == schema::SimpleType::Whitespace::Collapse;
                });
        }
        if (byName.try_emplace(std::string(xml::localPartOf(name)), own).first->second != own)
            throw BeyondPasses("a copy that gives nodes called " + name + " different forms");
    }

    void writeRenamings(const std::map<std::string, Renaming>& byName, bool ofAttributes)
    {
        std::map<Renaming, std::vector<std::string>> tests;
        for (const auto& [name, renaming] : byName)
            tests[renaming].push_back(testFor(renaming.prefix == "xml" ? "xml:" + name : name, ofAttributes));
        const auto usual = std::ranges::max_element(tests, {}, [](const auto& each) { return each.second.size(); });
        if (usual != tests.end())
            usual->second = {testFor("*", ofAttributes)};
        const Expr content =
            applyTemplates(xquery::sequence({xquery::step("@*"), xquery::step("node()")}), std::string(copyMode));
        const bool mayMix = std::ranges::any_of(m_mapping.rules, RuleWriter::mayCopyAttributesLate);
        for (const auto& [renaming, names] : tests) {
            Expr value = renaming.normalises ? xquery::call("normalize-space") : xquery::contextItem();
            add(joined(names, " | "), namesake(ofAttributes, renaming.prefix,
                                               ofAttributes ? std::move(value)
                                               : mayMix     ? attributesFirst(content)
                                                            : content));
        }
    }

    /// Between the children of element content, white space is no text.
    void dropIndentation()
    {
        std::set<std::string> mixed;
        std::set<std::string> closed;
        std::set<std::string> mayBeEmpty;
        std::set<std::string> withText;
        for (const schema::Element& element : m_source.elements) {
            const schema::Type& type = m_source.types[element.type];
            const std::string name = testFor(element.name.local, false);
            if (type.content == schema::Content::Mixed || type.content == schema::Content::Text)
                withText.insert(name);
            if (element.name.local.empty() || !m_writer.drafts.copiedTypes().contains(element.type))
                continue;
            if (type.content == schema::Content::Mixed)
                mixed.insert(name);
            if (type.content == schema::Content::Elements)
                closed.insert(name);
            if (type.content == schema::Content::Elements && schema::isNullable(type.model.root))
                mayBeEmpty.insert(name);
        }
        if (std::ranges::find_first_of(mixed, closed) != mixed.end() || (!mixed.empty() && m_writer.drafts.mergesAny()))
            throw BeyondPasses("a copy of mixed content that cannot stay as it is");
        std::vector<std::string> holders;
        for (const std::string& name : mixed.empty() ? mayBeEmpty : closed) {
            if (!withText.contains(name))
                holders.push_back(name + "/text()");
            else if (!mixed.empty())
                holders.push_back(name + "[*]/text()");
        }
        if (mixed.empty())
            holders.insert(holders.begin(), "*[*]/text()");
        if (!holders.empty())
            add(joined(holders, " | "), {});
    }

    void add(std::string pattern, Expr body)
    {
        m_writer.addRule({std::move(pattern), std::string(copyMode)}, std::move(body), std::exchange(m_comment, {}));
    }

    const ir::Program& m_mapping;
    const schema::Schema& m_source;
    SheetWriter& m_writer;
    bool m_hasQualifiedElements = false;
    bool m_hasQualifiedAttributes = false;
    std::string m_comment; ///< For the next rule.
};

} // namespace

void writeCopyMode(const ir::Program& mapping, const language::SyntaxTree& syntax, std::deque<RuleWriter>& rules,
                   SheetWriter& writer)
{
    CopyModeWriter mode(mapping, writer);
    mode.writeIdentity();
    const std::size_t count = syntax.exceptions.size();
    for (std::size_t i = 0; i < count; ++i)
        mode.writeException(syntax.exceptions[i], i, count - i, syntax, rules);
}

} // namespace espalier::backend::xslt
