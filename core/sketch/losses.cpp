#include "sketch/losses.h"

#include "base/text_tools.h"
#include "xml/reader.h"

#include <algorithm>

namespace espalier::sketch {
namespace {

enum class Loss {
    Declaration,
    Content,
    Values,
    Default,
    Nillable,
    Blocked,
    DerivedType,
    Key,
    Wildcard,
    Description,
    Final,
    Substitution,
    Group,
    Notation,
    AppInfo,
};

using Losses = std::map<Loss, std::set<std::string>>;

Text sentenceFor(Loss loss, const std::string& names)
{
    switch (loss) {
    case Loss::Declaration: return text("these are no longer declared: %1", names);
    case Loss::Content: return text("the order or the number of children is less strict in %1", names);
    case Loss::Values: return text("the type of the value is less strict in %1", names);
    case Loss::Default: return text("the default or fixed value is gone from %1", names);
    case Loss::Nillable: return text("nillable or abstract is gone from %1", names);
    case Loss::Blocked: return text("block is gone from %1", names);
    case Loss::DerivedType: return text("xsi:type can no longer name %1", names);
    case Loss::Key: return text("these keys and dependencies are gone: %1", names);
    case Loss::Wildcard: return text("a wildcard checks less in %1", names);
    case Loss::Description: return text("the description is gone from %1", names);
    case Loss::Final: return text("final is gone from %1", names);
    case Loss::Substitution: return text("these substitution groups are written out as choices: %1", names);
    case Loss::Group: return text("these named groups are written out where they are used: %1", names);
    case Loss::Notation: return text("these notations are gone: %1", names);
    case Loss::AppInfo: break;
    }
    return text("xs:appinfo is gone from %1", names);
}

bool takeTheSameValues(const schema::SimpleType& a, const schema::SimpleType& b)
{
    const auto facetsOf = [](const schema::SimpleType& type) {
        return std::tuple(type.builtin, type.role, type.enumeration, type.patterns.size(), type.minLength,
                          type.maxLength, type.lower, type.upper, type.totalDigits, type.fractionDigits,
                          type.item != nullptr);
    };
    const auto isAlike = [](const auto& x, const auto& y) { return takeTheSameValues(*x, *y); };
    if (!a.check && !b.check)
        return true;
    return facetsOf(a) == facetsOf(b) && (!a.item || isAlike(a.item, b.item)) &&
           std::ranges::equal(a.members, b.members, isAlike);
}

/// Walks both schemas in step, and takes each pair of types once.
class ModelComparer {
public:
    ModelComparer(const schema::Schema& original, const schema::Schema& copy, Losses& losses)
        : m_original(original), m_copy(copy), m_losses(losses)
    {
    }

    void compare()
    {
        for (const auto& [name, element] : m_original.globalElements) {
            if (const auto other = m_copy.globalElements.find(name); other != m_copy.globalElements.end())
                compare(m_original.elements[element], m_copy.elements[other->second]);
            else
                lose(Loss::Declaration, name.local);
        }
        while (!m_open.empty()) {
            const Pair pair = std::move(m_open.back());
            m_open.pop_back();
            compare(m_original.types[pair.original], m_copy.types[pair.copy], pair.name);
        }
    }

private:
    struct Pair {
        schema::TypeId original = 0;
        schema::TypeId copy = 0;
        std::string name;
    };

    void lose(Loss loss, const std::string& name) { m_losses[loss].insert(name); }
    void loseIf(bool isLost, Loss loss, const std::string& name)
    {
        if (isLost)
            lose(loss, name);
    }

    void visit(Pair pair)
    {
        if (m_seen.emplace(pair.original, pair.copy).second)
            m_open.push_back(std::move(pair));
    }

    void compare(const schema::Element& original, const schema::Element& copy)
    {
        const std::string& name = original.name.local;
        loseIf(original.nillable != copy.nillable || original.isAbstract != copy.isAbstract, Loss::Nillable, name);
        loseIf(original.defaultValue != copy.defaultValue || original.fixed != copy.fixed, Loss::Default, name);
        loseIf(original.blocked != copy.blocked, Loss::Blocked, name);
        loseIf(original.variants.size() != copy.variants.size(), Loss::Values, name);
        loseIf(!original.documentation.empty() && copy.documentation.empty(), Loss::Description, name);
        for (const schema::IdentityConstraint& key : original.constraints)
            loseIf(copy.constraints.size() < original.constraints.size(), Loss::Key, key.name.local);
        for (const schema::ValueDependency& dependency : original.dependencies)
            loseIf(copy.dependencies.size() < original.dependencies.size(), Loss::Key, dependency.function);
        visit({original.type, copy.type, name});
    }

    void compare(const schema::Type& original, const schema::Type& copy, const std::string& name)
    {
        loseIf(original.blocked != copy.blocked, Loss::Blocked, name);
        loseIf(original.isAbstract != copy.isAbstract, Loss::Nillable, name);
        loseIf(!takeTheSameValues(*original.value, *copy.value), Loss::Values, name);
        loseIf(original.otherAttributes && original.otherAttributes != copy.otherAttributes, Loss::Wildcard, name);
        for (const schema::Attribute& attribute : original.attributes)
            compare(attribute, copy.findAttribute(attribute.name));
        compare(original.model, copy.model, name);
        // Every type is derived from that of anything, and the built-in ones are the same in all schemas.
        if (original.name.uri == xml::xsdNamespace)
            return;
        for (const schema::TypeId derived : original.derived) {
            const std::string& wanted = m_original.types[derived].name.local;
            const auto other = std::ranges::find(copy.derived, wanted,
                                                 [this](schema::TypeId each) { return m_copy.types[each].name.local; });
            if (other != copy.derived.end())
                visit({derived, *other, wanted});
            else
                loseIf(!wanted.empty(), Loss::DerivedType, wanted);
        }
    }

