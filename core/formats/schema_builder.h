#pragma once

#include "schema/schema.h"

namespace espalier::formats {

/// Puts together a schema without namespaces, whose content models are sequences.
class SchemaBuilder {
public:
    explicit SchemaBuilder(std::vector<std::filesystem::path> files) { schema.files = std::move(files); }

    schema::TypeId addType(schema::Content content, schema::SimpleTypePtr value = schema::textType())
    {
        schema.types.push_back({.content = content, .value = std::move(value)});
        return schema.types.size() - 1;
    }

    /// The reference holds until the next element is added.
    schema::Element& addChild(schema::TypeId parent, const std::string& name, schema::TypeId type,
                              schema::Occurs occurs)
    {
        schema::ContentModel& model = schema.types[parent].model;
        model.slots.push_back({{{}, name}, addElement(name, type)});
        model.root.children.push_back({schema::Particle::Kind::Slot, occurs, model.slots.size() - 1});
        return schema.elements.back();
    }

    schema::Element& addRoot(const std::string& name, schema::TypeId type)
    {
        schema.declaredRoot = xml::Name{{}, name};
        schema.globalElements[*schema.declaredRoot] = addElement(name, type);
        return schema.elements.back();
    }

    schema::Schema schema;

private:
    schema::ElementId addElement(const std::string& name, schema::TypeId type)
    {
        schema.elements.push_back({.name = {{}, name}, .type = type, .where = {schema.files.front().string()}});
        return schema.elements.size() - 1;
    }
};

} // namespace espalier::formats
