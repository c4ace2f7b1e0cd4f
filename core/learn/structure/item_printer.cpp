#include "learn/structure/item_printer.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"

namespace espalier::learn {
namespace {

constexpr std::size_t pageWidth = 120;

class ItemPrinter {
public:
    explicit ItemPrinter(ItemFilter isWritten) : m_isWritten(std::move(isWritten)) {}

    /// For a line that starts with `indent` spaces.
    [[nodiscard]] std::string item(const Item& item, std::size_t indent) const
    {
        const std::string body = step(item, std::nullopt);
        std::string opening = item.condition ? "if (" + item.condition->text + ") then " : "";
        if (item.loop) {
            const std::vector<std::string> head = loopHead(*item.loop, opening + body);
            const std::string line = joined(head, " ") + " return ";
            const std::string margin = '\n' + std::string(indent, ' ');
            const bool fits =
                fitsLine(line + opening + body, indent) || (!fitsLine("return " + opening + body, indent) &&
                                                            fitsLine(line + opening + item.target->step, indent + 20));
            opening = (fits ? line : joined(head, margin + "  ") + margin + "return ") + opening;
        }
        const std::size_t column =
            opening.size() - (opening.rfind('\n') + 1) + (opening.find('\n') == std::string::npos ? indent : 0);
        return opening + (fitsLine(body, column) ? body : step(item, indent));
    }

    [[nodiscard]] std::string children(const Item& parent, std::optional<std::size_t> indent) const
    {
        if (parent.call)
            return parent.call->text;
        std::vector<std::string> texts;
        for (const Item* child : written(parent))
            texts.push_back(indent ? std::string(*indent + 2, ' ') + item(*child, *indent + 2) : item(*child, 0));
        return indent ? '\n' + joined(texts, ",\n") + '\n' + std::string(*indent, ' ') : joined(texts, ", ");
    }

    static bool fitsLine(const std::string& text, std::size_t column)
    {
        return column + codePointCount(text) < pageWidth && text.find('\n') == std::string::npos;
    }

private:
    [[nodiscard]] std::vector<const Item*> written(const Item& parent) const
    {
        std::vector<const Item*> items;
        for (const Item& child : parent.children) {
            if (child.isMade && m_isWritten(child))
                items.push_back(&child);
        }
        return items;
    }

    /// With an `indent`, its children stand on lines of their own.
    [[nodiscard]] std::string step(const Item& item, std::optional<std::size_t> indent) const
    {
        const std::string name = item.target->step + (item.isOptional ? "?" : "");
        const std::string value = item.value ? " = " + item.value->asTerm() : "";
        const std::vector<const Item*> items = written(item);
        if (items.empty() && !item.call)
            return name + value;
        if (!item.call && !item.value && items.size() == 1 && !items.front()->loop && !items.front()->condition)
            return name + '/' + step(*items.front(), indent);
        return name + '[' + children(item, item.value && items.size() == 1 ? std::nullopt : indent) + ']' + value;
    }

    /// A variable that only leads to the next is folded into its path.
    static std::vector<std::string> loopHead(const LoopHead& loop, const std::string& body)
    {
        const std::vector<std::string> used = authoring::variablesIn(joined(loop.clauses, " ") + ' ' + body);
        std::vector<std::string> generators;
        std::optional<LoopHead::Generator> folded;
        for (LoopHead::Generator generator : loop.generators) {
            if (folded)
                generator.sequence.replace(0, folded->variable.size(), folded->sequence);
            folded.reset();
            if (!generator.optionalPart.empty())
                generators.push_back(generator.sequence + " as " + generator.variable + '[' + generator.optionalPart +
                                     ']');
            else if (generator.variable == loop.generators.back().variable ||
                     std::ranges::count(used, generator.variable.substr(1)) > 0)
                generators.push_back(generator.variable + " in " + generator.sequence);
            else
                folded = generator;
        }
        std::vector<std::string> head{"for " + joined(generators, ", ")};
        std::ranges::copy(loop.clauses, std::back_inserter(head));
        return head;
    }

    ItemFilter m_isWritten;
};

} // namespace

std::string printRule(const std::string& name, const Variable& source, const Item& root, const ItemFilter& isWritten)
{
    return "rule " + name + " {\n  from /" + source.place->step + " as " + source.name + "\n  to   /" +
           ItemPrinter(isWritten).item(root, 2) + "\n}";
}

std::string printItem(const Item& item, const ItemFilter& isWritten)
{
    return authoring::onOneLine(ItemPrinter(isWritten).item(item, 0));
}

std::string printTemplate(const std::string& parameter, const Item& root)
{
    const ItemPrinter printer([](const Item& /*item*/) { return true; });
    const std::string line = printer.children(root, std::nullopt);
    constexpr std::size_t widthOfName = 30;
    return '(' + parameter + ") {" +
           (ItemPrinter::fitsLine(line, widthOfName + parameter.size()) ? ' ' + line + ' '
                                                                        : printer.children(root, 0)) +
           '}';
}

} // namespace espalier::learn
