#include "language/tree_parser.h"

#include "base/stated_limits.h"
#include "language/pattern_parser.h"

namespace espalier::language {
namespace {

BuildItem parseItem(TokenCursor& cursor, std::size_t depth);

std::vector<BuildItem> parseForest(TokenCursor& cursor, std::string_view closing, std::size_t depth)
{
    const Word opening = cursor.take();
    std::vector<BuildItem> items;
    if (!cursor.at(closing)) {
        do
            items.push_back(parseItem(cursor, depth + 1));
        while (cursor.accept(","));
    }
    cursor.close(closing, opening);
    return items;
}

BuildItem parseItem(TokenCursor& cursor, std::size_t depth)
{
    limits::expressionDepth.enforce(depth, cursor.tree().span(cursor.peek().range));
    const std::size_t begin = cursor.offset();
    BuildItem item;
    if (cursor.at("(")) {
        item = {.kind = BuildItem::Kind::Group, .children = parseForest(cursor, ")", depth)};
    } else if (cursor.at("for") && (cursor.at("/", 1) || cursor.at("//", 1))) {
        item = {BuildItem::Kind::For, cursor.take()};
        item.from = {parsePatterns(cursor), cursor.since(begin)};
        for (std::size_t clause = cursor.offset(); cursor.accept("where"); clause = cursor.offset())
            item.wheres.push_back({parseExpression(cursor), cursor.since(clause)});
        cursor.expect("return");
        item.children.push_back(parseItem(cursor, depth + 1));
    } else if (cursor.accept("@")) {
        item = {BuildItem::Kind::Attribute, cursor.name()};
        cursor.expect("=");
        item.value = parseExpression(cursor);
    } else {
        item.name = cursor.name();
        if (cursor.at("["))
            item.children = parseForest(cursor, "]", depth);
        if (cursor.accept("="))
            item.value = parseExpression(cursor);
    }
    item.range = cursor.since(begin);
    return item;
}

} // namespace

BuildItem parseTree(TokenCursor& cursor)
{
    BuildItem root = parseItem(cursor, 0);
    if (root.kind != BuildItem::Kind::Element)
        cursor.fail(root.range, text("a document has one root element"), text("wrap this in one, as in result[…]"));
    return root;
}

} // namespace espalier::language
