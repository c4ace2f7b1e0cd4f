#include "oracle/grammar.h"

#include <array>

namespace espalier::oracle {
namespace {

using Content = ElementRule::Content;
using Use = AttributeRule::Use;

std::string dtdModel(const Particle& particle)
{
    const char* mark = particle.max > 1 ? (particle.min == 0 ? "*" : "+") : (particle.min == 0 ? "?" : "");
    if (particle.kind == Particle::Kind::Element)
        return particle.element + mark;
    Names parts;
    for (const Particle& part : particle.parts)
        parts.push_back(dtdModel(part));
    return '(' + joinedBy(parts, particle.kind == Particle::Kind::Choice ? " | " : ", ") + ')' + mark;
}

std::string dtdElement(const ElementRule& element)
{
    constexpr std::array types{"CDATA", "NMTOKEN", "NMTOKENS", "(x | y | z)", "ID", "IDREF", "IDREFS"};
    constexpr std::array uses{" #REQUIRED", " #IMPLIED", "", " #FIXED"};
    std::string text = "<!ELEMENT " + element.name + ' ';
    switch (element.content) {
    case Content::Empty: text += "EMPTY>"; break;
    case Content::Text: text += "(#PCDATA)>"; break;
    case Content::Mixed: text += "(#PCDATA | " + joinedBy(element.model.names(), " | ") + ")*>"; break;
    case Content::Elements: text += dtdModel(element.model) + '>';
    }
    for (const AttributeRule& attribute : element.attributes) {
        text += " <!ATTLIST " + element.name + ' ' + attribute.name.substr(1) + ' ' +
                types.at(static_cast<std::size_t>(attribute.type)) + uses.at(static_cast<std::size_t>(attribute.use)) +
                (attribute.use >= Use::Default ? " '" + attribute.preset + "'>" : ">");
    }
    return text + '\n';
}

class XsdWriter {
public:
    explicit XsdWriter(const Grammar& grammar) : m_grammar(grammar), m_prefix(grammar.uri.empty() ? "" : "t:") {}

    [[nodiscard]] std::string schema() const
    {
        std::string text = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'";
        if (const std::string& uri = m_grammar.uri; !uri.empty())
            text += " targetNamespace='" + uri + "' xmlns:t='" + uri + "' elementFormDefault='qualified'";
        text += ">\n<xs:simpleType name='Letter'><xs:restriction base='xs:string'><xs:enumeration value='x'/>"
                "<xs:enumeration value='y'/><xs:enumeration value='z'/></xs:restriction></xs:simpleType>\n"
                "<xs:simpleType name='Code'><xs:restriction base='xs:string'><xs:pattern value='[a-z]{1,3}'/>"
                "</xs:restriction></xs:simpleType>\n";
        for (const ElementRule& element : m_grammar.elements) {
            if (!element.isLocal)
                text += "<xs:element " + declaration(element) + '>' + constraintsOf(element) + "</xs:element>\n";
            if (!isSimple(element))
                text += complexType(element);
        }
        return text + "</xs:schema>\n";
    }

private:
    static bool isSimple(const ElementRule& element)
    {
        return element.content == Content::Text && element.attributes.empty();
    }

    [[nodiscard]] std::string typeName(Type type) const
    {
        constexpr std::array names{"xs:string", "xs:NMTOKEN", "xs:NMTOKENS", "Letter",     "xs:ID",   "xs:IDREF",
                                   "xs:IDREFS", "xs:integer", "xs:decimal",  "xs:boolean", "xs:date", "Code"};
        const std::string name = names.at(static_cast<std::size_t>(type));
        return name.starts_with("xs:") ? name : m_prefix + name;
    }

    [[nodiscard]] std::string declaration(const ElementRule& element) const
    {
        return "name='" + element.name + "' type='" +
               (isSimple(element) ? typeName(element.type) : m_prefix + element.name + "Type") +
               (element.preset ? "' default='" + *element.preset : "") +
               (element.isNillable ? "' nillable='true'" : "'");
    }

    [[nodiscard]] std::string complexType(const ElementRule& element) const
    {
        std::string content = element.model.parts.empty() ? "" : model(element.model);
        for (const AttributeRule& attribute : element.attributes) {
            const std::array<std::string, 4> uses{" use='required'", "", " default='" + attribute.preset + "'",
                                                  " fixed='" + attribute.preset + "'"};
            content += "<xs:attribute name='" + attribute.name.substr(1) + "' type='" + typeName(attribute.type) + "'" +
                       uses.at(static_cast<std::size_t>(attribute.use)) + "/>";
        }
        if (element.content == Content::Text) {
            content = "<xs:simpleContent><xs:extension base='" + typeName(element.type) + "'>" + content +
                      "</xs:extension></xs:simpleContent>";
        }
        return "<xs:complexType name='" + element.name +
               (element.content == Content::Mixed ? "Type' mixed='true'>" : "Type'>") + content + "</xs:complexType>\n";
    }

    [[nodiscard]] std::string model(const Particle& particle) const
    {
        std::string occurs = particle.min == 1 ? "" : " minOccurs='" + std::to_string(particle.min) + "'";
        if (particle.max != 1)
            occurs += " maxOccurs='" + (particle.max == unbounded ? "unbounded" : std::to_string(particle.max)) + "'";
        if (particle.kind == Particle::Kind::Element) {
            const ElementRule& element = m_grammar[particle.element];
            return "<xs:element " + (element.isLocal ? declaration(element) : "ref='" + m_prefix + element.name + "'") +
                   occurs + "/>";
        }
        const std::string tag = std::array{"", "sequence", "choice", "all"}.at(static_cast<std::size_t>(particle.kind));
        std::string text = "<xs:" + tag + occurs + '>';
        for (const Particle& part : particle.parts)
            text += model(part);
        return text + "</xs:" + tag + '>';
    }

    [[nodiscard]] std::string constraintsOf(const ElementRule& element) const
    {
        std::string text;
        for (std::size_t i = 0; i < m_grammar.constraints.size(); ++i) {
            const Constraint& constraint = m_grammar.constraints[i];
            if (!constraint.isInXsd() || constraint.path.front() != element.name)
                continue;
            const bool refers = constraint.kind == Constraint::Kind::XsKeyref;
            const std::string tag = refers ? "keyref" : constraint.kind == Constraint::Kind::XsKey ? "key" : "unique";
            text += "\n  <xs:" + tag + " name='k" + std::to_string(i) +
                    (refers ? "' refer='" + m_prefix + 'k' + std::to_string(constraint.refer) : "") +
                    "'><xs:selector xpath='" + m_prefix +
                    joinedBy({constraint.path.begin() + 1, constraint.path.end()}, '/' + m_prefix) + "'/>";
            for (const std::string& field : constraint.fields)
                text += "<xs:field xpath='" + (field == "." || field.starts_with('@') ? "" : m_prefix) + field + "'/>";
            text += "</xs:" + tag + '>';
        }
        return text;
    }

    const Grammar& m_grammar;
    std::string m_prefix;
};

} // namespace

std::string Grammar::text() const
{
    if (isXsd)
        return XsdWriter(*this).schema();
    std::string declarations;
    for (const ElementRule& element : elements)
        declarations += dtdElement(element);
    return declarations;
}

} // namespace espalier::oracle
