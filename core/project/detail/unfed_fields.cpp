#include "project/detail/unfed_fields.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <deque>

namespace espalier::detail {
namespace {

/// What all rules together give the elements at one path.
struct FedElement {
    std::string path;
    schema::ElementId element = schema::Schema::anyElement;
    std::map<std::string, FedElement*> children; ///< By local name. That of an attribute starts with @.
    bool hasValue = false;
    bool isOpen = false; ///< Whether it may get more than `children` says, or another type.
};

class UnfedFinder {
public:
    explicit UnfedFinder(const ir::Program& mapping) : m_type(*mapping.target), m_schema(m_type.schema())
    {
        for (const ir::Rule& rule : mapping.rules)
            addRule(rule.to);
    }

    std::vector<std::string> find()
    {
        if (m_fed.size() == 1)
            check({'/' + m_schema.elements[m_type.root].name.local, m_type.root});
        for (const FedElement& each : m_fed)
            check(each);
        return std::move(m_found);
    }

private:
    void addRule(const ir::EmitTree& tree)
    {
        std::vector<FedElement*> made(tree.nodes.size(), &m_fed.front());
        std::vector<FedElement*> parents = made;
        for (ir::NodeId id = 1; id < tree.nodes.size(); ++id) {
            const ir::Emit& emit = tree.nodes[id];
            FedElement& parent =
                *(parents[id] = emit.axis > ir::Axis::Descendant ? parents[emit.parent] : made[emit.parent]);
            if (emit.kind != ir::Emit::Kind::Node) {
                made[id] = &parent;
                parent.hasValue = parent.hasValue || emit.kind != ir::Emit::Kind::Copy;
                // Another copy's content has been checked at that one's path.
                parent.isOpen =
                    parent.isOpen || (emit.kind == ir::Emit::Kind::Copy && emit.content != id && !emit.isAttribute);
                continue;
            }
            const bool isPlaced = emit.axis != ir::Axis::Descendant && emit.name.local;
            parent.isOpen = parent.isOpen || !isPlaced || (emit.name.uri == xml::xsiNamespace && !emit.condition);
            FedElement*& own =
                parent.children[isPlaced ? (emit.isAttribute ? "@" : "") + *emit.name.local : tree.pathTo(id)];
            if (!own)
                own = &m_fed.emplace_back(FedElement{tree.pathTo(id), emit.isAttribute || emit.elements.size() != 1
                                                                          ? schema::Schema::anyElement
                                                                          : emit.elements.front()});
            own->hasValue = own->hasValue || emit.value.has_value();
            made[id] = own;
        }
    }

    void add(std::string path)
    {
        limits::targetPlaces.enforce(m_found.size(), {});
        m_found.push_back(std::move(path));
    }

    void check(const FedElement& fed)
    {
        if (fed.element == schema::Schema::anyElement || fed.isOpen || !m_above.insert(fed.element).second)
            return;
        const schema::Type& type = m_schema.typeOf(fed.element);
        if (type.content == schema::Content::Text && !fed.hasValue && !m_schema.elements[fed.element].defaultValue)
            add(fed.path);
        for (const schema::Attribute& attribute : type.attributes) {
            if (attribute.required && !attribute.fixed && !fed.children.contains('@' + attribute.name.local))
                add(fed.path + "/@" + attribute.name.local);
        }
        check(fed, type.model, type.model.root);
        m_above.erase(fed.element);
    }

    void check(const FedElement& fed, const schema::ContentModel& model, const schema::Particle& particle)
    {
        using Kind = schema::Particle::Kind;
        const bool isUsed = uses(fed, model, particle);
        if (!isUsed && isNullable(particle))
            return;
        if (particle.kind == Kind::Slot) {
            const schema::Slot& slot = model.slots[particle.slot];
            if (!isUsed && slot.wildcard)
                add(fed.path + "/*");
            else if (!isUsed)
                check({fed.path + '/' + slot.name.local, slot.element});
        } else if (particle.kind == Kind::Choice && !isUsed && particle.children.size() > 1) {
            std::vector<std::string> branches;
            for (const schema::Particle& branch : particle.children)
                branches.push_back(firstName(model, branch));
            add(fed.path + "/(" + joined(branches, " | ") + ')');
        } else {
            for (const schema::Particle& child : particle.children) {
                if (particle.kind != Kind::Choice || !isUsed || uses(fed, model, child))
                    check(fed, model, child);
            }
        }
    }

    static bool uses(const FedElement& fed, const schema::ContentModel& model, const schema::Particle& particle)
    {
        if (particle.kind != schema::Particle::Kind::Slot)
            return std::ranges::any_of(particle.children, [&](const auto& child) { return uses(fed, model, child); });
        const schema::Slot& slot = model.slots[particle.slot];
        if (!slot.wildcard)
            return fed.children.contains(slot.name.local);
        return std::ranges::any_of(fed.children, [&](const auto& child) {
            return !child.first.starts_with('@') && std::ranges::none_of(model.slots, [&](const schema::Slot& named) {
                return named.name.local == child.first;
            });
        });
    }

    static std::string firstName(const schema::ContentModel& model, const schema::Particle& particle)
    {
        if (particle.kind != schema::Particle::Kind::Slot)
            return particle.children.empty() ? "" : firstName(model, particle.children.front());
        return model.slots[particle.slot].wildcard ? "*" : model.slots[particle.slot].name.local;
    }

    const schema::DocumentType& m_type;
    const schema::Schema& m_schema;
    std::deque<FedElement> m_fed = std::deque<FedElement>(1); ///< The first is the document.
    std::set<schema::ElementId> m_above;                      ///< A schema may require an element within itself.
    std::vector<std::string> m_found;
};

} // namespace

std::vector<std::string> unfedFields(const ir::Program& mapping)
{
    return UnfedFinder(mapping).find();
}

} // namespace espalier::detail
