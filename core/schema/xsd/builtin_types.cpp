#include "schema/xsd/builtin_types.h"

#include "schema/xsd/simple_types.h"

namespace espalier::schema {
namespace {

using Table = std::map<std::string, SimpleTypePtr, std::less<>>;

const Table& table()
{
    static const Table types = [] {
        const auto grammar = std::make_shared<xsd::Grammar>(xsd::Documents{xsd::emptyDocument({})});
        xsd::SimpleTypes converter(grammar);
        Table result;
        for (auto* type : grammar->components<xercesc::XSTypeDefinition>(xercesc::XSConstants::TYPE_DEFINITION)) {
            if (type->getTypeCategory() == xercesc::XSTypeDefinition::SIMPLE_TYPE)
                result[toUtf8(type->getName())] = converter.of(*type);
        }
        return result;
    }();
    return types;
}

} // namespace

const std::vector<std::string>& builtinTypeNames()
{
    static const std::vector<std::string> names = [] {
        std::vector<std::string> result;
        for (const auto& entry : table())
            result.push_back(entry.first);
        return result;
    }();
    return names;
}

bool isBuiltinType(std::string_view local)
{
    return local == "anyType" || table().contains(local);
}

SimpleTypePtr builtinType(std::string_view local)
{
    const auto found = table().find(local);
    return found == table().end() ? nullptr : found->second;
}

} // namespace espalier::schema
