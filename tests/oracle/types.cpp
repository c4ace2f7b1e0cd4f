#include "oracle/types.h"

#include <QDate>
#include <QRegularExpression>

#include <algorithm>

namespace espalier::oracle {
namespace {

QRegularExpression wholeText(const char* pattern)
{
    return QRegularExpression(QRegularExpression::anchoredPattern(QString::fromLatin1(pattern)));
}

/// The minute at which the day starts.
std::optional<Number> startOfDay(const QString& text)
{
    static const QRegularExpression date = wholeText(R"((\d{4}-\d\d-\d\d)(?:Z|([+-])(0\d|1[0-3]):([0-5]\d))?)");
    const QRegularExpressionMatch parts = date.match(text);
    const QDate day = QDate::fromString(parts.captured(1), Qt::ISODate);
    if (!day.isValid())
        return std::nullopt;
    const int offset = parts.captured(3).toInt() * 60 + parts.captured(4).toInt();
    return Number(day.toJulianDay() * 24 * 60 + (parts.captured(2) == u"-" ? offset : -offset));
}

} // namespace

bool accepts(Type type, const std::string& value)
{
    static const QRegularExpression name = wholeText(R"([\pL_][\pL\d_.-]*)");
    static const QRegularExpression token = wholeText(R"([\pL\d_.:-]+)");
    static const QRegularExpression integer = wholeText(R"([+-]?\d+)");
    static const QRegularExpression code = wholeText("[a-z]{1,3}");
    const QString text = QString::fromStdString(value);
    const auto allAre = [&](Type item) {
        return std::ranges::all_of(text.split(u' '),
                                   [&](const QString& each) { return accepts(item, each.toStdString()); });
    };
    switch (type) {
    case Type::String: break;
    case Type::Token: return token.match(text).hasMatch();
    case Type::Tokens: return allAre(Type::Token);
    case Type::Enumeration: return value == "x" || value == "y" || value == "z";
    case Type::Id:
    case Type::IdRef: return name.match(text).hasMatch();
    case Type::IdRefs: return allAre(Type::IdRef);
    case Type::Integer: return integer.match(text).hasMatch();
    case Type::Decimal:
    case Type::Boolean:
    case Type::Date: return magnitudeOf(domainOf(type, true), value).has_value();
    case Type::Code: return code.match(text).hasMatch();
    }
    return true;
}

bool isList(Type type)
{
    return type == Type::Tokens || type == Type::IdRefs;
}

Domain domainOf(Type type, bool isXsd)
{
    switch (type) {
    case Type::Integer:
    case Type::Decimal: return Domain::Number;
    case Type::Boolean: return Domain::Boolean;
    case Type::Date: return Domain::Date;
    default: return isXsd ? Domain::String : Domain::Untyped;
    }
}

std::optional<Number> magnitudeOf(Domain domain, const std::string& text)
{
    const QString trimmed = QString::fromStdString(text).trimmed();
    if (domain == Domain::Date)
        return startOfDay(trimmed);
    if (domain != Domain::Boolean)
        return Number::read(text);
    if (trimmed == u"true" || trimmed == u"1")
        return Number(1);
    return trimmed == u"false" || trimmed == u"0" ? std::optional(Number(0)) : std::nullopt;
}

Value canonical(Domain domain, const Value& value)
{
    const std::optional<Number> magnitude =
        value.isConstant() && hasSpellings(domain) ? magnitudeOf(domain, value.text) : std::nullopt;
    return magnitude ? Value::constant(magnitude->text()) : value;
}

} // namespace espalier::oracle
