#include "authoring/forms/recipes.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/term_text.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using Family = std::vector<std::string_view>;

const Family& totals()
{
    static const Family names{"first", "last", "string-join", "sum", "count", "avg", "min", "max"};
    return names;
}

const Family& comparisons()
{
    static const Family names{
        "=", "!=", "<", "<=", ">", ">=", "contains", "starts-with", "ends-with", "matches", "exists", "missing"};
    return names;
}

bool isIn(const Family& family, const Term& term)
{
    return term.kind == Term::Kind::Call && std::ranges::count(family, term.text) > 0;
}

bool isSubject(const Term& term)
{
    return term.kind == Term::Kind::Written && term.text == "$it";
}

void replaceWhere(Term& term, const std::function<bool(const Term&)>& isWanted, const Term& replacement)
{
    if (isWanted(term)) {
        term = replacement;
        return;
    }
    for (std::size_t i = 0; i < term.argumentCount(); ++i)
        replaceWhere(term.operands[i], isWanted, replacement);
}

class RecipeBook {
public:
    explicit RecipeBook(const Survey& survey) : m_survey(survey) {}

    std::vector<Recipe> collect()
    {
        addCommon();
        addOwn();
        addByType();
        m_group = text("More");
        for (const functions::Function& function : functions::namedFunctions()) {
            const auto isItsCall = [&](const Recipe& each) { return each.pattern.calls(function.name); };
            if (std::ranges::none_of(m_recipes, isItsCall))
                add(callOf(function.name, fewestArguments(function)));
        }
        return std::move(m_recipes);
    }

private:
    static std::size_t fewestArguments(const functions::Function& function)
    {
        std::size_t count = 0;
        while (!function.takes(count))
            ++count;
        return count;
    }

    static std::string callOf(std::string_view name, std::size_t arguments)
    {
        std::string call = std::string(name) + '(';
        for (std::size_t i = 0; i < arguments; ++i)
            call += i == 0 ? "$it" : ", $blank";
        return call + ')';
    }

    [[nodiscard]] Term patternOf(std::string_view expression) const
    {
        Term pattern = parseTerm(m_survey, m_none, expression);
        pattern.forgetSpellings();
        // The project may have a parameter of that name.
        const auto isVariable = [](std::string_view name) {
            return [name](const Term& each) {
                return (each.kind == Term::Kind::Parameter ? "$" : "") + each.text == name;
            };
        };
        replaceWhere(pattern, isVariable("$blank"), {});
        replaceWhere(pattern, isVariable("$it"), {.kind = Term::Kind::Written, .text = "$it"});
        return pattern;
    }

    void add(Term pattern, Text title = {}, Text help = {})
    {
        if (const functions::Function* function = pattern.function(); function && help.empty())
            help = function->summary;
        m_recipes.push_back(
            {m_group, title.empty() ? titleOf(pattern) : std::move(title), std::move(help), std::move(pattern)});
    }
    void add(std::string_view expression, Text title = {}) { add(patternOf(expression), std::move(title)); }

    [[nodiscard]] std::string freeCallName(const std::string& stem) const
    {
        return freeName(stem, [this](const std::string& name) { return m_survey.isCallable(name); });
    }

    /// As text, so that the amount keeps its decimal places.
    [[nodiscard]] Term signing() const
    {
        const Term body =
            parseTerm(m_survey, m_none,
                      R"-(replace(concat(if($negative, "-", ""), normalize-space($amount)), "^--|(-)\\+", "$1"))-");
        Term call = patternOf("signed($it, $blank = $blank)");
        if (call.kind == Term::Kind::Function && call.operands.back().spelling == body.spelling)
            return call;
        call.operands.resize(2);
        call.operands.push_back(body);
        return {.kind = Term::Kind::Function,
                .text = freeCallName("signed"),
                .operands = std::move(call.operands),
                .isNew = true,
                .parameters = {"amount", "negative"}};
    }

    void addCommon()
    {
        m_group = text("Common");
        add(R"(coalesce($it, ""))");
        add("if($blank = $blank, $it, $blank)", text("choose by a condition"));
        add(signing(), text("negative when…"), text("The amount with its sign turned where a condition holds"));
        add({.kind = Term::Kind::Lookup, .text = freeCallName("codes"), .operands = {patternOf("$it")}, .isNew = true},
            text("look up in a table"), text("Says for each value what it becomes"));
        add("concat($it, $blank)");
        add(R"(concat($it, " ", $blank))", text("followed by a space and…"));
        add(R"(string-join($it, " "))");
        add("sum($it)");
        add("format-date($it, $blank)");
        add("format-number($it, $blank)");
    }

