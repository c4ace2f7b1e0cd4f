#include "oracle/tree.h"

#include <QXmlStreamReader>

#include <algorithm>
#include <functional>
#include <sstream>

namespace espalier::oracle {
namespace {

std::string shown(const Value& value)
{
    return value.isNull() ? '{' + escaped(value.text) + '}' : escaped(value.text);
}

std::string ownText(const Node& node)
{
    std::vector<std::string> parts;
    if (node.value)
        parts.push_back(shown(*node.value));
    for (const Value& token : node.tokens)
        parts.push_back(shown(token));
    return joinedBy(parts, " ");
}

std::string written(const Node& node, std::string attributes)
{
    if (node.name == "#markup")
        return node.value->text;
    std::string content = ownText(node);
    if (node.name == "#text")
        return content;
    if (node.value && node.value->isMissing())
        attributes += R"( xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true")";
    for (const Node& child : node.children) {
        if (child.isAttribute())
            attributes += ' ' + child.name.substr(1) + "=\"" + ownText(child) + '"';
        else
            content += written(child, {});
    }
    return '<' + node.name + attributes + (content.empty() ? "/>" : '>' + content + "</" + node.name + '>');
}

Node readElement(QXmlStreamReader& reader)
{
    Node node{reader.name().toString().toStdString()};
    for (const QXmlStreamAttribute& attribute : reader.attributes()) {
        if (attribute.name() == u"nil" && !attribute.namespaceUri().isEmpty())
            node.value = Value();
        else
            node.children.push_back({'@' + attribute.name().toString().toStdString(),
                                     Value::constant(attribute.value().toString().toStdString())});
    }
    while (!reader.atEnd() && reader.readNext() != QXmlStreamReader::EndElement) {
        if (reader.isStartElement())
            node.children.push_back(readElement(reader));
        else if (reader.isCharacters() && !(reader.isWhitespace() && reader.text().startsWith(u'\n')))
            node.addText(reader.text().toString().toStdString());
    }
    return node;
}

} // namespace

const Node* Node::child(const std::string& wanted) const
{
    const auto found = std::ranges::find(children, wanted, &Node::name);
    return found == children.end() ? nullptr : &*found;
}

std::vector<std::string> Node::word() const
{
    std::vector<std::string> names;
    for (const Node& each : children) {
        if (each.isElement())
            names.push_back(each.name);
    }
    return names;
}

Value Node::content() const
{
    if (value)
        return *value;
    std::string text;
    for (const Node& each : children) {
        if (!each.isAttribute())
            text += each.content().text;
    }
    return Value::constant(text);
}

std::vector<Value> Node::allTokens() const
{
    std::vector<Value> all = tokens;
    if (const Value whole = content(); whole.isConstant()) {
        std::istringstream words(whole.text);
        for (std::string token; words >> token;)
            all.push_back(Value::constant(token));
    }
    return all;
}

void Node::addText(const std::string& text)
{
    const auto last = std::find_if_not(children.rbegin(), children.rend(), std::mem_fn(&Node::isAttribute));
    if (last != children.rend() && last->name == "#text")
        last->value.value().text += text;
    else
        children.push_back({"#text", Value::constant(text)});
}

std::string joinedBy(const std::vector<std::string>& parts, const std::string& separator)
{
    std::string whole;
    for (const std::string& part : parts)
        whole += (&part == parts.data() ? "" : separator) + part;
    return whole;
}

std::string escaped(const std::string& text)
{
    std::string result;
    for (const char c : text) {
        const bool isSpecial = std::string_view("<>&\"\t\n\r").find(c) != std::string_view::npos;
        result += isSpecial ? "&#" + std::to_string(c) + ';' : std::string(1, c);
    }
    return result;
}

std::string toXml(const Node& root, const std::string& uri)
{
    return written(root, uri.empty() ? "" : " xmlns=\"" + uri + '"');
}

Node parseXml(const std::string& text)
{
    QXmlStreamReader reader(QByteArray::fromStdString(text));
    reader.readNextStartElement();
    Node root = readElement(reader);
    if (reader.hasError())
        throw std::runtime_error(reader.errorString().toStdString());
    return root;
}

} // namespace espalier::oracle
