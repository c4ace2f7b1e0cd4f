#include "oracle/nulls.h"

#include "oracle/evaluation.h"

#include <QRegularExpression>

#include <algorithm>

namespace espalier::oracle {
namespace {

/// A place where a null stands.
struct Stand {
    std::string path;
    Type type = Type::String;
    bool isNillable = false;
    bool identifies = false;      ///< Whether it is a key's field, an ID or a reference.
    bool mayIdentify = false;     ///< Whether it is the field of a key, even of one that the node does not fill.
    std::optional<Value> written; ///< Unknown for a token.

    [[nodiscard]] bool forbidsLabel() const { return !accepts(type, "_N1"); }
};

/// With `isWhole`, the key's node must have all its fields. `parent` holds the node at the path.
bool isKeyField(const Names& path, const Node& parent, const Node& node, bool isWhole, const Grammar& grammar)
{
    for (const Constraint& constraint : grammar.constraints) {
        for (const std::string& field : constraint.kind == Constraint::Kind::Dependency ? Names() : constraint.fields) {
            const Node& owner = field == "." ? node : parent;
            const auto isLacking = [&](const std::string& each) { return each != "." && !owner.child(each); };
            if (isWhole && std::ranges::any_of(constraint.fields, isLacking))
                continue;
            Names wanted = constraint.path;
            if (field != ".")
                wanted.push_back(field);
            if (constraint.isInXsd() ? ('/' + joinedBy(path, "/")).ends_with('/' + joinedBy(wanted, "/"))
                                     : path == wanted)
                return true;
        }
    }
    return false;
}

class NullInspector {
public:
    NullInspector(const Originals& originals, const Grammar& grammar) : m_originals(originals), m_grammar(grammar) {}

    WrittenNulls inspect(const Node& solution)
    {
        collect(solution, {solution.name});
        for (const auto& [null, stands] : m_stands) {
            const bool isTyped = std::ranges::any_of(stands, &Stand::forbidsLabel);
            for (const Stand& stand : stands) {
                if (!isFromNew(null) && !stand.forbidsLabel())
                    m_result.invented.add(stand.path, !isTyped && stand.written && !stand.written->isMissing());
            }
            if (isTyped)
                inspectTyped(null, stands);
            else
                inspectUntyped(stands);
        }
        return m_result;
    }

private:
    void collect(const Node& element, Names path)
    {
        path.emplace_back();
        for (const Node& child : element.children) {
            if (child.name != "#text") {
                path.back() = child.name;
                collectValue(element, child, path);
                collect(child, path);
            }
        }
    }

    void collectValue(const Node& parent, const Node& node, const Names& path)
    {
        const Type type = m_grammar.typeOf(parent.name, node.name);
        Stand stand{'/' + joinedBy(path, "/"), type, node.isElement() && m_grammar[node.name].isNillable,
                    type == Type::Id || type == Type::IdRef || type == Type::IdRefs ||
                        isKeyField(path, parent, node, true, m_grammar),
                    isKeyField(path, parent, node, false, m_grammar)};
        const Node* original = m_originals.contains(&node) ? m_originals.at(&node) : nullptr;
        for (const Value& token : original ? original->tokens : std::vector<Value>())
            addStand(token, stand);
        stand.written = node.content();
        if (original && original->value)
            addStand(*original->value, stand);
        else if (!original && (node.isAttribute() || m_grammar[node.name].content == ElementRule::Content::Text))
            addStand(Value::null("chosen " + std::to_string(m_stands.size())), stand);
    }

    void addStand(const Value& value, const Stand& stand)
    {
        if (value.isNull())
            m_stands[value].push_back(stand);
        else
            m_labels.insert(value);
    }

    void inspectUntyped(const std::vector<Stand>& stands)
    {
        static const QRegularExpression label("^_N[1-9][0-9]*$");
        const auto known = std::ranges::find_if(stands, [](const Stand& stand) { return stand.written.has_value(); });
        const bool mayBeNil = stands.size() == 1 && stands.front().isNillable;
        m_result.hasOpenNil = m_result.hasOpenNil || mayBeNil;
        if (known == stands.end() || (mayBeNil && known->written == Value()))
            return;
        if (!label.match(QString::fromStdString(known->written->text)).hasMatch())
            m_result.fault = "a null is not written as a label";
        else if (!m_labels.insert(*known->written).second)
            m_result.fault = "a null has the label of another, or reads like a constant";
    }

    void inspectTyped(const Value& null, const std::vector<Stand>& stands)
    {
        const bool isNil = stands.front().written == Value();
        const bool mayBeNil = stands.size() == 1 && stands.front().isNillable;
        if (isNil && !mayBeNil)
            m_result.fault = "a null that stands elsewhere too is nil";
        if (isFromNew(null) && !isNil)
            inspectFresh(stands);
        if (isFromNew(null) ||
            std::ranges::any_of(stands, [](const Stand& stand) { return stand.identifies && stand.forbidsLabel(); }))
            return;
        if (mayBeNil) {
            m_result.fault = isNil ? m_result.fault : "a lone null of a nillable element is not nil";
            return;
        }
        // The contract speaks of a key whose own type forbids a label, and that tells its node from others.
        const bool mayBeFresh =
            std::ranges::any_of(stands, [](const Stand& stand) { return stand.identifies || stand.mayIdentify; });
        for (const Stand& stand : stands)
            m_result.placeholders.add(stand.path, stand.forbidsLabel() && !mayBeFresh);
    }

    /// Nulls of `new` at one path must differ, if their types have enough values.
    void inspectFresh(const std::vector<Stand>& stands)
    {
        std::set<std::pair<std::string, Value>> own;
        for (const Stand& stand : stands) {
            if (stand.type == Type::Boolean || stand.type == Type::Enumeration)
                return;
            if (stand.written)
                own.emplace(stand.path, canonical(domainOf(stand.type, true), *stand.written));
        }
        m_fresh.merge(own);
        if (!own.empty())
            m_result.fault = "two nulls of new have one value";
    }

    const Originals& m_originals;
    const Grammar& m_grammar;
    std::map<Value, std::vector<Stand>> m_stands;
    std::set<Value> m_labels; ///< And the constants, which no label may spell.
    std::set<std::pair<std::string, Value>> m_fresh;
    WrittenNulls m_result;
};

} // namespace

WrittenNulls nullsIn(const Node& solution, const Originals& originals, const Grammar& grammar)
{
    return NullInspector(originals, grammar).inspect(solution);
}

} // namespace espalier::oracle