    void addOwn()
    {
        const language::SyntaxTree& syntax = m_survey.syntax();
        m_group = text("This project");
        for (const language::LookupStatement& lookup : syntax.lookups)
            add(callOf(lookup.name.text, 1));
        for (const language::FunctionStatement& function : syntax.functions)
            add(callOf(function.name.text, function.parameters.size()));
        for (const language::ParamStatement& parameter : syntax.parameters)
            add(parseTerm(m_survey, m_none, '$' + parameter.name.text), text("the parameter %1", parameter.name.text));
        const auto isTaken = [&](const std::string& name) {
            return m_survey.countUses(name, {0, syntax.text.size()}) > 0;
        };
        add({.kind = Term::Kind::Parameter, .text = freeName("value", isTaken), .isNew = true}, text("a new parameter"),
            text("A value that is given at each run"));
    }

    void addByType()
    {
        const auto addAll = [this](Text group, std::initializer_list<std::string_view> expressions) {
            m_group = std::move(group);
            for (const std::string_view expression : expressions)
                add(expression);
        };
        addAll(text("Lists"),
               {"first($it)", "last($it)", "count($it)", "avg($it)", "min($it)", "max($it)", "distinct($it)"});
        addAll(text("Text"), {"normalize-space($it)", "upper-case($it)", "lower-case($it)",
                              R"(substring($it, 1, $blank))", "substring-before($it, $blank)",
                              "substring-after($it, $blank)", R"(replace($it, $blank, ""))", "string-length($it)"});
        add("concat($blank, $it)", text("with something before it"));
        add(R"(translate($it, " ", ""))", text("without spaces"));
        addAll(text("Numbers"), {"$it + $blank", "$it - $blank", "$it * $blank", "$it div $blank", "round($it, 2)",
                                 "abs($it)", "parse-number($it, $blank)"});
        add(R"(translate($it, ".,", ",."))", text("with a decimal comma"));
        addAll(text("Dates"), {"format-dateTime($it, $blank)", "format-time($it, $blank)", "parse-date($it, $blank)",
                               "parse-dateTime($it, $blank)", "add-days($it, $blank)", "year-from-date($it)",
                               "month-from-date($it)", "day-from-date($it)", "current-date()", "current-dateTime()"});
        addAll(text("Conditions"), {"$it = $blank", "contains($it, $blank)", "exists($it)", "missing($it)",
                                    "$it and $blank = $blank", "$it or $blank = $blank", "not $it"});
    }

    const Survey& m_survey;
    Variables m_none{m_survey.resolver(Side::Source)};
    Text m_group;
    std::vector<Recipe> m_recipes;
};

} // namespace

std::vector<Recipe> recipesOf(const Survey& survey)
{
    return RecipeBook(survey).collect();
}

Term applied(const Recipe& recipe, Term subject)
{
    Term result = recipe.pattern;
    if (result.kind == Term::Kind::Parameter && result.isNew && subject.kind == Term::Kind::Text)
        result.fallback = subject.text;
    // A total takes the place of the one that a list has had so far.
    if (result.takesList(0) && isTotal(subject) && !subject.operands.empty())
        subject = Term(subject.operands.front());
    const bool isChain = result.calls("concat") || result.calls("and") || result.calls("or");
    if (isChain && subject.calls(result.text) && isSubject(result.operands.front())) {
        subject.operands.insert(subject.operands.end(), result.operands.begin() + 1, result.operands.end());
        subject.spelling.clear();
        return subject;
    }
    replaceWhere(result, isSubject, subject);
    return result;
}

Term asFunction(Term term, std::string name)
{
    Term call{.kind = Term::Kind::Function, .text = std::move(name), .isNew = true};
    term.forgetSpellings();
    const std::function<void(Term&)> abstract = [&](Term& part) {
        // A function takes one value for each argument, so a total stays outside.
        if (part.kind != Term::Kind::Field && part.kind != Term::Kind::Written && !part.takesList(0)) {
            for (std::size_t i = 0; i < part.argumentCount(); ++i)
                abstract(part.operands[i]);
            return;
        }
        const auto index = static_cast<std::size_t>(std::ranges::find(call.operands, part) - call.operands.begin());
        if (index == call.operands.size()) {
            const std::vector<Term> fields = part.fields();
            const auto isTaken = [&](const std::string& each) { return std::ranges::count(call.parameters, each) > 0; };
            call.parameters.push_back(
                freeName(fields.empty() ? "value" : nameAfter(lastStepOf(fields.front().text)), isTaken));
            call.operands.push_back(part);
        }
        part = {.kind = Term::Kind::Written, .text = '$' + call.parameters[index]};
    };
    abstract(term);
    call.operands.push_back(std::move(term));
    return call;
}

