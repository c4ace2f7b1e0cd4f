#include "schema/xerces.h"

#include <mutex>
#include <unicode/unistr.h>
#include <unicode/ustring.h>
#include <utility>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/util/XMLNetAccessor.hpp>

namespace espalier::schema {

void initialiseXerces()
{
    // It is never terminated, as another thread may still be using it.
    static std::once_flag started;
    std::call_once(started, [] {
        xercesc::XMLPlatformUtils::Initialize();
        delete std::exchange(xercesc::XMLPlatformUtils::fgNetAccessor, nullptr);
    });
}

std::string toUtf8(const char16_t* text)
{
    std::string result;
    icu::UnicodeString(/*isTerminated=*/1, text, -1).toUTF8String(result);
    return result;
}

std::u16string toUtf16(std::string_view text)
{
    std::u16string result(text.size(), u'\0');
    auto size = static_cast<std::int32_t>(text.size());
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8WithSub(result.data(), size, &size, text.data(), size, u'\uFFFD', nullptr, &status);
    result.resize(static_cast<std::size_t>(size));
    return result;
}

} // namespace espalier::schema
