#include "schema/xerces.h"

#include "base/text_tools.h"

#include <algorithm>
#include <mutex>
#include <utility>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/util/XMLNetAccessor.hpp>

namespace espalier::schema {
namespace {

constexpr char32_t highSurrogates = 0xD800;
constexpr char32_t lowSurrogates = 0xDC00;
constexpr char32_t firstPaired = 0x10000;
constexpr unsigned surrogateBits = 10;

} // namespace

void initialiseXerces()
{
    // It is never terminated: simple types, which use it, may live in statics.
    static std::once_flag started;
    std::call_once(started, [] {
        xercesc::XMLPlatformUtils::Initialize();
        delete std::exchange(xercesc::XMLPlatformUtils::fgNetAccessor, nullptr);
    });
}

std::string toUtf8(const char16_t* text)
{
    std::string result;
    for (; text && *text; ++text) {
        char32_t point = *text;
        if (point >= highSurrogates && point < lowSurrogates && text[1])
            point = firstPaired + ((point - highSurrogates) << surrogateBits) + (*++text - lowSurrogates);
        appendUtf8(result, point);
    }
    return result;
}

std::u16string toUtf16(std::string_view text)
{
    if (std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80U; }))
        return {text.begin(), text.end()};
    std::u16string result;
    for (const char32_t point : decodeUtf8(text)) {
        if (point >= firstPaired)
            result += static_cast<char16_t>(highSurrogates + ((point - firstPaired) >> surrogateBits));
        result += static_cast<char16_t>(point < firstPaired ? point : lowSurrogates + point % (1U << surrogateBits));
    }
    return result;
}

} // namespace espalier::schema
