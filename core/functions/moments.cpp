#include "functions/moments.h"

#include "base/diagnostic.h"
#include "base/text_tools.h"

#include <charconv>
#include <cstdlib>
#include <ctime>

namespace espalier::functions {
namespace {

namespace chrono = std::chrono;

using schema::MomentForm;

std::optional<schema::Moment> anyMomentOf(std::string_view text)
{
    const bool hasTime = text.find('T') != std::string_view::npos;
    return schema::readMoment(hasTime ? MomentForm::DateTime : MomentForm::Date, trimmed(text));
}

OptionalText spellingInUtc(const std::optional<schema::Moment>& own)
{
    if (!own)
        return std::nullopt;
    const schema::Moment inUtc = schema::momentAt(own->instant(), own->fraction, std::nullopt);
    return inUtc.time.count() == 0 && inUtc.fraction.empty() ? spellDate(inUtc) : spellDateTime(inUtc);
}

OptionalText keyOfInstant(const std::optional<schema::Moment>& moment)
{
    // This gives the seconds of every year the same number of digits.
    constexpr std::int64_t padding = 5'000'000'000'000'000'000;
    if (!moment)
        return std::nullopt;
    return std::to_string(padding + moment->instant().time_since_epoch().count()).append(moment->fraction);
}

} // namespace

std::optional<schema::Moment> localMomentOf(std::string_view text)
{
    const std::optional<schema::Moment> moment = anyMomentOf(text);
    const bool fits = moment && moment->day >= chrono::sys_days(chrono::year::min() / 1 / 1) &&
                      moment->day <= chrono::sys_days(chrono::year::max() / 12 / 31);
    return fits ? moment : std::nullopt;
}

std::optional<schema::Moment> localTimeOf(std::string_view text)
{
    return schema::readMoment(MomentForm::Time, trimmed(text));
}

std::string clockTime()
{
    const char* variable = std::getenv("SOURCE_DATE_EPOCH");
    const std::string_view fixed = trimmed(variable ? variable : "");
    if (fixed.empty()) {
        const std::time_t now = std::time(nullptr);
        std::tm local{};
        localtime_r(&now, &local);
        const auto zone = chrono::duration_cast<chrono::minutes>(chrono::seconds(local.tm_gmtoff));
        return spellDateTime(schema::momentAt(chrono::sys_seconds(chrono::seconds(now)), {}, zone));
    }
    constexpr chrono::sys_seconds tooLate = chrono::sys_days(chrono::year(10'000) / 1 / 1);
    std::int64_t seconds = -1;
    const char* end = std::from_chars(fixed.data(), fixed.data() + fixed.size(), seconds).ptr;
    const chrono::sys_seconds instant{chrono::seconds(seconds)};
    if (end != fixed.data() + fixed.size() || seconds < 0 || instant >= tooLate)
        throw Failure(error("bad-clock", {}, text("SOURCE_DATE_EPOCH is %1, which is no time", inQuotes(fixed)),
                            text("set it to the number of seconds since 1970, or unset it")));
    return spellDateTime(schema::momentAt(instant, {}, chrono::minutes(0)));
}

OptionalText canonicalMoment(std::string_view text)
{
    return spellingInUtc(anyMomentOf(text));
}

OptionalText momentKey(std::string_view text)
{
    return keyOfInstant(anyMomentOf(text));
}

OptionalText canonicalTime(std::string_view text)
{
    return spellingInUtc(localTimeOf(text));
}

OptionalText timeKey(std::string_view text)
{
    // Its canonical spelling has the day already.
    const OptionalText key = keyOfInstant(localTimeOf(text));
    return key ? key : momentKey(text);
}

} // namespace espalier::functions
