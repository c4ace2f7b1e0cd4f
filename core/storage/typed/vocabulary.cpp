#include "storage/typed/vocabulary.h"

namespace espalier::storage {

std::string labelOf(std::string_view uri, std::string_view local, std::string_view home)
{
    return uri == home ? std::string(local) : std::string("{").append(uri).append("}").append(local);
}

xml::NameView nameOf(std::string_view label, std::string_view home)
{
    const std::size_t end = label.rfind('}');
    if (!label.starts_with('{') || end == std::string_view::npos)
        return {.local = label, .uri = home};
    return {.local = label.substr(end + 1), .uri = label.substr(1, end - 1)};
}

bool TypeFacts::usuallyPrecedes(const std::string& label, const std::string& other) const
{
    const auto rank = [this](const std::string& each) {
        const auto found = attributeOrder.find(each);
        return std::pair(found == attributeOrder.end() ? attributeOrder.size() : found->second, std::string_view(each));
    };
    return rank(label) < rank(other);
}

} // namespace espalier::storage
