#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"
#include "sketch/identity.h"
#include "sketch/sketch.h"

#include <algorithm>

// The edits of keys and references, and what keeps their paths right under the other edits.
namespace espalier::sketch {
namespace {

using schema::ElementId;
using schema::IdentityConstraint;
using Elements = std::set<ElementId>;
using Role = schema::SimpleType::Role;

/// Walks the paths of constraints over the declarations.
class Walker {
public:
    /// Is told each test, with an element that passes it or with the element whose attribute does.
    using Visit = std::function<void(schema::NameTest& test, ElementId element, bool isAttribute)>;

    explicit Walker(const schema::Schema& schema, Visit visit = {})
        : m_shapes(std::make_shared<const schema::Schema>(schema)), m_visit(std::move(visit))
    {
    }

    /// Where the paths end. For an attribute, that is its element.
    Elements follow(const Elements& start, schema::Paths& paths) const
    {
        Elements ends;
        for (schema::Path& path : paths.alternatives) {
            Elements at = start;
            for (std::size_t known = 0; path.anyDepth && known != at.size();) {
                known = at.size();
                at.merge(childrenOf(at));
            }
            for (schema::NameTest& test : path.elements)
                at = passing(childrenOf(at), test, false);
            ends.merge(path.attribute ? passing(at, *path.attribute, true) : at);
        }
        return ends;
    }

    /// Whether each of its paths leads somewhere.
    bool follow(ElementId scope, IdentityConstraint& constraint) const
    {
        return followAll(follow({scope}, constraint.selector), constraint.fields);
    }

    bool follow(ElementId scope, schema::ValueDependency& dependency) const
    {
        const bool hasTarget = !follow({scope}, dependency.target).empty();
        return followAll({scope}, dependency.sources) && hasTarget;
    }

private:
    bool followAll(const Elements& start, std::vector<schema::Paths>& list) const
    {
        return std::ranges::count_if(list, [&](schema::Paths& paths) { return follow(start, paths).empty(); }) == 0;
    }

    [[nodiscard]] Elements childrenOf(const Elements& parents) const
    {
        Elements children;
        for (const ElementId parent : parents) {
            for (const auto& [child, index] : m_shapes.of(parent).childIndex)
                children.insert(child);
        }
        return children;
    }

    Elements passing(Elements elements, schema::NameTest& test, bool isAttribute) const
    {
        const auto passes = [&](const xml::Name& name) { return test.matches(name.uri, name.local); };
        std::erase_if(elements, [&](ElementId element) {
            if (element == schema::Schema::anyElement)
                return false;
            return isAttribute ? std::ranges::none_of(m_shapes.of(element).attributes, passes, &schema::Attribute::name)
                               : !passes(m_shapes.schema().elements[element].name);
        });
        for (const ElementId element : m_visit ? elements : Elements())
            m_visit(test, element, isAttribute);
        return elements;
    }

