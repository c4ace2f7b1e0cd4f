#include "backend/xquery/script/stand_ins.h"

#include "schema/unlisted_namespace.h"

#include <set>

namespace espalier::backend::xq {

std::vector<StandIn> standInsFor(const ir::Emit& copy, const schema::DocumentType& target)
{
    const schema::ElementId parent = copy.elements.front();
    std::vector<schema::Wildcard> wildcards;
    if (!copy.isAttribute)
        wildcards = target.shapes->of(parent).wildcards;
    for (const schema::TypeId type : target.shapes->concreteTypes(target.schema().elements[parent].type)) {
        if (const auto& others = target.schema().types[type].otherAttributes; others && copy.isAttribute)
            wildcards.push_back(*others);
    }
    std::set<std::string> uris{std::string(schema::unlistedNamespace)};
    for (const schema::Wildcard& each : wildcards)
        uris.insert(each.uris.begin(), each.uris.end());
    std::vector<StandIn> all;
    for (const std::string& uri : uris) {
        const auto admitting = std::ranges::find_if(wildcards, [&](const auto& each) { return each.allows(uri); });
        all.push_back(
            {{uri, "_any"}, admitting == wildcards.end() ? std::nullopt : std::optional(admitting->validation)});
    }
    return all;
}

void declareUnlistedNamespace(Script& script)
{
    script.declareOnce({"all.unlisted-namespace", xquery::string(std::string(schema::unlistedNamespace)),
                        "It stands for all that no wildcard lists."});
}

} // namespace espalier::backend::xq
