#include "query/xq/prolog.h"

#include "xquery/printer.h"

#include <algorithm>

namespace espalier::query {
namespace {

/// These never vary, so their bodies are kept as text.
std::vector<xq::Function> runtimeLibrary()
{
    const auto body = [](std::string_view text) { return xq::step(std::string(trimmed(text))); };
    const std::vector<xq::Parameter> twoNumbers{{"a", "xs:decimal"}, {"b", "xs:decimal"}};
    return {
        {"local:power",
         {{"n", "xs:integer"}},
         "xs:decimal",
         body(R"xq(
let $zeros := string-join((2 to abs($n)) ! "0")
return xs:decimal(if ($n > 0) then "10" || $zeros else if ($n < 0) then "0." || $zeros || "1" else "1"))xq"),
         "Ten to the n, exactly."},
        {"local:number",
         {{"text", "xs:string?"}},
         "xs:decimal?",
         body(R"xq(
if ($text castable as xs:decimal) then xs:decimal($text)
else if (matches($text, "^\s*[+\-]?([0-9]+\.?[0-9]*|\.[0-9]+)[eE][+\-]?[0-9]{1,3}\s*$")) then
  let $parts := tokenize($text, "[eE]")
  return xs:decimal($parts[1]) * local:power(xs:integer($parts[2]))
else ())xq"),
         "NULL for a text that is no numeral."},
        {"local:divide", twoNumbers, "xs:decimal?", body(R"xq(
if ($b = 0) then ()
else if ($a = 0) then 0
else
  let $places := 17 + string-length(string(floor(abs($b) div abs($a))))
  let $raised := local:power($places) * abs($a) + 0.5 * abs($b)
  let $size := (($raised - $raised mod abs($b)) div abs($b)) * local:power(-$places)
  return if (($a < 0) = ($b < 0)) then $size else -$size)xq"),
         "Keeps 18 decimal places, or 18 significant digits if that is more."},
        {"local:modulo", twoNumbers, "xs:decimal?", body("$b[. != 0] ! ($a mod .)")},
        {"local:sum", {{"numbers", "xs:decimal*"}}, "xs:decimal?", body("sum($numbers, ())")},
        {"local:avg",
         {{"numbers", "xs:decimal*"}},
         "xs:decimal?",
         body("local:divide(sum($numbers), count($numbers))")},
        {"local:sorted",
         {{"values", "xs:string*"}},
         "xs:string*",
         body(R"xq(
for $value in $values
let $number := local:number($value)
order by $number empty greatest, $value
return string(($number, $value)[1]))xq"),
         "Numerals go by size, and before all else."},
        {"local:min", {{"values", "xs:string*"}}, "xs:string?", body("local:sorted($values)[1]")},
        {"local:max", {{"values", "xs:string*"}}, "xs:string?", body("local:sorted($values)[last()]")},
        {"local:compare", {{"a", "xs:string"}, {"b", "xs:string"}}, "xs:integer", body(R"xq(
let $least := local:min(($a, $b))
return if (local:min($a) != $least) then 1 else if (local:min($b) != $least) then -1 else 0)xq")},
        {"local:like", {{"text", "xs:string"}, {"pattern", "xs:string"}}, "xs:boolean", body(R"xq(
let $literal := replace($pattern, "[\\.?*+{}()\[\]^$|\-]", "\\$0")
return matches($text, "^" || replace(translate($literal, "_", "."), "%", ".*") || "$", "s"))xq")},
        {"local:trim", {{"text", "xs:string"}}, "xs:string", body(R"xq(replace($text, "^\s+|\s+$", ""))xq")},
        {"local:rounds",
         {{"elements", "element()*"}, {"members", "xs:string*"}, {"neighbours", "xs:string*"}},
         "array(*)*",
         body(R"xq(
for tumbling window $round in $elements
  start $next previous $last when not(local-name($last) || " " || local-name($next) = $neighbours)
where local-name($next) = $members
return array { $round })xq"),
         "Cuts a repeated sequence into its rounds."},
        {"local:depth",
         {{"element", "element()"}, {"path", "xs:string+"}, {"heads", "xs:integer+"}},
         "xs:integer",
         body(R"xq(
let $depth := if ($element/parent::*) then local:depth($element/.., $path, $heads) else 0
let $name := local-name($element)
return
  if ($depth >= 0 and $path[$depth + 1] = $name) then $depth + 1
  else (index-of($path, $name)[. = $heads and . <= abs($depth)][last()], -abs($depth))[1])xq"),
         "How far down the path the schema tree puts the element: negative if it is off the path.\n"
         "A repeat leads back to its head."},
    };
}

} // namespace

Prolog::Prolog(const Query& query) : m_tree(*query.tree)
{
    for (const Column& column : query.columns)
        m_names.take(column.name);
    // A DTD knows no namespaces, but an XQuery processor does.
    for (const schema::Type& type : m_tree.schema().types)
        m_mayHaveDefaultNamespace = m_mayHaveDefaultNamespace || type.findAttribute({{}, "xmlns"});
}

void Prolog::declare(std::string_view function)
{
    static const std::vector<xq::Function> library = runtimeLibrary();
    const auto found = std::ranges::find(library, function, &xq::Function::name);
    if (found == library.end() || std::ranges::count(module.functions, function, &xq::Function::name) > 0)
        return;
    for (const xq::Function& other : library) {
        if (other.name != function && found->body.text.find(other.name + '(') != std::string::npos)
            declare(other.name);
    }
    module.functions.push_back(*found);
}

xq::Expr Prolog::call(const std::string& function, xq::Exprs arguments)
{
    declare(function);
    return xq::call(function, std::move(arguments));
}

xq::Expr Prolog::step(NodeId node, const std::string& axis)
{
    const xml::Name& name = m_tree[node].name;
    const std::string start = m_tree[node].isAttribute() ? "@" : axis;
    if (name.local.find(':') != std::string::npos)
        return xq::step(start + '*')[xq::infix("=", {xq::call("name"), xq::string(name.local)})];
    if (name.uri.empty())
        return xq::step(start + (m_mayHaveDefaultNamespace && start != "@" ? "*:" : "") + name.local);
    if (name.uri == xml::xmlNamespace)
        return xq::step(start + "xml:" + name.local);
    auto& declared = module.namespaces;
    auto binding = std::ranges::find(declared, name.uri, &std::pair<std::string, std::string>::second);
    if (binding == declared.end())
        binding = declared.insert(binding, {"ns" + std::to_string(declared.size() + 1), name.uri});
    return xq::step(start + binding->first + ':' + name.local);
}

xq::Expr Prolog::index(const std::string& wish, const xq::Expr& entries, std::string comment)
{
    std::string& name = m_indexes[xq::print(entries)];
    if (name.empty()) {
        name = fresh(wish);
        module.variables.push_back({name, xq::call("map:merge", {entries}), std::move(comment)});
    }
    return xq::variable(name);
}

xq::Expr Prolog::positions(NodeId node)
{
    const xq::Expr entry = xq::call("map:entry", {xq::call("generate-id"), xq::call("position")});
    const xq::Expr parents = xq::sequence({xq::contextItem(), xq::step("descendant::*")});
    return index(m_tree[node].name.local + "_positions", xq::infix("!", {parents, xq::infix("!", {step(node), entry})}),
                 "Counting earlier siblings for each element would take quadratic time.");
}

xq::Expr Prolog::documentOrder()
{
    const xq::Expr entry = xq::call("map:entry", {xq::call("generate-id"), xq::call("position")});
    return index("document_order", xq::infix("!", {xq::step("descendant::*"), entry}), {});
}

} // namespace espalier::query