    schema::Shapes m_shapes;
    Visit m_visit;
};

bool isReference(const IdentityConstraint& constraint)
{
    return constraint.kind == IdentityConstraint::Kind::Reference;
}

/// How often the part occurs in its holder, whatever groups it is in.
schema::Occurs totalOccurs(const schema::Schema& schema, const Part& part)
{
    if (!part.isElement())
        return part.occurs;
    const schema::ContentModel& model = schema.types[part.holder->type].model;
    const auto slot = std::ranges::find(model.slots, part.element, &schema::Slot::element);
    return model.occurrences()[static_cast<std::size_t>(slot - model.slots.begin())];
}

/// Calls `change` with the constraints of each element at or above the part.
void forEachScope(schema::Schema& schema, const Part& part, const auto& change)
{
    for (const Part* scope = &part; scope; scope = scope->holder.get()) {
        if (scope->isElement())
            change(*scope, schema.elements[scope->element].constraints);
    }
}

} // namespace

xml::Name Sketch::freeConstraintName(const std::string& wanted) const
{
    std::set<std::string> taken;
    for (const schema::Element& element : m_schema.elements) {
        for (const IdentityConstraint& constraint : element.constraints)
            taken.insert(constraint.name.local);
    }
    std::string name = wanted;
    for (int number = 2; taken.contains(name); ++number)
        name = wanted + std::to_string(number);
    return {m_schema.elements[m_root].name.uri, name};
}

void Sketch::setKey(const Part& field, bool isKey)
{
    m_result.focus = field.id;
    const Identity identity = identityOf(m_schema, field);
    if (isKey == identity.isKey())
        return;
    if (!isKey) {
        if (identity.role == Role::Id)
            setValue(field, schema::textType());
        forEachScope(m_schema, field, [&](const Part& scope, std::vector<IdentityConstraint>& constraints) {
            for (IdentityConstraint& key : constraints) {
                std::erase_if(key.fields, [&](const schema::Paths& each) {
                    return !isReference(key) && selects(key, each, scope, field);
                });
            }
            std::erase_if(constraints, [](const IdentityConstraint& key) { return key.fields.empty(); });
        });
        return;
    }

    if (!field.isAttribute() && (!field.isElement() || m_schema.types[field.type].content != schema::Content::Text))
        refuse(text("only a value can be a key"), text("choose an attribute, or an element with text"));
    if (isDtd()) {
        if (!field.isAttribute())
            needXsd(text("a DTD cannot make an element a key, only an attribute"));
        if (std::ranges::count(open(*field.holder).attributes, Role::Id,
                               [](const auto& each) { return each.type->role; }) > 0)
            needXsd(text("a DTD cannot give an element two keys, or a key of two fields"));
        setValue(field, schema::builtinType("ID"));
        m_result.hint = text("in a DTD a key is an ID: a name that is unique in the whole document");
        return;
    }

    const Part* record = &field;
    bool isRequired = true;
    for (; !record->isRoot() && totalOccurs(m_schema, *record).max == 1; record = record->holder.get())
        isRequired = isRequired && totalOccurs(m_schema, *record).min > 0;
    if (record->isRoot())
        refuse(text("a key tells repeated elements apart, and nothing above %1 repeats", field.spelling()),
               text("let an element repeat first"));
    IdentityConstraint* key = nullptr;
    forEachScope(m_schema, *record->holder, [&](const Part& scope, std::vector<IdentityConstraint>& constraints) {
        for (IdentityConstraint& each : constraints) {
            if (!isReference(each) && selects(each, pathBetween(*record, *record), scope, *record))
                key = &each;
        }
    });
    if (!key) {
        key = &m_schema.elements[record->holder->element].constraints.emplace_back(IdentityConstraint{
            .name = freeConstraintName(record->name.local + "Key"), .selector = pathBetween(*record->holder, *record)});
    }
    key->fields.push_back(pathBetween(*record, field));
    if (!isRequired)
        key->kind = IdentityConstraint::Kind::Unique; // xs:key would demand the field
}

void Sketch::setReference(const Part& field, const Part& key)
{
    if (!valueTypeOf(m_schema, field) || field.isRoot() || field.id == key.id)
        refuse(text("only a value can refer to a key"), text("choose an attribute, or an element with text"));
    removeReference(field);
    setKey(key, true);
    if (isDtd() || valueTypeOf(m_schema, key)->role == Role::Id) {
        if (!field.isAttribute())
            needXsd(text("a DTD cannot make an element a reference, only an attribute"));
        setValue(field, schema::builtinType("IDREF"));
        m_result.hint = text("%1 is now an IDREF, which may name any ID in the document", field.spelling());
        return;
    }

    // A reference sees only the keys that are declared at or below it, so both go to the root.
    const Part root = rootPart(m_schema, m_root);
    std::optional<IdentityConstraint> referred;
    forEachScope(m_schema, key, [&](const Part& scope, std::vector<IdentityConstraint>& constraints) {
        const auto found = std::ranges::find_if(constraints, [&](const IdentityConstraint& each) {
            return !isReference(each) && each.fields.size() == 1 && selects(each, each.fields.front(), scope, key);
        });
        if (referred || found == constraints.end())
            return;
        referred = *found;
        constraints.erase(found);
        const std::vector<schema::NameTest> above = pathBetween(root, scope).alternatives.front().elements;
        for (schema::Path& path : referred->selector.alternatives) {
            if (!path.anyDepth)
                path.elements.insert(path.elements.begin(), above.begin(), above.end());
        }
        if (!scope.isRoot())
            m_result.hint = text("%1 must now be unique in the whole document", key.spelling());
    });
    if (!referred)
        refuse(text("%1 is one of several fields of its key", key.spelling()), text("refer to a key of one field"));
    const Part& record = field.isAttribute() ? *field.holder : field;
    m_schema.elements[m_root].constraints.push_back(*referred);
    m_schema.elements[m_root].constraints.push_back({.kind = IdentityConstraint::Kind::Reference,
                                                     .name = freeConstraintName(field.name.local + "Reference"),
                                                     .selector = pathBetween(root, record),
                                                     .fields = {pathBetween(record, field)},
                                                     .referredKey = referred->name});
    // Values of different types are never equal.
    setValue(field, valueTypeOf(m_schema, key));
}

void Sketch::removeReference(const Part& field)
{
    m_result.focus = field.id;
    if (identityOf(m_schema, field).role == Role::IdRef)
        setValue(field, schema::textType());
    forEachScope(m_schema, field, [&](const Part& scope, std::vector<IdentityConstraint>& constraints) {
        std::erase_if(constraints, [&](const IdentityConstraint& each) {
            const auto isField = [&](const schema::Paths& paths) { return selects(each, paths, scope, field); };
            return isReference(each) && std::ranges::any_of(each.fields, isField);
        });
    });
}

void Sketch::renameInConstraints(const Part& part, std::string_view name)
{
    const Walker walker(m_schema, [&](schema::NameTest& test, ElementId element, bool isAttribute) {
        const bool isPart = isAttribute ? m_schema.elements[element].type == part.type : element == part.element;
        if (isPart && isAttribute == part.isAttribute() && test.local == part.name.local)
            test.local = name;
    });
    for (ElementId scope = 0; scope < m_schema.elements.size(); ++scope) {
        for (IdentityConstraint& constraint : m_schema.elements[scope].constraints)
            walker.follow(scope, constraint);
        for (schema::ValueDependency& dependency : m_schema.elements[scope].dependencies)
            walker.follow(scope, dependency);
    }
}

void Sketch::dropBrokenConstraints()
{
    const Walker walker(m_schema);
    const Elements used = reachableFrom(m_root);
    std::vector<std::string> dropped;
    std::map<xml::Name, std::size_t> fieldCounts;
    const auto dropIf = [&](auto& list, const auto& isBroken, const auto& nameOf) {
        for (auto each = list.begin(); each != list.end();) {
            const bool drops = isBroken(*each);
            if (drops)
                dropped.push_back(nameOf(*each));
            each = drops ? list.erase(each) : each + 1;
        }
    };
    const auto nameOfConstraint = [](const IdentityConstraint& constraint) { return constraint.name.local; };
    for (ElementId scope = 0; scope < m_schema.elements.size(); ++scope) {
        schema::Element& element = m_schema.elements[scope];
        const bool isGone = m_usedBefore.contains(scope) && !used.contains(scope);
        const auto leadsNowhere = [&](auto& constraint) { return isGone || !walker.follow(scope, constraint); };
        dropIf(element.constraints, leadsNowhere, nameOfConstraint);
        dropIf(element.dependencies, leadsNowhere, std::mem_fn(&schema::ValueDependency::function));
        for (const IdentityConstraint& constraint : element.constraints)
            fieldCounts[constraint.name] = constraint.fields.size();
    }
    const auto lacksKey = [&](const IdentityConstraint& each) {
        return isReference(each) && fieldCounts[each.referredKey] != each.fields.size();
    };
    for (schema::Element& element : m_schema.elements)
        dropIf(element.constraints, lacksKey, nameOfConstraint);
    if (!dropped.empty())
        m_result.hint = text("these constraints no longer fit, and were removed: %1", listed(dropped));
}

} // namespace espalier::sketch
