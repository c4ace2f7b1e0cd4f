#include "relational/rewriting.h"

namespace espalier::sql {

void Rewriting::apply(Statement& statement) const
{
    if (auto* query = std::get_if<Select>(&statement)) {
        apply(*query);
    } else if (auto* index = std::get_if<CreateIndex>(&statement)) {
        apply(index->keys);
    } else if (auto* insert = std::get_if<Insert>(&statement)) {
        apply(insert->rows);
    } else if (auto* update = std::get_if<Update>(&statement)) {
        apply(update->assignments);
        apply(update->from);
        apply(update->where);
    } else if (auto* removal = std::get_if<Delete>(&statement)) {
        apply(removal->where);
    }
}

void Rewriting::apply(Select& query) const
{
    apply(query.outputs);
    apply(query.from);
    for (Exprs* clause : {&query.where, &query.groupBy, &query.having, &query.orderBy})
        apply(*clause);
    if (ofQuery)
        ofQuery(query);
}

void Rewriting::apply(Expr& expression) const
{
    apply(expression.operands);
    apply(expression.query);
    if (ofExpression)
        ofExpression(expression);
}

void Rewriting::apply(Exprs& expressions) const
{
    for (Expr& each : expressions)
        apply(each);
}

void Rewriting::apply(std::vector<Output>& outputs) const
{
    for (Output& each : outputs)
        apply(each.value);
}

void Rewriting::apply(std::vector<Source>& sources) const
{
    for (Source& source : sources) {
        apply(source.arguments);
        apply(source.query);
        apply(source.on);
        if (ofSource)
            ofSource(source);
    }
}

void Rewriting::apply(std::shared_ptr<const Select>& subquery) const
{
    if (!subquery)
        return;
    Select changed = *subquery;
    apply(changed);
    subquery = std::make_shared<const Select>(std::move(changed));
}

} // namespace espalier::sql
