#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"
#include "sketch/sketch.h"

#include <algorithm>

// The edits that say what a part is called, and what it holds.
namespace espalier::sketch {

using schema::Content;

namespace {

/// In a recursion, the renamed element is also on the way to itself.
PartId idAfterRenaming(const Part& part, const Part& renamed, const std::string& name)
{
    const PartId above = part.isRoot() ? PartId() : idAfterRenaming(*part.holder, renamed, name);
    if (part.id == renamed.id || (part.isElement() && renamed.isElement() && part.element == renamed.element))
        return above + (part.isAttribute() ? "/@" : "/") + name;
    return above + part.id.substr(part.id.rfind('/'));
}

} // namespace

void Sketch::rename(const Part& part, std::string_view name)
{
    if (!part.isElement() && !part.isAttribute())
        refuse(text("only elements and attributes have names"));
    checkName(name);
    const xml::Name renamed{part.name.uri, std::string(name)};
    m_result.focus = idAfterRenaming(part, part, renamed.local);
    if (renamed == part.name)
        return;
    renameInConstraints(part, name);
    if (part.isAttribute()) {
        if (open(*part.holder).findAttribute(renamed))
            refuse(text("%1 already holds %2", part.holder->name.local, '@' + renamed.local));
        attributeAt(part).name = renamed;
        return;
    }
    const auto global = m_schema.globalElements.find(part.name);
    if (global != m_schema.globalElements.end() && global->second == part.element) {
        m_schema.globalElements.erase(global);
        if (!m_schema.globalElements.emplace(renamed, part.element).second) {
            refuse(text("the schema already declares an element %1", name),
                   text("choose another name, or drag that element here to use it in both places"));
        }
    }
    for (schema::Type& type : m_schema.types) {
        const auto slot = std::ranges::find(type.model.slots, part.element, &schema::Slot::element);
        if (slot == type.model.slots.end())
            continue;
        if (std::ranges::count(type.model.slots, renamed, &schema::Slot::name) > 0)
            refuse(text("there already is a %1 beside %2", name, part.name.local));
        slot->name = renamed;
    }
    m_schema.elements[part.element].name = renamed;
}

void Sketch::setValue(const Part& part, const schema::SimpleTypePtr& value)
{
    m_result.focus = part.id;
    if (part.isAttribute()) {
        if (!value)
            refuse(text("an attribute always has a value"));
        attributeAt(part).type = value;
        return;
    }
    if (!part.isElement())
        refuse(text("only elements and attributes have values"));
    schema::Type& type = open(part);
    const bool isTyped = value && (value->builtin != "string" || !value->enumeration.empty());
    if (isTyped)
        needXsd(text("a DTD cannot give a type to the text of an element"));
    if (isTyped && !type.model.slots.empty())
        refuse(text("text beside elements cannot have a type"), text("give the value an element of its own"));
    type.value = value ? value : schema::textType();
    if (type.model.slots.empty())
        type.content = value ? Content::Text : Content::Empty;
    else
        type.content = value ? Content::Mixed : Content::Elements;
}

void Sketch::setValueType(const Part& part, std::string_view builtin)
{
    const schema::SimpleTypePtr value = schema::builtinType(builtin);
    if (!value && !builtin.empty())
        refuse(text("XSD has no built-in type %1", builtin));
    if (value && builtin != "string" && !builtin.starts_with("ID") && !builtin.starts_with("NMTOKEN"))
        needXsd(text("a DTD cannot say that a value is a %1", builtin));
    setValue(part, value);
}

void Sketch::setValues(const Part& part, const std::vector<std::string>& values)
{
    schema::SimpleType listed = *schema::builtinType("string");
    for (const std::string& value : values) {
        if (!xml::isNameToken(value))
            needXsd(text("a DTD cannot list the value %1, which is not a single word", inQuotes(value)));
        if (std::ranges::count(listed.enumeration, value) == 0)
            listed.enumeration.push_back(value);
    }
    setValue(part, schema::makeType(std::move(listed)));
}

void Sketch::setDocumentation(const Part& part, std::string_view documentation)
{
    m_result.focus = part.id;
    if (part.isAttribute()) {
        needXsd(text("a DTD cannot describe an attribute"));
        attributeAt(part).documentation = collapsed(documentation);
    } else if (part.isElement()) {
        m_schema.elements[part.element].documentation = collapsed(documentation);
    } else {
        refuse(text("only elements and attributes have descriptions"));
    }
}

} // namespace espalier::sketch
