#pragma once

#include "oracle/dice.h"
#include "oracle/rules.h"

namespace espalier::oracle {

struct Variable {
    std::string name;
    Type type = Type::String;
    Domain domain = Domain::Untyped;
    std::string example;    ///< One of its values.
    bool hasOneType = true; ///< Only then is it compared.

    [[nodiscard]] Term term() const { return {Term::Kind::Variable, name}; }
};

/// Makes expressions with all functions and operators, most of which suit the types of their operands.
class TermMaker {
public:
    /// There must be a variable.
    TermMaker(Dice& dice, std::vector<Variable> variables) : m_dice(dice), m_variables(std::move(variables)) {}

    Term text(int depth);
    Term number(int depth);
    Term condition(int depth);
    /// Of a variable with a constant or another variable, by one of the signs.
    Term comparison(const Names& signs);

private:
    Term literal(const Names& texts);
    Term numeral(const Names& numerals);
    Term numericVariable();
    Term withFlags(Term call);

    Dice& m_dice;
    std::vector<Variable> m_variables;
};

} // namespace espalier::oracle
