#include "schema/xsd/builtin_types.h"

#include "schema/primitives.h"

#include <map>

namespace espalier::schema {
namespace {

using Table = std::map<std::string, SimpleTypePtr, std::less<>>;

/// The types of XSD 1.0, part 2, section 3. What their literals look like is in value_check.cpp.
class BuiltinTable {
public:
    BuiltinTable()
    {
        using enum SimpleType::Whitespace;
        types["anySimpleType"] = textType();
        for (const Primitive& primitive : primitives()) {
            add(primitive.name, {.primitive = std::string(primitive.name),
                                 .whitespace = primitive.name == "string" ? Preserve : Collapse});
        }
        add("normalizedString", {.whitespace = Replace});
        for (const char* name : {"token", "language", "NMTOKEN", "Name", "NCName", "ENTITY"})
            add(name, {.whitespace = Collapse});
        add("ID", {.whitespace = Collapse, .role = SimpleType::Role::Id});
        add("IDREF", {.whitespace = Collapse, .role = SimpleType::Role::IdRef});
        addList("NMTOKENS", "NMTOKEN");
        addList("IDREFS", "IDREF");
        addList("ENTITIES", "ENTITY");
        addInteger("integer", "", "");
        addInteger("nonPositiveInteger", "", "0");
        addInteger("negativeInteger", "", "-1");
        addInteger("long", "-9223372036854775808", "9223372036854775807");
        addInteger("int", "-2147483648", "2147483647");
        addInteger("short", "-32768", "32767");
        addInteger("byte", "-128", "127");
        addInteger("nonNegativeInteger", "0", "");
        addInteger("positiveInteger", "1", "");
        addInteger("unsignedLong", "0", "18446744073709551615");
        addInteger("unsignedInt", "0", "4294967295");
        addInteger("unsignedShort", "0", "65535");
        addInteger("unsignedByte", "0", "255");
    }

    Table types;

private:
    void add(std::string_view name, SimpleType type)
    {
        type.name = type.builtin = name;
        types.emplace(name, makeType(std::move(type)));
    }

    void addList(std::string_view name, const std::string& itemName)
    {
        const SimpleTypePtr& item = types.at(itemName);
        add(name, {.whitespace = item->whitespace, .role = item->role, .item = item, .minLength = 1});
    }

    void addInteger(std::string_view name, const std::string& least, const std::string& most)
    {
        const auto bound = [](const std::string& value) {
            return value.empty() ? std::nullopt : std::optional(SimpleType::Bound{value});
        };
        add(name, {.primitive = "decimal",
                   .whitespace = SimpleType::Whitespace::Collapse,
                   .lower = bound(least),
                   .upper = bound(most),
                   .fractionDigits = 0});
    }
};

const Table& table()
{
    static const Table types = BuiltinTable().types;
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
