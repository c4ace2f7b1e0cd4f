#pragma once

#include "learn/model/corpus.h"

namespace espalier::learn {

/// A path in an expression.
struct Read {
    std::string text;
    const Place* place = nullptr;
    std::size_t variable = 0; ///< The one of the scope that it starts at.
    bool isPlain = true;      ///< Whether it has only child steps, from a variable that holds one node.
};

using Values = std::vector<OptionalText>;
using RowNumbers = std::vector<std::size_t>;

/// An expression of the language, with its value in each row of a scope.
struct Column {
    /// What decides where it needs parentheses.
    enum class Form { Term, Path, Operation };

    std::string text;
    Values values;
    double cost = 0; ///< Of two that explain the examples, the cheaper is the likelier.
    std::vector<Read> reads;
    Form form = Form::Term;

    /// As it must stand after `=` in a pattern.
    [[nodiscard]] std::string asTerm() const { return form == Form::Term ? text : '(' + text + ')'; }
    [[nodiscard]] std::string asOperand() const { return form == Form::Operation ? '(' + text + ')' : text; }
    [[nodiscard]] bool isPresentIn(const RowNumbers& rows) const;
    /// Of a condition.
    [[nodiscard]] bool holdsIn(std::size_t row) const { return values[row] == "true"; }
};
using Columns = std::vector<Column>;

/// The values to explain, in some rows of a scope.
struct Goal {
    const Values& values;
    RowNumbers rows;

    [[nodiscard]] bool isMetBy(const Column& column) const;
    [[nodiscard]] const std::string& first() const { return *values[rows.front()]; }
    [[nodiscard]] std::size_t distinctCount() const;
};

Column textConstant(const std::string& value, std::size_t rowCount);
Column numberConstant(const std::string& numeral, std::size_t rowCount);

/// These evaluate with the catalogue's own functions, so a column holds what a run will give.
OptionalText evaluate(std::string_view function, const std::vector<std::string_view>& arguments);
Column call(std::string_view function, const Columns& arguments, double cost);
Column operate(const Column& left, std::string_view sign, const Column& right, double cost);
Column coalesce(const Column& preferred, const Column& fallback);
Column choose(const Column& condition, const Column& then, const Column& otherwise);

} // namespace espalier::learn
