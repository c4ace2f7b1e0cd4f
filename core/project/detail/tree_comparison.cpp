#include "project/detail/tree_comparison.h"

#include "xml/namespace_scope.h"

namespace espalier::detail {
namespace {

class ComparedTreeReader : public xml::Handler {
public:
    explicit ComparedTreeReader(std::vector<ComparedTree::Element>& elements) : m_elements(elements) {}

    void startElement(const xml::StartTag& tag) override
    {
        m_prefixes.enter(tag.bindings);
        if (!m_open.empty()) {
            m_elements[m_open.back()].children.push_back(m_elements.size());
            m_elements[m_open.back()].texts.emplace_back();
        }
        m_open.push_back(m_elements.size());
        ComparedTree::Element& element = m_elements.emplace_back(ComparedTree::Element{nameOf(tag.name)});
        for (const xml::Attribute& attribute : tag.attributes) {
            if (!attribute.isDefault)
                expand(element.attributes[nameOf(attribute.name)] = {std::string(attribute.value)});
        }
    }

    void characters(std::string_view text) override { m_elements[m_open.back()].texts.back().text += text; }

    void endElement() override
    {
        std::vector<ComparedTree::Value>& texts = m_elements[m_open.back()].texts;
        if (texts.size() == 1)
            expand(texts.front());
        else if (std::ranges::all_of(texts, isBlank, &ComparedTree::Value::text))
            std::ranges::fill(texts, ComparedTree::Value());
        m_open.pop_back();
        m_prefixes.leave();
    }

private:
    static xml::Name nameOf(const xml::NameView& name) { return {std::string(name.uri), std::string(name.local)}; }

    void expand(ComparedTree::Value& value) const
    {
        if (xml::isName(trimmed(value.text)))
            value.expanded = m_prefixes.expand(trimmed(value.text));
    }

    std::vector<ComparedTree::Element>& m_elements;
    std::vector<std::size_t> m_open;
    xml::NamespaceScope m_prefixes;
};

class TreeComparer {
public:
    using Report = std::function<void(TestResult::Difference)>;

    TreeComparer(const ComparedTree& expected, const ComparedTree& actual, const StringSet& constants,
                 const Report& report)
        : m_expected(expected.elements), m_actual(actual.elements), m_constants(constants), m_report(report)
    {
    }

    void compare()
    {
        const xml::Name& root = m_expected.front().name;
        if (root != m_actual.front().name) {
            report("/", text("expected the element %1, found %2", spelt(root), spelt(m_actual.front().name)));
            return;
        }
        // A stack of its own, as documents can be deep.
        for (std::vector<Pair> open{{'/' + root.local, 0, 0}}; !open.empty();) {
            const Pair pair = std::move(open.back());
            open.pop_back();
            m_place = {pair.expected.value_or(pair.parents.first), pair.actual.value_or(pair.parents.second)};
            if (!pair.expected || !pair.actual) {
                reportLone(pair.path, contentOf(m_expected, pair.expected), contentOf(m_actual, pair.actual));
                continue;
            }
            compareAttributes(pair.path, m_expected[*pair.expected], m_actual[*pair.actual]);
            compareContent(pair.path, m_expected[*pair.expected], m_actual[*pair.actual]);
            const std::vector<Pair> children =
                pairChildren(pair.path, m_expected[*pair.expected], m_actual[*pair.actual]);
            open.insert(open.end(), children.rbegin(), children.rend());
        }
    }

private:
    using Element = ComparedTree::Element;
    using Value = ComparedTree::Value;

    struct Pair {
        std::string path;
        std::optional<std::size_t> expected;
        std::optional<std::size_t> actual;
        std::pair<std::size_t, std::size_t> parents;
    };

    void report(const std::string& path, Text what) const
    {
        m_report({path, std::move(what), m_place.first, m_place.second});
    }

    static std::string spelt(const xml::Name& name)
    {
        return name.uri.empty() ? name.local : '{' + name.uri + '}' + name.local;
    }

    static std::string ownText(const Element& element)
    {
        std::string whole;
        for (const Value& piece : element.texts)
            whole += piece.text;
        return whole;
    }

    static std::optional<std::string> contentOf(const std::vector<Element>& tree, std::optional<std::size_t> index)
    {
        if (!index)
            return std::nullopt;
        const Element& element = tree[*index];
        return element.children.empty() ? inQuotes(ownText(element)) : '<' + element.name.local + ">…";
    }

    void reportLone(const std::string& path, const std::optional<std::string>& expected,
                    const std::optional<std::string>& actual) const
    {
        report(path,
               expected ? text("expected %1, found nothing", *expected) : text("expected nothing, found %1", *actual));
    }

    bool isNull(std::string_view actual) const { return looksLikeNull(actual) && !m_constants.contains(actual); }

    void compareValues(const std::string& path, const Value& expected, const Value& actual)
    {
        const bool areNames =
            expected.expanded && actual.expanded && (expected.text + actual.text).find(':') != std::string::npos;
        const std::vector<std::string_view> wanted = splitTokens(expected.text);
        const std::vector<std::string_view> found = splitTokens(actual.text);
        if (areNames && expected.expanded != actual.expanded && expected.text == actual.text)
            report(path, text("expected %1, found %2", spelt(*expected.expanded), spelt(*actual.expanded)));
        else if (wanted.size() == found.size() &&
                 std::ranges::any_of(found, [this](auto each) { return isNull(each); }))
            compareNulls(path, wanted, found, expected, actual);
        else if (areNames ? expected.expanded != actual.expanded : expected.text != actual.text)
            reportValues(path, expected, actual);
    }

