#pragma once

#include "authoring/draft/names.h"
#include "authoring/model/change.h"

namespace espalier::authoring {

/// What a variable stands for.
struct Binding {
    std::string name;
    std::optional<NodePath> path; ///< Of the source node that it is, or whose value it is.
    bool isValue = false;
    bool isList = false;
    /// Whether a newly chosen field may be reached from it.
    bool isAnchor = true;
    const language::Expression* definition = nullptr; ///< Of a `let` or a key.
    /// Set for a step that has no name yet: where `as $name` goes, should anything need it.
    std::optional<std::size_t> namePlace;
    /// The item that does nothing but bind it, such as `title = $title`.
    std::optional<Range> item;
};

/// Where an expression leads in the source.
struct SourcePlace {
    NodePath path;
    bool isList = false;
    bool isPlain = true; ///< Whether it is all the nodes there, and not a choice of them.
};

/// The variables at one place of a rule, the innermost last.
class Variables {
public:
    explicit Variables(const Resolver& source) : m_source(&source) {}

    [[nodiscard]] const std::vector<Binding>& all() const { return m_bindings; }
    [[nodiscard]] const Binding* find(std::string_view name) const;
    [[nodiscard]] std::optional<SourcePlace> placeOf(const language::Expression& expression) const;
    /// The variable from which the field is reached. Null if that is the document.
    [[nodiscard]] const Binding* anchorOf(const NodePath& field) const;
    /// Whether the field may have several nodes here.
    [[nodiscard]] bool isList(const NodePath& field) const;
    [[nodiscard]] bool repeatsBetween(const NodePath& ancestor, const NodePath& path) const;

    void add(Binding binding) { m_bindings.push_back(std::move(binding)); }
    /// Adds the variables of a loop's patterns. A step that gets a name of its own gets none that is `taken`.
    void match(const language::PatternClause& clause, const std::function<bool(const std::string&)>& isTaken);
    void define(const std::string& name, const language::Expression& value);
    /// After `group by`: the variables from this index on are lists.
    void gather(std::size_t first);
    /// For a place that is made once however often its rule fires: fields of the records are lists there.
    void leaveRecords();

private:
    struct Matching;

    [[nodiscard]] std::optional<OutlineNode> nodeAt(const std::optional<NodePath>& from,
                                                    const language::Step& step) const;
    void match(const language::Path& path, std::optional<NodePath> from, const language::Item* item,
               const Matching& matching);

    const Resolver* m_source;
    std::vector<Binding> m_bindings;
};

/// Whether it is only a name after a `/`.
bool isPlainStep(const language::Step& step);
/// Where its brackets are, or would be.
std::size_t endOfMarks(const language::Step& step);

} // namespace espalier::authoring