    void compare(const schema::Attribute& original, const schema::Attribute* copy)
    {
        const std::string name = '@' + original.name.local;
        if (!copy) {
            lose(Loss::Declaration, name);
            return;
        }
        loseIf(!takeTheSameValues(*original.type, *copy->type), Loss::Values, name);
        loseIf(original.defaultValue != copy->defaultValue || original.fixed != copy->fixed, Loss::Default, name);
        loseIf(!original.documentation.empty() && copy->documentation.empty(), Loss::Description, name);
    }

    void compare(const schema::ContentModel& original, const schema::ContentModel& copy, const std::string& name)
    {
        const std::vector<schema::Occurs> before = original.occurrences();
        const std::vector<schema::Occurs> after = copy.occurrences();
        for (schema::SlotId id = 0; id < original.slots.size(); ++id) {
            const schema::Slot& slot = original.slots[id];
            const auto other = std::ranges::find_if(copy.slots, [&](const schema::Slot& each) {
                return each.wildcard == slot.wildcard && (slot.wildcard || each.name == slot.name);
            });
            if (other == copy.slots.end()) {
                lose(slot.wildcard ? Loss::Wildcard : Loss::Declaration, slot.wildcard ? name : slot.name.local);
                continue;
            }
            loseIf(before[id] != after[static_cast<std::size_t>(other - copy.slots.begin())], Loss::Content, name);
            if (!slot.wildcard)
                compare(m_original.elements[slot.element], m_copy.elements[other->element]);
        }
    }

    const schema::Schema& m_original;
    const schema::Schema& m_copy;
    Losses& m_losses;
    std::set<std::pair<schema::TypeId, schema::TypeId>> m_seen;
    std::vector<Pair> m_open;
};

/// Finds what an XSD file says beyond the documents that it allows, which reading it does not keep.
class UnreadFinder : public xml::Handler {
public:
    UnreadFinder(std::string file, Losses& losses) : m_names{std::move(file)}, m_losses(losses) {}

    void startElement(const xml::StartTag& tag) override
    {
        const auto attribute = [&](std::string_view name) {
            const auto found =
                std::ranges::find(tag.attributes, name, [](const auto& each) { return each.name.local; });
            return found == tag.attributes.end() ? std::string() : std::string(found->value);
        };
        const bool isOfXsd = tag.name.uri == xml::xsdNamespace;
        const std::string name = isOfXsd ? attribute("name") : "";
        const std::string_view kind = isOfXsd ? tag.name.local : "";
        m_names.push_back(name.empty() ? m_names.back() : name);
        if (m_appInfoDepth && m_names.size() == *m_appInfoDepth + 1 && tag.name.local != "valdep")
            m_losses[Loss::AppInfo].insert(m_names.back());
        if (!isOfXsd || m_appInfoDepth)
            return;
        if (kind == "appinfo")
            m_appInfoDepth = m_names.size();
        if (!attribute("final").empty() || !attribute("finalDefault").empty())
            m_losses[Loss::Final].insert(m_names.back());
        if (const std::string head = attribute("substitutionGroup"); !head.empty())
            m_losses[Loss::Substitution].emplace(xml::localPartOf(head));
        if (!name.empty() && (kind == "group" || kind == "attributeGroup" || kind == "notation"))
            m_losses[kind == "notation" ? Loss::Notation : Loss::Group].insert(name);
    }

    void characters(std::string_view text) override
    {
        if (m_appInfoDepth == m_names.size() && !isBlank(text))
            m_losses[Loss::AppInfo].insert(m_names.back());
    }

    void endElement() override
    {
        if (m_appInfoDepth == m_names.size())
            m_appInfoDepth.reset();
        m_names.pop_back();
    }

private:
    std::vector<std::string> m_names; ///< For each open element, that of the nearest declaration.
    std::optional<std::size_t> m_appInfoDepth;
    Losses& m_losses;
};

} // namespace

std::vector<Text> lossesOf(const schema::Schema& original, const schema::Schema& copy, bool readExternalEntities)
{
    Losses losses;
    ModelComparer(original, copy, losses).compare();
    for (const auto& [name, type] : original.namedTypes) {
        if (name.uri != xml::xsdNamespace && !copy.namedTypes.contains(name) &&
            !losses[Loss::DerivedType].contains(name.local))
            losses[Loss::Declaration].insert(name.local);
    }
    for (const std::string& entity : original.unparsedEntities) {
        if (!copy.unparsedEntities.contains(entity))
            losses[Loss::Declaration].insert(entity);
    }
    for (const std::filesystem::path& file : original.files) {
        UnreadFinder finder(file.filename().string(), losses);
        if (original.usesNamespaces && !original.isInferred)
            xml::read(
                file, finder,
                {.readExternalEntities = readExternalEntities, .declares = [](const xml::NameView&) { return true; }});
    }
    std::vector<Text> sentences;
    for (const auto& [loss, names] : losses) {
        if (!names.empty())
            sentences.push_back(sentenceFor(loss, listed({names.begin(), names.end()})));
    }
    return sentences;
}

} // namespace espalier::sketch