    void reportValues(const std::string& path, const Value& expected, const Value& actual) const
    {
        const auto start =
            static_cast<std::size_t>(std::ranges::mismatch(expected.text, actual.text).in1 - expected.text.begin());
        // A message cuts a long value short, so it starts near the difference.
        constexpr std::size_t lead = 40;
        std::size_t cut = start > 2 * lead ? start - lead : 0;
        while (cut > 0 && isUtf8Continuation(expected.text[cut]))
            --cut;
        const std::string mark = cut > 0 ? "…" : "";
        report(path, text("expected %1, found %2", inQuotes(mark + expected.text.substr(cut)),
                          inQuotes(mark + actual.text.substr(cut))));
    }

    void compareNulls(const std::string& path, const std::vector<std::string_view>& wanted,
                      const std::vector<std::string_view>& found, const Value& expected, const Value& actual)
    {
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            if (!isNull(found[i]) || !looksLikeNull(wanted[i])) {
                if (wanted[i] == found[i])
                    continue;
                reportValues(path, expected, actual);
                return;
            }
            const auto partner = m_partners.find(wanted[i]);
            if (partner == m_partners.end() && m_taken.emplace(found[i]).second) {
                m_partners.emplace(wanted[i], found[i]);
            } else if (partner == m_partners.end()) {
                report(path,
                       text("expected the new null %1, found %2, which also stands earlier", wanted[i], found[i]));
            } else if (partner->second != found[i]) {
                report(path, text("expected the null %1 again, which is %2 in the solution, found %3", wanted[i],
                                  partner->second, found[i]));
            }
        }
    }

    void compareAttributes(const std::string& path, const Element& expected, const Element& actual)
    {
        for (const auto& [name, value] : expected.attributes) {
            if (const auto found = actual.attributes.find(name); found != actual.attributes.end())
                compareValues(path + "/@" + name.local, value, found->second);
            else
                reportLone(path + "/@" + name.local, inQuotes(value.text), std::nullopt);
        }
        for (const auto& [name, value] : actual.attributes) {
            if (!expected.attributes.contains(name))
                reportLone(path + "/@" + name.local, std::nullopt, inQuotes(value.text));
        }
    }

    void compareContent(const std::string& path, const Element& expected, const Element& actual)
    {
        const std::string wanted = ownText(expected);
        const std::string found = ownText(actual);
        // A tool that indents may put the end tag of an empty element on a line of its own.
        if (found.empty() && isBlank(wanted) && wanted.find('\n') != std::string::npos)
            return;
        if (expected.texts.size() != actual.texts.size()) {
            compareValues(path, {wanted}, {found});
            return;
        }
        for (std::size_t i = 0; i < expected.texts.size(); ++i)
            compareValues(expected.children.empty() ? path : path + "/text()", expected.texts[i], actual.texts[i]);
    }

    /// The first of a name goes with the first, and so on.
    std::vector<Pair> pairChildren(const std::string& path, const Element& expected, const Element& actual) const
    {
        std::vector<Pair> pairs;
        std::map<xml::Name, std::vector<std::size_t>> pairsByName;
        for (const std::size_t child : expected.children) {
            pairsByName[m_expected[child].name].push_back(pairs.size());
            pairs.push_back({.expected = child, .parents = m_place});
        }
        std::map<xml::Name, std::size_t> counts;
        std::vector<std::size_t> order;
        for (const std::size_t child : actual.children) {
            std::vector<std::size_t>& named = pairsByName[m_actual[child].name];
            const std::size_t position = counts[m_actual[child].name]++;
            if (position < named.size()) {
                order.push_back(named[position]);
            } else {
                named.push_back(pairs.size());
                pairs.push_back({.parents = m_place});
            }
            pairs[named[position]].actual = child;
        }
        std::map<std::string, std::size_t> namespaces;
        for (const auto& [name, named] : pairsByName)
            ++namespaces[name.local];
        for (const auto& [name, named] : pairsByName) {
            for (std::size_t i = 0; i < named.size(); ++i)
                pairs[named[i]].path = path + '/' + (namespaces[name.local] > 1 ? spelt(name) : name.local) +
                                       (named.size() > 1 ? '[' + std::to_string(i + 1) + ']' : "");
        }
        if (const auto late = std::ranges::is_sorted_until(order); late != order.end())
            report(pairs[*late].path, text("expected it before %1, found it after", pairs[*std::prev(late)].path));
        return pairs;
    }

    const std::vector<Element>& m_expected;
    const std::vector<Element>& m_actual;
    const StringSet& m_constants;
    const Report& m_report;
    std::map<std::string, std::string, std::less<>> m_partners; ///< The actual null for each expected one.
    StringSet m_taken;
    std::pair<std::size_t, std::size_t> m_place; ///< The expected and the actual element at hand.
};

} // namespace

ComparedTree::ComparedTree(const std::filesystem::path& file, const xml::ReadOptions& options, const Monitor& monitor)
{
    ComparedTreeReader reader(elements);
    xml::read(file, reader, options, monitor);
}

void compareTrees(const ComparedTree& expected, const ComparedTree& actual, const StringSet& constants,
                  const std::function<void(TestResult::Difference)>& report)
{
    TreeComparer(expected, actual, constants, report).compare();
}

StringSet constantsLikeNulls(const Solution& solution)
{
    StringSet constants;
    for (const SolutionNode& node : solution.nodes) {
        if (node.valueKind == SolutionNode::Value::Constant && looksLikeNull(trimmed(node.value)))
            constants.emplace(trimmed(node.value));
    }
    return constants;
}

bool looksLikeNull(std::string_view token)
{
    return token.size() > 2 && token.starts_with("_N") && std::ranges::all_of(token.substr(2), isDigit);
}

} // namespace espalier::detail
