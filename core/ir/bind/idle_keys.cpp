#include "ir/bind/idle_keys.h"

#include "base/text_tools.h"

#include <algorithm>
#include <map>

namespace espalier::ir {
namespace {

using schema::ElementId;
using schema::IdentityConstraint;

bool selectsItself(const IdentityConstraint& constraint)
{
    return std::ranges::all_of(constraint.selector.alternatives,
                               [](const schema::Path& path) { return !path.anyDepth && path.elements.empty(); });
}

/// Where an element can repeat: the name of its parent, and its own path.
struct Repetition {
    std::string parent;
    std::string path;
};

/// For each element that a document can have, one repetition under each declaration that has room for several.
std::map<ElementId, std::vector<Repetition>> repetitionsIn(const schema::DocumentType& type)
{
    const std::vector<schema::Element>& elements = type.schema().elements;
    std::map<ElementId, std::vector<Repetition>> found{{type.root, {}}};
    std::vector<std::pair<ElementId, std::string>> reached{{type.root, '/' + elements[type.root].name.local}};
    for (std::size_t i = 0; i < reached.size(); ++i) {
        const auto [parent, above] = reached[i];
        for (const schema::Shape::Child& child : type.shapes->of(parent).children) {
            const std::string path = above + '/' + elements[child.element].name.local;
            if (child.element != schema::Schema::anyElement && found.try_emplace(child.element).second)
                reached.emplace_back(child.element, path);
            if (child.occurs.max > 1)
                found[child.element].push_back({elements[parent].name.local, path});
        }
    }
    return found;
}

/// As a `key` line has them. It takes only paths of named children.
std::optional<std::string> fieldsOfLine(const IdentityConstraint& key)
{
    std::vector<std::string> fields;
    for (const schema::Paths& field : key.fields) {
        const schema::Path& path = field.alternatives.front();
        std::vector<std::string> steps;
        for (const schema::NameTest& name : path.elements)
            steps.push_back(name.local.value_or("*"));
        if (path.attribute)
            steps.push_back('@' + path.attribute->local.value_or("*"));
        fields.push_back(steps.empty() ? "." : joined(steps, "/"));
        if (field.alternatives.size() > 1 || path.anyDepth || fields.back().find('*') != std::string::npos)
            return std::nullopt;
    }
    return joined(fields, ", ");
}

bool hasKeyAt(const std::string& path, const std::vector<Constraint>& keys)
{
    return std::ranges::any_of(keys, [&](const Constraint& key) {
        std::string own;
        for (NodeId id = key.subject; id != Pattern::document; id = key.pattern.nodes[id].parent)
            own.insert(0, '/' + key.pattern.nodes[id].name.local.value_or(""));
        return own == path;
    });
}

/// `projectKeys` is null for a source, on which a project has none.
std::optional<Diagnostic> warningOf(const IdentityConstraint& key, const std::string& element,
                                    const std::vector<Repetition>& repetitions,
                                    const std::vector<Constraint>* projectKeys)
{
    const auto meant = std::ranges::find_if(
        repetitions, [&](const Repetition& each) { return !projectKeys || !hasKeyAt(each.path, *projectKeys); });
    if (meant == repetitions.end() && !repetitions.empty())
        return std::nullopt;
    const std::optional<std::string> fields = projectKeys ? fieldsOfLine(key) : std::nullopt;
    return warning("idle-key", key.where,
                   text("the key %1 tells no two %2 apart, as the selector \".\" picks only the one that declares it",
                        key.name.local, element),
                   meant == repetitions.end()
                       ? text("declare it on an element above, with a selector that leads to %1", element)
                   : fields ? text("declare it on %1 with the selector %2, or give the project the line: %3",
                                   meant->parent, inQuotes(element), "key " + meant->path + " (" + *fields + ')')
                            : text("declare it on %1 with the selector %2", meant->parent, inQuotes(element)));
}

void reportIdleKeysIn(const schema::DocumentType& type, const std::vector<Constraint>* projectKeys, Problems& problems)
{
    const std::vector<schema::Element>& elements = type.schema().elements;
    std::map<xml::Name, ElementId> idleKeys;
    for (ElementId id = 0; id < elements.size(); ++id) {
        for (const IdentityConstraint& each : elements[id].constraints) {
            if (each.kind != IdentityConstraint::Kind::Reference && selectsItself(each))
                idleKeys.emplace(each.name, id);
        }
    }
    if (idleKeys.empty())
        return;
    for (const auto& [id, repetitions] : repetitionsIn(type)) {
        const std::string& name = elements[id].name.local;
        for (const IdentityConstraint& each : elements[id].constraints) {
            const auto referred = idleKeys.find(each.referredKey);
            if (idleKeys.contains(each.name)) {
                if (std::optional<Diagnostic> found = warningOf(each, name, repetitions, projectKeys))
                    problems.add(std::move(*found));
            } else if (referred != idleKeys.end() && referred->second != id && selectsItself(each)) {
                problems.add(
                    warning("idle-key", each.where,
                            text("%1 looks for the key %2 only inside the one %3 that declares it", each.name.local,
                                 each.referredKey.local, name),
                            text("declare both on an element that holds %1 and %2, with selectors that lead to those",
                                 name, elements[referred->second].name.local)));
            }
        }
    }
}

} // namespace

void reportIdleKeys(const Program& program, Problems& problems)
{
    if (program.source && !(program.target && program.source->schema().files == program.target->schema().files &&
                            program.source->root == program.target->root))
        reportIdleKeysIn(*program.source, nullptr, problems);
    if (program.target)
        reportIdleKeysIn(*program.target, &program.keys, problems);
}

} // namespace espalier::ir
