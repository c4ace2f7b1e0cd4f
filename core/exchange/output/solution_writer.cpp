#include "exchange/output/solution_writer.h"

#include "schema/atoms.h"
#include "schema/name_values.h"

namespace espalier::exchange {

using ItemKind = SolutionBlock::Item::Kind;

SolutionWriter::SolutionWriter(const TargetTree& tree, const Prefixes& prefixes, Sink& sink, SolutionObserver* observer,
                               const Monitor& monitor)
    : m_tree(tree), m_observer(observer), m_prefixes(prefixes), m_rootBindings(prefixes.bindings()), m_writer(sink),
      m_violations(false, monitor), m_validator(tree.documentType(), m_discard, m_violations)
{
    for (PlaceId place = 0; place < tree.size(); ++place) {
        m_names.push_back(prefixes.spell(tree[place].name, tree[place].kind == Place::Kind::Attribute));
        m_names.back().number = static_cast<xml::NameNumber>(place + 1);
        m_holdsNames.push_back(tree[place].value && tree[place].value->holdsNames());
    }
    if (std::ranges::count(m_holdsNames, true) > 0)
        m_declarer.emplace(m_rootBindings);
    m_givenTypes.resize(tree.size());
    m_validator.startDocument(*this);
}

const schema::SimpleType* SolutionWriter::givenTypeAt(PlaceId id) const
{
    const Place& place = m_tree[id];
    const schema::Type* type = m_givenTypes[id];
    const schema::Type* parent = id == TargetTree::root ? nullptr : m_givenTypes[place.parent];
    if (parent && place.kind == Place::Kind::Attribute) {
        const schema::Attribute* declared = parent->findAttribute(place.name);
        return declared ? declared->type.get() : nullptr;
    }
    if (const auto slot = parent && !type ? slotFor(*parent, place.name) : std::nullopt) {
        const schema::Type& declared = m_tree.schema().typeOf(parent->model.slots[*slot].element);
        type = declared.derived.empty() ? &declared : nullptr;
    }
    return type && type->content == schema::Content::Text ? type->value.get() : nullptr;
}

/// The validator checks each value once. Only when it objects is it worth finding out which one it was.
template <typename Step>
void SolutionWriter::validate(std::span<const Written> values, const Step& step)
{
    try {
        step();
    } catch (const Failure&) {
        for (const auto& [item, text] : values) {
            if (item->kind == ItemKind::TypeName || item->kind == ItemKind::Nil ||
                item->value == SolutionObserver::Value::None)
                continue;
            const Place& place = m_tree[item->place];
            const Site site{item->place, item->row, std::string(text)};
            const auto canonical = [&](std::string_view value) {
                return schema::canonicalOfMarked(*place.value, value);
            };
            const auto namesNoEntity = [this](const schema::Atom& atom) {
                return atom.type->builtin == "ENTITY" && !m_tree.schema().unparsedEntities.contains(atom.text);
            };
            const schema::SimpleType* given = givenTypeAt(item->place);
            const schema::SimpleType& type = given ? *given : *place.value;
            if (!schema::acceptsMarked(type, text) ||
                (item->value == SolutionObserver::Value::Constant &&
                 std::ranges::any_of(schema::atomsOf(type, text), namesNoEntity))) {
                Clash clash(Clash::Kind::WrongType, site);
                // A placeholder was made for the type of its place, and another one might do.
                clash.givenType = item->value == SolutionObserver::Value::Constant ? given : nullptr;
                throw Clash(std::move(clash));
            }
            if (m_holdsNames[item->place] && m_declarer->hasUnboundPrefix(text))
                throw Clash(Clash::Kind::UnboundPrefix, site);
            if (place.isFixed && canonical(text) != canonical(*place.defaultValue))
                throw Clash(Clash::Kind::WrongType, site);
        }
        throw;
    }
}

void SolutionWriter::write(const SolutionBlock& block)
{
    Written last;
    for (const SolutionBlock::Item& item : block.items) {
        const std::size_t start = last.item ? last.item->textEnd : 0;
        const Written written{&item, {block.texts.data() + start, item.textEnd - start}};
        if (item.kind == ItemKind::Start) {
            startElement(written);
        } else if (item.kind == ItemKind::Text) {
            m_validator.characters(written.text);
            m_writer.characters(written.text);
            if (m_observer)
                m_observer->piece(written.text);
        } else if (item.kind == ItemKind::End) {
            const bool isLeaf = last.item && last.item->kind == ItemKind::Start;
            validate({&last, isLeaf ? 1U : 0U}, [this] { m_validator.endElement(); });
            m_givenTypes[item.place] = nullptr;
            m_writer.endElement();
            if (m_declarer)
                m_declarer->endElement();
            if (m_observer)
                m_observer->end();
        } else {
            addAttribute(written);
        }
        last = written;
    }
}

void SolutionWriter::addAttribute(const Written& attribute)
{
    m_values.push_back(attribute);
    const ItemKind kind = attribute.item->kind;
    if (attribute.item->isGiven) {
        for (const schema::TypeId id : m_tree[attribute.item->place].types) {
            if (const schema::Type& type = m_tree.schema().types[id];
                type.name.local == xml::localPartOf(attribute.text))
                m_givenTypes[attribute.item->place] = &type;
        }
    }
    m_attributes.push_back({kind == ItemKind::Attribute
                                ? m_names[attribute.item->place]
                                : m_prefixes.spell(kind == ItemKind::Nil ? m_nilAttribute : m_typeAttribute, true),
                            attribute.text, false});
}

void SolutionWriter::startElement(Written element)
{
    const PlaceId place = element.item->place;
    if (const auto& location = m_prefixes.location(); location && place == TargetTree::root)
        m_attributes.push_back({m_prefixes.spell(location->first, true), location->second, false});
    m_tag.name = m_names[place];
    m_tag.attributes = m_attributes;
    m_tag.bindings = std::span(m_rootBindings).first(place == TargetTree::root ? m_rootBindings.size() : 0);
    if (m_declarer)
        declareNames(element);
    if (m_observer)
        observe(element);
    validate(m_values, [this] { m_validator.startElement(m_tag); });
    m_writer.startElement(m_tag);
    if (element.item->holdsOnlyElements)
        m_writer.indentChildren();
    if (!element.text.empty()) {
        m_validator.characters(element.text);
        m_writer.characters(element.text);
    }
    m_values.clear();
    m_attributes.clear();
}

void SolutionWriter::declareNames(Written& element)
{
    std::vector<std::string_view*> names;
    for (std::size_t i = 0; i < m_values.size(); ++i) {
        if (m_values[i].item->kind == ItemKind::Attribute && m_holdsNames[m_values[i].item->place])
            names.push_back(&m_attributes[i].value);
    }
    if (m_holdsNames[element.item->place])
        names.push_back(&element.text);
    m_declarer->startElement(m_tag, m_attributes, names);
}

void SolutionWriter::observe(const Written& element)
{
    const auto start = [&](const Written& node, const xml::NameView& name) {
        m_observer->start({node.item->place, element.item->row, &node != &element, name, node.item->value, node.text,
                           node.item->null, m_writer.size()});
    };
    start(element, m_tag.name);
    for (std::size_t i = 0; i < m_values.size(); ++i) {
        start({m_values[i].item, m_attributes[i].value}, m_attributes[i].name);
        m_observer->end();
    }
}

void SolutionWriter::finish()
{
    m_validator.endDocument();
    m_writer.endDocument();
}

} // namespace espalier::exchange