Text titleOf(const Term& call)
{
    static const std::map<std::string_view, Text> titles{
        {"=", text("is")},
        {"!=", text("is not")},
        {"<", text("is less than")},
        {"<=", text("is at most")},
        {">", text("is more than")},
        {">=", text("is at least")},
        {"contains", text("contains")},
        {"starts-with", text("starts with")},
        {"ends-with", text("ends with")},
        {"matches", text("matches the pattern")},
        {"exists", text("is present")},
        {"missing", text("is absent")},
        {"and", text("and")},
        {"or", text("or")},
        {"not", text("does not hold")},
        {"if", text("choice")},
        {"coalesce", text("if absent, use")},
        {"+", text("plus")},
        {"-", text("minus")},
        {"*", text("times")},
        {"div", text("divided by")},
        {"first", text("the first")},
        {"last", text("the last")},
        {"string-join", text("joined")},
        {"sum", text("sum")},
        {"count", text("count")},
        {"avg", text("average")},
        {"min", text("the least")},
        {"max", text("the greatest")},
        {"distinct", text("without duplicates")},
        {"concat", text("followed by")},
        {"normalize-space", text("trimmed")},
        {"upper-case", text("in capitals")},
        {"lower-case", text("in small letters")},
        {"substring", text("a part")},
        {"substring-before", text("the part before")},
        {"substring-after", text("the part after")},
        {"replace", text("replace")},
        {"translate", text("swap characters")},
        {"string-length", text("length")},
        {"round", text("rounded")},
        {"abs", text("without its sign")},
        {"format-number", text("number format")},
        {"parse-number", text("read as a number")},
        {"format-date", text("date format")},
        {"format-dateTime", text("date and time format")},
        {"format-time", text("time format")},
        {"parse-date", text("read as a date")},
        {"parse-dateTime", text("read as a date and time")},
        {"add-days", text("add days")},
        {"year-from-date", text("the year")},
        {"month-from-date", text("the month")},
        {"day-from-date", text("the day")},
        {"current-date", text("today")},
        {"current-dateTime", text("now")},
        {"position", text("running number")},
    };
    if (call.calls("-") && call.operands.size() == 1)
        return text("negated");
    const auto title = call.kind == Term::Kind::Call ? titles.find(call.text) : titles.end();
    return title == titles.end() ? verbatim(call.text) : title->second;
}

Text labelOf(const Term& call, std::size_t argument)
{
    static const std::map<std::string_view, Text> labels{
        {"condition", text("when")},      {"then", text("use")},       {"else", text("otherwise")},
        {"start", text("from position")}, {"length", text("length")},  {"pattern", text("pattern")},
        {"replacement", text("with")},    {"separator", text("with")}, {"places", text("decimal places")},
        {"from", text("each of")},        {"to", text("with")},        {"decimal-mark", text("decimal mark")},
        {"flags", text("options")},
    };
    if (call.kind == Term::Kind::Function)
        return argument < call.parameters.size() ? verbatim(call.parameters[argument]) : text("defined as");
    const functions::Function* function = call.function();
    if (!function || argument >= function->parameters.size() || isComparison(call))
        return {};
    const std::string_view name = function->parameters[argument].name;
    const auto label = labels.find(name.substr(0, name.find('?')));
    return label == labels.end() ? Text() : label->second;
}

bool isTotal(const Term& term)
{
    return isIn(totals(), term);
}

bool isComparison(const Term& term)
{
    return isIn(comparisons(), term);
}

std::vector<Term> alternativesTo(const Term& call)
{
    static const std::vector<Family> families{totals(),
                                              comparisons(),
                                              {"and", "or"},
                                              {"+", "-", "*", "div"},
                                              {"upper-case", "lower-case"},
                                              {"substring-before", "substring-after"},
                                              {"year-from-date", "month-from-date", "day-from-date"}};
    const auto family = std::ranges::find_if(families, [&](const Family& each) { return isIn(each, call); });
    std::vector<Term> alternatives;
    for (const std::string_view name : family == families.end() || call.operands.empty() ? Family() : *family) {
        Term& other = alternatives.emplace_back(Term::call(std::string(name), call.operands));
        const functions::Function* function = functions::findFunction(name);
        if (function && !function->takes(other.operands.size()))
            other.operands.resize(function->takes(1) ? 1 : 2, isTotal(other) ? Term::ofText(" ") : Term());
        else if (!function && other.operands.size() < 2)
            other.operands.emplace_back();
    }
    return alternatives;
}

} // namespace espalier::authoring
