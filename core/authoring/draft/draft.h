#pragma once

#include "authoring/draft/constructs.h"
#include "authoring/draft/schema_names.h"
#include "authoring/draft/splicer.h"
#include "authoring/draft/terms.h"
#include "base/finding.h"

#include <deque>

namespace espalier::authoring {

/// A `key`, or a `dependency` with its function.
struct DraftConstraint {
    struct Field {
        std::string spelling;
        NodePath path;
    };

    Field subject;
    std::string function;
    std::vector<Field> fields;
    bool isRemoved = false;
    Range range;                ///< Where it stood in the text.
    std::string printedAtFirst; ///< Empty for a new one.

    [[nodiscard]] bool isKey() const { return function.empty(); }
    /// The node that the fields start from.
    [[nodiscard]] NodePath owner() const { return isKey() ? subject.path : parentOf(subject.path); }
    [[nodiscard]] std::vector<NodePath> fieldPaths() const;
    [[nodiscard]] std::string printed() const;
};

/// A project's rules and constraints in a form that gestures can change freely. Only finish() thinks about text.
class Draft : public SchemaNames {
public:
    explicit Draft(const CheckedProject& project);

    [[nodiscard]] const CheckedProject& project() const { return m_project; }

    /// In the order of the text, then the new ones. The pointers last as long as the draft.
    [[nodiscard]] std::vector<DraftRule*> rules();
    [[nodiscard]] DraftRule* findRule(std::string_view name);
    /// Refuses if there is none.
    DraftRule& rule(std::string_view name);
    /// From root to root, and named after a step.
    DraftRule& addRule(std::string_view afterStep);
    DraftRule& copyRule(const DraftRule& rule, std::string_view afterStep);
    void removeRule(const DraftRule& rule);
    /// The rule as it was at the last checkpoint. For a copy, that is its original; for a new rule, an empty one.
    [[nodiscard]] const DraftRule& earlier(const DraftRule& rule) const;
    /// The rules that were removed since the last checkpoint, as they were then.
    [[nodiscard]] std::vector<const DraftRule*> removedRules() const;
    void checkpoint();

    /// The rule with this index in the text as it stands there, if it has constructs that no gesture writes.
    [[nodiscard]] const DraftRule* writtenRule(std::size_t index) const;
    /// Lets the change replace or delete the rule's constructs with this text, as the analyst has asked for just that.
    void release(const DraftRule& rule, std::string_view construct);
    void releaseAll(const DraftRule& rule);
    /// Lets the change rename the variables of constructs, and alter what their rule fires for.
    void takeAsTyped() { m_isAsTyped = true; }

    /// Adds a step for each node between `start` and the path, and returns the last.
    StepId extend(Side side, DraftPattern& pattern, StepId start, const NodePath& path);

    [[nodiscard]] std::vector<DraftConstraint*> constraintsOn(const NodePath& subject);
    [[nodiscard]] DraftConstraint* keyOf(const NodePath& record);
    [[nodiscard]] const std::deque<DraftConstraint>& constraints() const { return m_constraints; }
    DraftConstraint& addConstraint(const NodePath& subject, std::string function = {});
    /// Fields that it has already keep their spelling.
    void setFields(DraftConstraint& constraint, const std::vector<NodePath>& fields);

    /// Adds an `allow` line.
    void allow(const Allowance& allowance) { m_allowances.push_back(allowance.statement()); }

    /// For changes to the statements that a draft does not hold.
    Splicer& splicer() { return m_splicer; }

    void select(const DraftRule& rule) { m_selected = &rule; }
    /// The last hint of a gesture is the one that is shown.
    void hint(Text what) { m_hint = std::move(what); }

    /// Refuses if the text would not parse or would be the same, or if a construct would be lost or harmed.
    [[nodiscard]] Change finish(Text title) const;

private:
    struct Entry {
        DraftRule rule;
        DraftRule earlier;
        std::string printedAtFirst;
        bool isRemoved = false;
        std::optional<DraftRule> written;  ///< As it was read, if it has constructs.
        std::vector<Construct> constructs; ///< Those that must stay.
    };

    Entry& entryOf(const DraftRule& rule);
    std::string freeRuleName(std::string_view afterStep);
    void checkConstructs(const Entry& entry) const;
    void checkSoundness(const language::SyntaxTree& changed) const;
    [[noreturn]] void refuseFor(const Construct& construct) const;
    [[nodiscard]] std::string printed() const;

    CheckedProject m_project;
    Splicer m_splicer{m_project.syntax()};
    std::deque<Entry> m_rules;
    std::deque<DraftConstraint> m_constraints;
    std::vector<std::string> m_allowances; ///< The new ones.
    const DraftRule* m_selected = nullptr;
    Text m_hint;
    bool m_isAsTyped = false;
};

/// Refuses if the checker finds an error in the changed text, and found none in the project.
void refuseIfUnsound(const CheckedProject& project, const language::SyntaxTree& changed);
/// A refusal if the text has a syntax error.
std::optional<Change> refusalOfBrokenText(const CheckedProject& project);
/// Runs a gesture on a draft of the project.
Change attempt(const CheckedProject& project, Text title, const std::function<void(Draft&)>& gesture);

} // namespace espalier::authoring
