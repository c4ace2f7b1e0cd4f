#include "oracle/functions.h"

#include <QRegularExpression>

#include <functional>

namespace espalier::oracle {
namespace {

class Arguments {
public:
    explicit Arguments(const Names& texts) : m_texts(texts) {}

    [[nodiscard]] bool has(std::size_t position) const { return position < m_texts.size(); }
    [[nodiscard]] const std::string& bytes(std::size_t position) const { return m_texts.at(position); }
    [[nodiscard]] QString text(std::size_t position) const { return QString::fromStdString(bytes(position)); }
    [[nodiscard]] Number number(std::size_t position) const { return Number::read(bytes(position)).value(); }
    [[nodiscard]] std::string joined() const { return joinedBy(m_texts, ""); }

    /// For the patterns in which XPath and Perl differ only by this: in XPath, $ does not match before a last newline.
    [[nodiscard]] QRegularExpression pattern(std::size_t flagsPosition) const
    {
        const bool ignoresCase = has(flagsPosition) && text(flagsPosition) == u"i";
        return QRegularExpression((ignoresCase ? "(?i)" : "") + text(1).replace(u'$', "\\z"));
    }

private:
    const Names& m_texts;
};

Datum textDatum(const QString& text)
{
    return Datum::ofText(text.toStdString());
}

Datum substringOf(const Arguments& arguments)
{
    const std::int64_t first = arguments.number(1).nearestInteger();
    std::u32string part;
    std::int64_t position = 0;
    for (const char32_t character : arguments.text(0).toStdU32String()) {
        if (++position >= first && (!arguments.has(2) || position < first + arguments.number(2).nearestInteger()))
            part += character;
    }
    return textDatum(QString::fromStdU32String(part));
}

Datum textBefore(const Arguments& arguments)
{
    const qsizetype start = arguments.text(0).indexOf(arguments.text(1));
    return textDatum(start < 0 ? QString() : arguments.text(0).left(start));
}

Datum textAfter(const Arguments& arguments)
{
    const qsizetype start = arguments.text(0).indexOf(arguments.text(1));
    return textDatum(start < 0 ? QString() : arguments.text(0).mid(start + arguments.text(1).size()));
}

Datum replacedIn(const Arguments& arguments)
{
    const QString text = arguments.text(0);
    const QString replacement = arguments.text(2);
    QString result;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : arguments.pattern(3).globalMatch(text)) {
        result += text.mid(done, match.capturedStart() - done);
        for (qsizetype i = 0; i < replacement.size(); ++i)
            result += replacement[i] == u'$' ? match.captured(replacement[++i].digitValue()) : replacement.mid(i, 1);
        done = match.capturedEnd();
    }
    return textDatum(result + text.mid(done));
}

Datum roundedNumber(const Arguments& arguments)
{
    const std::int64_t places = arguments.has(1) ? arguments.number(1).nearestInteger() : 0;
    return Datum::ofNumber(arguments.number(0).rounded(static_cast<int>(places)));
}

template <typename Operation>
Datum calculated(const Arguments& arguments)
{
    return Datum::ofNumber(Operation()(arguments.number(0), arguments.number(1)));
}

} // namespace

bool takesNumberAt(const std::string& name, std::size_t position)
{
    static const std::set<std::string> numeric{"+", "-", "*", "div", "mod", "number", "round"};
    return numeric.contains(name) || (name == "substring" && position > 0);
}

Datum applied(const std::string& name, const Names& arguments)
{
    using A = const Arguments&;
    static const std::map<std::string, Datum (*)(A)> functions{
        {"+", calculated<std::plus<>>},
        {"-", calculated<std::minus<>>},
        {"*", calculated<std::multiplies<>>},
        {"div", calculated<std::divides<>>},
        {"mod", calculated<std::modulus<>>},
        {"number", [](A a) { return Datum::ofNumber(a.number(0)); }},
        {"round", roundedNumber},
        {"concat", [](A a) { return Datum::ofText(a.joined()); }},
        {"upper-case", [](A a) { return textDatum(a.text(0).toUpper()); }},
        {"lower-case", [](A a) { return textDatum(a.text(0).toLower()); }},
        {"normalize-space", [](A a) { return textDatum(a.text(0).simplified()); }},
        {"string-length", [](A a) { return Datum::ofNumber(Number(a.text(0).toUcs4().size())); }},
        {"substring", substringOf},
        {"substring-before", textBefore},
        {"substring-after", textAfter},
        {"contains", [](A a) { return Datum::ofTruth(a.bytes(0).find(a.bytes(1)) != std::string::npos); }},
        {"starts-with", [](A a) { return Datum::ofTruth(a.bytes(0).starts_with(a.bytes(1))); }},
        {"ends-with", [](A a) { return Datum::ofTruth(a.bytes(0).ends_with(a.bytes(1))); }},
        {"matches", [](A a) { return Datum::ofTruth(a.pattern(2).match(a.text(0)).hasMatch()); }},
        {"replace", replacedIn},
    };
    return functions.at(name)(Arguments(arguments));
}

} // namespace espalier::oracle
