#include "schema/xsd/constraints.h"

#include "base/text_tools.h"

namespace espalier::schema::xsd {
namespace {

class RuleReader {
public:
    RuleReader(const Node& rule, const Document& document) : m_rule(rule), m_document(document) {}

    [[nodiscard]] IdentityConstraint constraint() const
    {
        using Kind = IdentityConstraint::Kind;
        IdentityConstraint result{.kind = m_rule.kind == "key" ? Kind::Key : Kind::Unique,
                                  .name = {m_document.targetNamespace, required(m_rule, "name")},
                                  .selector = pathsOf(part("selector"), "xpath"),
                                  .fields = pathsOfEach("field"),
                                  .where = m_document.where(m_rule)};
        for (const Path& path : result.selector.alternatives) {
            if (path.attribute)
                refuse(part("selector"), text("a selector picks elements, not attributes"));
        }
        if (m_rule.kind == "keyref") {
            result.kind = Kind::Reference;
            result.referredKey = m_rule.expand(required(m_rule, "refer"));
        }
        return result;
    }

    [[nodiscard]] ValueDependency dependency() const
    {
        const Node& target = part("target");
        return {pathsOf(target, target.find("xpath") ? "xpath" : "name"), required(part("function"), "name"),
                pathsOfEach("source"), m_document.where(m_rule)};
    }

private:
    [[noreturn]] void refuse(const Node& node, Text what, Text remedy = text("mend the declaration")) const
    {
        throw Failure(error("bad-schema", m_document.where(node), std::move(what), std::move(remedy)));
    }

    [[nodiscard]] const Node& part(std::string_view kind) const
    {
        const Node* found = m_rule.child(kind);
        if (!found)
            refuse(m_rule, text("%1 lacks its %2", m_rule.kind, kind));
        return *found;
    }

    [[nodiscard]] std::string required(const Node& node, std::string_view attribute) const
    {
        if (node.get(attribute).empty())
            refuse(node, text("%1 lacks the attribute %2", node.kind, attribute));
        return std::string(node.get(attribute));
    }

    [[nodiscard]] std::vector<Paths> pathsOfEach(std::string_view kind) const
    {
        std::vector<Paths> result;
        for (const Node* node = &part(kind); node != m_rule.children.data() + m_rule.children.size(); ++node) {
            if (node->kind == kind)
                result.push_back(pathsOf(*node, "xpath"));
        }
        return result;
    }

    [[nodiscard]] Paths pathsOf(const Node& node, std::string_view attribute) const
    {
        Paths paths{.text = required(node, attribute)};
        std::string compact = paths.text;
        std::erase_if(compact, isSpace);
        for (const std::string_view alternative : split(compact, '|'))
            paths.alternatives.push_back(pathOf(alternative, node));
        return paths;
    }

    [[nodiscard]] Path pathOf(std::string_view written, const Node& node) const
    {
        const auto take = [](std::string_view& from, std::string_view prefix) {
            const bool found = from.starts_with(prefix);
            from.remove_prefix(found ? prefix.size() : 0);
            return found;
        };
        Path path{.anyDepth = take(written, ".//")};
        for (std::string_view step : split(written, '/')) {
            if (path.attribute)
                refuse(node, text("nothing can follow an attribute in a path"));
            if (take(step, "@") || take(step, "attribute::"))
                path.attribute = testOf(step, node);
            else if (take(step, "child::") || step != ".")
                path.elements.push_back(testOf(step, node));
        }
        return path;
    }

    [[nodiscard]] NameTest testOf(std::string_view step, const Node& node) const
    {
        const std::string_view prefix = xml::prefixOf(step);
        const std::string_view local = xml::localPartOf(step);
        if (local != "*" && (!xml::isName(local) || local.find(':') != std::string_view::npos)) {
            refuse(node, text("%1 is not a step that this path may have", inQuotes(step)),
                   text("use names, *, . and a last @name, joined by / and perhaps begun by .//"));
        }
        NameTest test;
        if (local != "*")
            test.local = local;
        if (!prefix.empty()) {
            test.uri = node.expand(step).uri;
            if (test.uri->empty())
                refuse(node, text("the prefix %1 is not bound", prefix), text("declare it with xmlns:%1", prefix));
        } else if (test.local && m_rule.kind != "valdep") {
            // In an identity constraint, a name without a prefix has no namespace. In a dependency it has any.
            test.uri = "";
        }
        return test;
    }

    const Node& m_rule;
    const Document& m_document;
};

} // namespace

void readConstraints(const Node& declaration, const Document& document, Element& element)
{
    for (const Node& rule : declaration.rules) {
        if (rule.kind == "valdep")
            element.dependencies.push_back(RuleReader(rule, document).dependency());
        else
            element.constraints.push_back(RuleReader(rule, document).constraint());
    }
}

void checkConstraints(const Schema& schema)
{
    std::map<xml::Name, const IdentityConstraint*> named;
    for (const Element& element : schema.elements) {
        for (const IdentityConstraint& constraint : element.constraints) {
            const Span& first = named.emplace(constraint.name, &constraint).first->second->where;
            if (describe(first) != describe(constraint.where)) {
                throw Failure(error("bad-schema", constraint.where,
                                    text("%1 is already declared at %2", constraint.name.local, describe(first)),
                                    text("rename one of the two")));
            }
        }
    }
    for (const auto& [name, constraint] : named) {
        const auto key = named.find(constraint->referredKey);
        if (key != named.end() && key->second->fields.size() != constraint->fields.size()) {
            throw Failure(error("bad-schema", constraint->where,
                                text("%1 and the key %2 that it refers to differ in their number of fields", name.local,
                                     key->first.local),
                                text("give both the same fields, in the same order")));
        }
    }
}

} // namespace espalier::schema::xsd
