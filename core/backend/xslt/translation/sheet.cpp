#include "backend/xslt/translation/sheet.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

constexpr std::string_view expansionPrefix = "expansion:of-";

} // namespace

std::string Sheet::expansionOf(Callee callee)
{
    const auto number = std::ranges::find(callees, callee) - callees.begin();
    if (number == std::ssize(callees))
        callees.push_back(std::move(callee));
    return std::string(expansionPrefix) + std::to_string(number);
}

const Sheet::Callee& Sheet::calleeOf(const Expr& expansion) const
{
    return callees.at(std::stoul(expansion.text.substr(expansionPrefix.size())));
}

bool isExpansion(const Expr& expression)
{
    return expression.kind == Expr::Kind::Call && expression.text.starts_with(expansionPrefix);
}

void forBodies(xquery::Module& module, const std::function<void(Expr&)>& visit)
{
    for (xquery::Variable& each : module.variables)
        visit(each.value);
    for (xquery::Function& each : module.functions)
        visit(each.body);
    visit(module.body);
}

} // namespace espalier::backend::xslt
