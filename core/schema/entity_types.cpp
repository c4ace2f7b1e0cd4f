#include "schema/entity_types.h"

namespace espalier::schema {

SimpleTypePtr withEntitiesOf(const Schema& schema, const SimpleTypePtr& type)
{
    if (!type || (type->item ? type->item : type)->builtin != "ENTITY")
        return type;
    SimpleType narrowed = *type;
    if (type->item) {
        narrowed.item = withEntitiesOf(schema, type->item);
    } else if (schema.unparsedEntities.empty()) {
        narrowed.enumeration.clear();
        narrowed.maxLength = 0; // which no name has
    } else {
        narrowed.enumeration.assign(schema.unparsedEntities.begin(), schema.unparsedEntities.end());
    }
    return makeType(std::move(narrowed));
}

} // namespace espalier::schema
