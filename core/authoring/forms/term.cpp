#include "authoring/forms/term.h"

#include <algorithm>

namespace espalier::authoring {

const functions::Function* Term::function() const
{
    if (kind != Kind::Call)
        return nullptr;
    const functions::Function* named = functions::findFunction(text);
    return named ? named : functions::findOperator(text);
}

bool Term::takesList(std::size_t argument) const
{
    const functions::Function* entry = function();
    return entry && argument < entry->parameters.size() && entry->parameters[argument].isSequence;
}

std::vector<Term> Term::fields() const
{
    if (kind == Kind::Field)
        return {*this};
    std::vector<Term> all;
    for (std::size_t i = 0; i < argumentCount(); ++i) {
        for (Term& field : operands[i].fields()) {
            if (std::ranges::count(all, field.text, &Term::text) == 0)
                all.push_back(std::move(field));
        }
    }
    return all;
}

void Term::forgetSpellings()
{
    spelling.clear();
    for (std::size_t i = 0; i < argumentCount(); ++i)
        operands[i].forgetSpellings();
}

} // namespace espalier::authoring
