#include "schema/validator.h"

#include "schema/dependency_checker.h"
#include <algorithm>

namespace espalier::schema {
namespace {

xml::Name owned(const xml::NameView& name)
{
    return {std::string(name.uri), std::string(name.local)};
}

bool isSame(const xml::Name& declared, const xml::NameView& found)
{
    return declared.local == found.local && declared.uri == found.uri;
}

/// The prefixes in a default are those of the schema, and not those of the document.
const xml::NamespaceScope& prefixesOfDefault(const auto& declaration, const xml::NamespaceScope& otherwise)
{
    return declaration.prefixes ? *declaration.prefixes : otherwise;
}

bool namesType(const xml::StartTag& tag)
{
    return std::ranges::any_of(tag.attributes, [](const xml::Attribute& attribute) {
        return attribute.name.local == "type" && attribute.name.uri == xml::xsiNamespace;
    });
}

/// One of those that any element may have.
bool isInstanceAttribute(const xml::NameView& name)
{
    return name.uri == xml::xsiNamespace &&
           (name.local == "type" || name.local == "nil" || name.local == "schemaLocation" ||
            name.local == "noNamespaceSchemaLocation");
}

bool isId(const Attribute& attribute)
{
    return attribute.type->role == SimpleType::Role::Id && !attribute.type->item;
}

std::string namesOf(const std::vector<const Slot*>& slots)
{
    std::vector<std::string> names;
    names.reserve(slots.size());
    for (const Slot* slot : slots)
        names.push_back(slot->wildcard ? "*" : slot->name.local);
    return listed(names);
}

Text wrongNamespace(const xml::NameView& found, const xml::Name& declared)
{
    return text("%1 is in the namespace %2, but the schema has it in %3", found.local, inQuotes(found.uri),
                inQuotes(declared.uri));
}

Text aliasOffer(const xml::NameView& found, const xml::Name& declared)
{
    return text("mend the xmlns declaration, or if the two mean the same, give the project the line: namespace alias "
                "\"%1\" as \"%2\"",
                found.uri, declared.uri);
}

} // namespace

Validator::Validator(const DocumentType& documentType, ValidHandler& next, Violations& violations)
    : m_shapes(documentType.shapes), m_schema(documentType.schema()), m_root(documentType.root), m_next(next),
      m_passesLeaves(next.takesLeaves()), m_violations(violations), m_matchers(m_shapes->borrowMatchers()),
      m_profiles(m_schema.elements.size()), m_ids(violations), m_keys(violations, m_namespaces)
{
}

void Validator::violation(Text what, Text remedy)
{
    m_violations.report(m_locator->where(), std::move(what), std::move(remedy));
}

void Validator::startDocument(const xml::Locator& locator)
{
    m_locator = &locator;
    m_next.startDocument(locator);
}

void Validator::doctype(std::string_view text)
{
    m_hasDoctype = true;
    m_next.doctype(text);
}

const xml::NameView& Validator::spelledForDtd(const xml::NameView& name)
{
    auto& [spelling, view] = *m_spellings.try_emplace(xml::qualifiedName(name.prefix, name.local)).first;
    return view = {.local = spelling, .number = name.number};
}

Validator::Profile Validator::profileOf(const Element& element, const Type& type)
{
    const auto isNeeded = [](const Attribute& each) { return each.required || each.defaultValue; };
    Profile profile{.element = &element,
                    .type = &type,
                    .matcher = &m_matchers->of(static_cast<TypeId>(&type - m_schema.types.data()), type.model),
                    .gap = (type.gap ? type.gap : element.gap).get(),
                    .content = type.content,
                    .defaultValue = element.defaultValue ? &*element.defaultValue : nullptr,
                    .isAbstract = element.isAbstract,
                    .hasConstraints = !element.constraints.empty(),
                    .needsAttributes = std::ranges::any_of(type.attributes, isNeeded),
                    .checksValue = element.fixed || (type.content == Content::Text &&
                                                     (type.value->check || refersToDocument(*type.value))),
                    .takesChildren = !element.fixed};
    profile.isPlainLeaf = type.content == Content::Text && !refersToDocument(*type.value) && !element.fixed &&
                          !element.isAbstract && !type.isAbstract && !profile.gap && !profile.hasConstraints &&
                          !profile.needsAttributes;
    return profile;
}

inline const Validator::Profile& Validator::profileOf(ElementId element)
{
    const Profile*& profile = m_profiles[element];
    if (!profile)
        profile = &m_madeProfiles.emplace_back(profileOf(m_schema.elements[element], m_schema.typeOf(element)));
    return *profile;
}

inline Validator::Open& Validator::enter(const Profile& profile)
{
    if (m_innermost == &m_open.back())
        m_innermost = &m_open.emplace_back();
    else
        ++m_innermost;
    Open& open = innermost();
    static_cast<Profile&>(open) = profile;
    profile.matcher->reset(open.progress);
    open.isNil = open.isUnchecked = open.isUndeclared = open.needsType = open.hasBindings = false;
    return open;
}

/// For the root, a misfit, and all that has to do with a wildcard.
std::optional<ElementId> Validator::enterUnusual(const Match* slot, const xml::StartTag& tag, const xml::NameView& name)
{
    if (!innermost().matcher) {
        const ElementId root = matchRoot(tag, name);
        enter(profileOf(root)).needsType = true;
        innermost().isUndeclared = root == Schema::anyElement;
        if (innermost().isAbstract)
            violation(text("%1 is abstract, so no document can hold it", name.local),
                      text("put a member of its substitution group in its place"));
        return root;
    }
    if (!slot)
        slot = rejectChild(name);
    const std::optional<ElementId> declared = slot ? declarationFor(*slot, tag, name) : std::nullopt;
    if (!declared)
        return std::nullopt;
    const bool isUndeclared = slot->wildcard || innermost().isUndeclared;
    const bool isUnchecked =
        slot->wildcard && (innermost().isUnchecked || slot->wildcard->validation == Wildcard::Validation::Skip);
    Open& open = enter(profileOf(*declared));
    open.isUnchecked = isUnchecked;
    open.isUndeclared = isUndeclared;
    open.needsType = slot->wildcard && slot->wildcard->validation == Wildcard::Validation::Strict;
    return isUndeclared ? Schema::anyElement : slot->element;
}

void Validator::startElement(const xml::StartTag& tag)
{
    if (m_skippedDepth > 0) {
        ++m_skippedDepth;
        return;
    }
    if (!m_spellings.empty())
        m_spellings.clear();
    const xml::NameView& name = spelled(tag.name);
    Open& parent = innermost();
    const Match* slot = parent.takesChildren ? parent.matcher->advance(parent.progress, name) : nullptr;
    ElementId declared = slot ? slot->element : Schema::anyElement;
    if (slot && !slot->wildcard && !parent.isUndeclared && !profileOf(slot->declaration).isAbstract) {
        enter(*m_profiles[slot->declaration]);
    } else if (const std::optional<ElementId> unusual = enterUnusual(slot, tag, name)) {
        declared = *unusual;
    } else {
        m_skippedDepth = 1;
        return;
    }

    Open& open = innermost();
    if (!tag.bindings.empty()) {
        open.hasBindings = true;
        m_namespaces.enter(tag.bindings);
    }
    if (m_schema.usesNamespaces && !open.isUnchecked)
        applyInstanceAttributes(tag, open);
    if (open.gap)
        m_violations.reportGap(*open.gap, name.local, *m_locator);
    m_text.clear();
    m_attributes.clear();
    if (open.needsAttributes || !tag.attributes.empty())
        checkAttributes(tag, open);

    const ValidElement element{name, declared, open.isNil, m_attributes, tag.bindings, open.defaultValue};
    if (open.hasConstraints || (m_keys.isInScope() && !open.isUnchecked))
        m_keys.startElement(*open.element, *open.type, element, *m_locator);
    m_next.startElement(element);
}

/// It leaves whatever is wrong or unusual to the three events, which have the words for it.
bool Validator::takeLeaf(const xml::NameView& name, std::string_view text)
{
    Open& parent = innermost();
    if (!m_passesLeaves || m_skippedDepth > 0 || !parent.takesChildren || parent.isUndeclared || m_keys.isInScope() ||
        !isSpelledAlike(name))
        return false;
    const Match* slot = parent.matcher->advanceAsBefore(parent.progress, name.number, [&](const Match& match) {
        const Profile* profile = match.wildcard ? nullptr : m_profiles[match.declaration];
        return profile && profile->isPlainLeaf && (!profile->checksValue || profile->type->value->accepts(text));
    });
    if (slot)
        m_next.leaf({name, slot->element}, text);
    return slot != nullptr;
}

ElementId Validator::matchRoot(const xml::StartTag& tag, const xml::NameView& name)
{
    const auto global = m_schema.globalElements.find(owned(name));
    if (global != m_schema.globalElements.end() && (m_root == Schema::anyElement || m_root == global->second))
        return global->second;
    if (m_root == Schema::anyElement && m_schema.usesNamespaces && namesType(tag))
        return Schema::anyElement;
    const xml::Name& wanted = m_schema.elements[m_root].name;
    Text what = text("the root element is %1, but %2 starts with %3", name.local, m_schema.title(), wanted.local);
    if (m_root == Schema::anyElement)
        what = text("%1 does not declare the root element %2", m_schema.title(), name.local);
    else if (wanted.local == name.local)
        throw Failure(error("wrong-root", m_locator->where(), wrongNamespace(name, wanted), aliasOffer(name, wanted)));
    throw Failure(
        error("wrong-root", m_locator->where(), what, text("check that the document and the schema belong together")));
}

/// Returns the slot that a lenient reading goes on with, if there is one.
const ChildMatcher::Match* Validator::rejectChild(const xml::NameView& name)
{
    Open& parent = innermost();
    if (parent.isNil) {
        violation(text("%1 is nil, so it cannot hold %2", parent.element->name.local, name.local),
                  text("remove the content or the xsi:nil"));
        return nullptr;
    }
    if (!parent.takesChildren) {
        violation(text("the schema fixes %1 as %2, so it cannot hold %3", parent.element->name.local,
                       inQuotes(*parent.defaultValue), name.local),
                  text("remove it, or skip what does not fit with --lenient"));
        return nullptr;
    }
    const std::vector<const Slot*> expected = parent.matcher->expected(parent.progress);
    const auto namesake = std::ranges::find(expected, name.local, [](const Slot* slot) { return slot->name.local; });
    if (namesake != expected.end()) {
        violation(wrongNamespace(name, (*namesake)->name), aliasOffer(name, (*namesake)->name));
    } else if (expected.empty()) {
        violation(text("%1 is not allowed here: %2 takes no further element", name.local, parent.element->name.local),
                  text("remove it, or skip what does not fit with --lenient"));
    } else {
        violation(
            text("%1 is not allowed here: %2 expects %3", name.local, parent.element->name.local, namesOf(expected)),
            text("mend the document, or skip what does not fit with --lenient"));
    }
    return parent.matcher->advanceOverGap(parent.progress, name);
}

std::optional<ElementId> Validator::declarationFor(const Match& slot, const xml::StartTag& tag,
                                                   const xml::NameView& name)
{
    ElementId element = slot.declaration;
    bool lacksDeclaration = false;
    if (slot.wildcard && slot.wildcard->validation != Wildcard::Validation::Skip && !innermost().isUnchecked) {
        const auto global = m_schema.globalElements.find(owned(name));
        if (global != m_schema.globalElements.end())
            element = global->second;
        else if (!isInGap(name))
            lacksDeclaration = slot.wildcard->validation == Wildcard::Validation::Strict && !namesType(tag);
    }
    if (!lacksDeclaration && !m_schema.elements[element].isAbstract)
        return element;
    violation(text("%1 has no usable declaration of %2", m_schema.title(), name.local),
              text("declare it, or skip what does not fit with --lenient"));
    return std::nullopt;
}

/// For a name that a wildcard admits and that has no declaration: whether that may be among the missing ones.
bool Validator::isInGap(const xml::NameView& name)
{
    const auto gap = m_schema.gaps.find(name.uri);
    if (gap == m_schema.gaps.end() || !gap->second)
        return false;
    m_violations.reportGap(*gap->second, name.local, *m_locator);
    return true;
}

void Validator::applyInstanceAttributes(const xml::StartTag& tag, Open& open)
{
    for (const xml::Attribute& attribute : tag.attributes) {
        if (attribute.name.uri != xml::xsiNamespace)
            continue;
        if (attribute.name.local == "nil")
            applyNil(trimmed(attribute.value), tag.name.local, open);
        else if (attribute.name.local == "type")
            applyType(trimmed(attribute.value), tag.name.local, open);
    }
    if (open.isNil) {
        open.content = Content::Empty;
        open.checksValue = open.takesChildren = false;
    }
    if (open.type->isAbstract) {
        violation(text("%1 has the abstract type %2", tag.name.local, open.type->name.local),
                  text("name a type that is derived from it with xsi:type"));
    }
}

void Validator::applyNil(std::string_view value, std::string_view owner, Open& open)
{
    const bool isTrue = value == "true" || value == "1";
    if (!open.element->nillable) {
        violation(text("%1 is not nillable", owner), text("remove the xsi:nil"));
    } else if (!isTrue && value != "false" && value != "0") {
        violation(text("the value %1 of %2 is not a valid %3", inQuotes(value), "xsi:nil", "boolean"),
                  text("mend it, or skip what does not fit with --lenient"));
    } else if (isTrue && open.element->fixed) {
        violation(text("the schema fixes %1 as %2, so it cannot be nil", owner, inQuotes(*open.defaultValue)),
                  text("remove the xsi:nil"));
    } else {
        open.isNil = isTrue;
    }
}

void Validator::applyType(std::string_view value, std::string_view owner, Open& open)
{
    const Element& element = *open.element;
    const xml::Name name = m_namespaces.expand(value).value_or(xml::Name());
    const auto named = m_schema.namedTypes.find(name);
    const bool isKnown = named != m_schema.namedTypes.end();
    if (isKnown && m_schema.allowsType(element, named->second)) {
        static_cast<Profile&>(open) = profileOf(element, m_schema.types[named->second]);
        open.matcher->reset(open.progress);
        return;
    }
    const bool mayBeMissing = element.type == Schema::anyType &&
                              (element.gap || (!isKnown && (m_schema.isInferred || m_schema.gaps.contains(name.uri) ||
                                                            (element.name.local.empty() && !open.needsType))));
    if (mayBeMissing || std::ranges::count(element.typeAliases, name) > 0)
        return;
    if (isKnown && m_schema.derivesFrom(named->second, element.type))
        violation(text("the schema blocks the type %1 for %2", inQuotes(value), owner), text("name another type"));
    else
        violation(text("%1 is not a type that %2 can have", inQuotes(value), owner),
                  text("mend the xsi:type or its prefix"));
}

bool Validator::checkValue(const SimpleType& type, const auto& declaration, std::string_view value, bool isDefault)
{
    const std::string& owner = declaration.name.local;
    if (!type.accepts(value, &m_namespaces)) {
        violation(text("the value %1 of %2 is not a valid %3", inQuotes(value), owner, type.description()),
                  text("mend it, or skip what does not fit with --lenient"));
        return false;
    }
    if (declaration.fixed && !isDefault &&
        identityOf(type, value, m_namespaces) !=
            identityOf(type, *declaration.defaultValue, prefixesOfDefault(declaration, m_namespaces))) {
        violation(text("%1 is %2, but the schema fixes it as %3", owner, inQuotes(value),
                       inQuotes(*declaration.defaultValue)),
                  text("mend it, or skip what does not fit with --lenient"));
        return false;
    }
    if (type.role != SimpleType::Role::Plain)
        return m_ids.note(type, value, *m_locator);
    return isDefault || !refersToDocument(type) ||
           std::ranges::all_of(atomsOf(type, value), [&](const Atom& atom) { return checkAtom(atom, owner); });
}

void Validator::checkAttributes(const xml::StartTag& tag, const Open& open)
{
    for (const xml::Attribute& attribute : tag.attributes)
        checkAttribute(attribute, open);
    const bool hasAllDeclared = m_attributes.size() == open.type->attributes.size() && !open.type->otherAttributes &&
                                std::ranges::all_of(m_attributes, std::identity(), &ValidAttribute::declaration);
    if (hasAllDeclared)
        return;
    for (const Attribute& declared : open.type->attributes) {
        if ((!declared.required && !declared.defaultValue) || xml::isNamespaceDeclaration(declared.name.local) ||
            std::ranges::find(m_attributes, &declared, &ValidAttribute::declaration) != m_attributes.end())
            continue;
        if (declared.required) {
            const auto isRejected = [&](const xml::Attribute& given) {
                return isSame(declared.name, spelled(given.name));
            };
            if (std::ranges::none_of(tag.attributes, isRejected)) {
                violation(text("%1 lacks the required attribute %2", tag.name.local, declared.name.local),
                          text("add it, or go on without it with --lenient"));
            }
        } else {
            m_attributes.push_back(
                {{{}, declared.name.local, declared.name.uri}, *declared.defaultValue, &declared, true});
            m_ids.note(*declared.type, *declared.defaultValue, *m_locator);
        }
    }
}

void Validator::checkAttribute(const xml::Attribute& attribute, const Open& open)
{
    const xml::NameView& name = spelled(attribute.name);
    const auto own =
        std::ranges::find_if(open.type->attributes, [&](const Attribute& each) { return isSame(each.name, name); });
    const Attribute* declared = own == open.type->attributes.end() ? nullptr : &*own;
    if (!declared && !isInstanceAttribute(attribute.name)) {
        const std::optional<Wildcard>& others = open.type->otherAttributes;
        bool isAllowed = others && others->allows(name.uri);
        if (isAllowed && others->validation != Wildcard::Validation::Skip && !open.isUnchecked) {
            const auto global = m_schema.globalAttributes.find(owned(name));
            declared = global == m_schema.globalAttributes.end() ? nullptr : &global->second;
            isAllowed = declared ? admitsAnotherId(*declared, open)
                                 : isInGap(name) || others->validation == Wildcard::Validation::Lax;
        }
        if (!isAllowed) {
            violation(text("%1 may not have the attribute %2", open.element->name.local, name.local),
                      text("remove it, or skip what does not fit with --lenient"));
            return;
        }
    }
    if (declared && declared->gap)
        m_violations.reportGap(*declared->gap, name.local, *m_locator);
    if (!declared || checkValue(*declared->type, *declared, attribute.value, false))
        m_attributes.push_back({name, attribute.value, declared, attribute.isDefault});
}

/// A wildcard lets no ID in where the element can have one already.
bool Validator::admitsAnotherId(const Attribute& global, const Open& open)
{
    const auto isGivenId = [](const ValidAttribute& each) { return each.declaration && isId(*each.declaration); };
    return !isId(global) ||
           (std::ranges::none_of(open.type->attributes, isId) && std::ranges::none_of(m_attributes, isGivenId));
}

bool Validator::checkAtom(const Atom& atom, std::string_view owner)
{
    if (const std::string_view prefix = xml::prefixOf(atom.text); atom.isName() && !m_namespaces.uriOf(prefix)) {
        violation(text("the value %1 of %2 has the prefix %3, which is not bound", inQuotes(atom.text), owner, prefix),
                  text("declare it with xmlns:%1", prefix));
        return false;
    }
    // A DOCTYPE may declare further entities, which the events do not tell.
    if (atom.type->builtin == "ENTITY" && !m_hasDoctype && !m_schema.unparsedEntities.contains(atom.text)) {
        violation(text("the value %1 of %2 names no unparsed entity", inQuotes(atom.text), owner),
                  text("declare it in the DTD, as in <!ENTITY %1 SYSTEM \"file\" NDATA notation>", atom.text));
        return false;
    }
    return m_ids.note(*atom.type, atom.text, *m_locator);
}

void Validator::rejectText(std::string_view text)
{
    violation(
        espalier::text("%1 may not hold text, but has %2", innermost().element->name.local, inQuotes(trimmed(text))),
        espalier::text("remove it, or skip what does not fit with --lenient"));
}

void Validator::characters(std::string_view text)
{
    const Content content = innermost().content;
    if (content == Content::Text || content == Content::Mixed || m_skippedDepth > 0 || isBlank(text))
        acceptText(text);
    else
        rejectText(text);
}

inline void Validator::acceptText(std::string_view text)
{
    if (m_skippedDepth > 0)
        return;
    if (innermost().checksValue || (m_keys.isInScope() && innermost().content == Content::Text))
        m_text += text;
    if (m_next.wantsText())
        m_next.characters(text);
}

void Validator::whitespace(std::string_view text)
{
    acceptText(text);
}

bool Validator::finishElement(const Open& open)
{
    const Element& element = *open.element;
    if (!open.isNil && !open.progress.isComplete) {
        if (const std::vector<const Slot*> expected = open.matcher->expected(open.progress); expected.empty()) {
            violation(text("%1 can never be valid, as its content %2 has no finite instance", element.name.local,
                           open.type->model.description()),
                      text("mend the schema"));
        } else {
            violation(text("%1 ends too early: it expects %2", element.name.local, namesOf(expected)),
                      text("add what is missing, or go on without it with --lenient"));
        }
    }
    const bool isDefault = m_text.empty() && element.defaultValue;
    const std::string_view value = isDefault ? *element.defaultValue : m_text;
    const bool fits = !open.checksValue || checkValue(*open.type->value, element, value, isDefault);
    if (m_keys.isInScope() && !open.isUnchecked) {
        const bool hasValue = open.content == Content::Text && fits;
        const bool isComplex = open.type->content != Content::Text && !open.gap;
        m_keys.endElement({hasValue ? open.type->value.get() : nullptr, value,
                           isDefault ? element.prefixes.get() : nullptr, isComplex},
                          *m_locator);
    }
    if (open.hasBindings)
        m_namespaces.leave();
    return fits;
}

void Validator::endElement()
{
    if (m_skippedDepth > 0) {
        --m_skippedDepth;
        return;
    }
    const Open& open = innermost();
    const bool isPlain = !open.checksValue && !open.hasBindings && !m_keys.isInScope() && open.progress.isComplete;
    const bool fits = isPlain || finishElement(open);
    --m_innermost;
    m_next.endElement(fits);
}

void Validator::comment(std::string_view text)
{
    if (m_skippedDepth == 0)
        m_next.comment(text);
}

void Validator::instruction(std::string_view target, std::string_view data)
{
    if (m_skippedDepth == 0)
        m_next.instruction(target, data);
}

void Validator::endDocument()
{
    const std::string file = m_locator->where().file;
    m_ids.finish(file);
    m_violations.summarise(file);
    m_next.endDocument();
}

void readValidated(const std::filesystem::path& document, const DocumentType& documentType, ValidHandler& handler,
                   const ReadingOptions& options, const Monitor& monitor)
{
    const Schema& schema = documentType.schema();
    Violations violations(options.lenient, monitor);
    violations.tolerateAsInSource(schema);
    DependencyChecker dependencies(schema, handler, violations);
    Validator validator(documentType, DependencyChecker::isNeededFor(schema) ? dependencies : handler, violations);
    xml::ReadOptions reading = schema.readOptions(options.readExternalEntities);
    reading.largeFile = options.largeFile;
    reading.lenient = options.lenient;
    reading.given = options.given;
    xml::read(document, validator, reading, monitor);
}

} // namespace espalier::schema
