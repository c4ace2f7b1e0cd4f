#include "language/loop_parser.h"

#include "language/expression_parser.h"
#include "language/pattern_parser.h"

namespace espalier::language {
namespace {

void parseLets(TokenCursor& cursor, std::vector<LetClause>& lets)
{
    do {
        const std::size_t begin = cursor.take().range.begin;
        Word variable = cursor.variable();
        cursor.expect("=");
        lets.push_back({std::move(variable), parseExpression(cursor), cursor.since(begin)});
    } while (cursor.at(","));
}

GroupClause parseGroup(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    GroupClause group;
    if (cursor.accept("starting")) {
        cursor.expect("with");
        group.start = parseExpression(cursor);
    } else {
        cursor.expect("by");
        do {
            GroupClause::Key& key = group.keys.emplace_back(GroupClause::Key{cursor.variable()});
            if (cursor.at("/"))
                cursor.fail(text("give the key a name, as in: group by $key = $%1/…", key.variable.text));
            if (cursor.accept("="))
                key.value = parseExpression(cursor);
        } while (cursor.accept(","));
    }
    group.range = cursor.since(begin);
    parseConditions(cursor, group.lets, group.wheres);
    return group;
}

} // namespace

PatternClause parseMatching(TokenCursor& cursor, std::string_view keyword)
{
    const std::size_t begin = cursor.expect(keyword).range.begin;
    const bool isDistinct = cursor.accept("distinct");
    return {parseSourcePatterns(cursor), cursor.since(begin), isDistinct};
}

Loop parseLoop(TokenCursor& cursor, std::string_view keyword)
{
    Loop loop{parseMatching(cursor, keyword)};
    parseConditions(cursor, loop.lets, loop.wheres);
    while (cursor.at("group"))
        loop.groups.push_back(parseGroup(cursor));
    if (const std::size_t begin = cursor.offset(); cursor.accept("order")) {
        cursor.expect("by");
        do {
            SortKey& key = loop.order.emplace_back(SortKey{parseExpression(cursor)});
            key.isDescending = !cursor.accept("ascending") && cursor.accept("descending");
        } while (cursor.accept(","));
        loop.orderRange = cursor.since(begin);
        if (atClause(cursor) && !cursor.at("return"))
            cursor.fail(text("move this clause before the order by"));
    }
    return loop;
}

bool atClause(const TokenCursor& cursor)
{
    return cursor.at("let") || cursor.at("where") || cursor.at("group") || cursor.at("order") || cursor.at("return");
}

void parseWheres(TokenCursor& cursor, std::vector<WhereClause>& wheres)
{
    for (std::size_t begin = cursor.offset(); cursor.accept("where"); begin = cursor.offset())
        wheres.push_back({parseExpression(cursor), cursor.since(begin)});
}

void parseConditions(TokenCursor& cursor, std::vector<LetClause>& lets, std::vector<WhereClause>& wheres)
{
    while (cursor.at("let") || cursor.at("where")) {
        if (cursor.at("let"))
            parseLets(cursor, lets);
        parseWheres(cursor, wheres);
    }
}

} // namespace espalier::language
