#pragma once

#include "authoring/forms/part.h"
#include "authoring/forms/recipes.h"
#include "authoring/forms/rewriting.h"
#include "authoring/model/connection.h"

namespace espalier::authoring {

/// Refuses unless the text parses and both schemas are loaded.
std::shared_ptr<const Survey> surveyOf(const CheckedProject& project);

/// A term of a form: the index of its part, and then that of an operand for each level.
using Address = std::vector<std::size_t>;

/// Something that one click puts into a place of a form.
struct Choice {
    Term term;
    Text label;
    Address address;
};

/// A project to run on the sample, and what its columns show. See probeOf().
struct Probe {
    std::string text;
    std::vector<Text> columns;
};

/// What is behind a box, while it is edited. It works wherever that stands in the text, also in loops and templates,
/// and changes nothing until its change() is made. Those of its functions that cannot go on throw a Refusal.
class Form {
public:
    enum class Subject {
        Value,
        Condition, ///< Whether a target is made.
        Loop,
        Call, ///< Of a template.
    };

    /// Nothing for a connection that no form shows.
    static std::optional<Form> of(const CheckedProject& project, const Connection& connection);
    // `rule` is the selected one, which is preferred.
    static Form ofValue(const CheckedProject& project, const NodePath& target, std::string_view rule = {});
    static Form ofCondition(const CheckedProject& project, const NodePath& target, std::string_view rule = {});
    static Form ofLoop(const CheckedProject& project, const NodePath& target, std::string_view rule = {});
    static Form ofNewCall(const CheckedProject& project, const NodePath& target, const std::string& called,
                          std::string_view rule = {});

    [[nodiscard]] Subject subject() const { return m_subject; }
    [[nodiscard]] const Survey& survey() const { return *m_survey; }
    /// What the form is about, in a sentence.
    [[nodiscard]] Text lead() const;
    /// Says so if it is in a template that others use too.
    [[nodiscard]] Text caveat() const;

    [[nodiscard]] const std::vector<Part>& parts() const { return m_parts; }
    /// Returns where it starts.
    Address addPart(Part::Role role);
    void removePart(std::size_t index) { m_parts.erase(m_parts.begin() + static_cast<std::ptrdiff_t>(index)); }
    void setDescending(std::size_t index, bool isDescending) { m_parts[index].isDescending = isDescending; }

    [[nodiscard]] const Term& at(const Address& address) const;
    /// Null for a whole part.
    [[nodiscard]] const Term* callAround(const Address& address) const;
    /// The first place that is still to be filled in.
    [[nodiscard]] std::optional<Address> firstBlank() const;
    void set(const Address& address, Term term);
    /// Changes the name, the table or the default of what the term there defines.
    void redefine(const Address& address, const Term& term);
    /// Into a place, or at the start of the steps that end there. A list gives its first until a total is applied.
    /// Returns the address of what has become of it.
    Address setField(Address address, const NodePath& field);
    void setTyped(std::size_t part, std::string_view expression);
    void apply(Address address, const Recipe& recipe);
    /// Leaves what the step was applied to. A further argument of a list of them goes altogether.
    void remove(const Address& address);
    [[nodiscard]] bool isRemovable(const Address& address) const;
    void makeFunction(std::size_t part);
    /// With a new lookup or parameter as the last step of its value, unless that is one.
    [[nodiscard]] Form withNew(Term::Kind kind) const;

    /// The source element that fields are nearest to here.
    [[nodiscard]] NodePath record() const;
    [[nodiscard]] bool canTake(const Address& address, const OutlineNode& source) const;
    /// Those that the target's type lists.
    [[nodiscard]] std::vector<std::string> targetValues() const;
    /// The term whose values in the sample the choices at the address depend on, or a lookup's keys.
    [[nodiscard]] std::optional<Address> sampledFor(const Address& place) const;
    [[nodiscard]] std::vector<Choice> choicesAt(const Address& place, const std::vector<std::string>& samples) const;

    /// Empty while a place is blank.
    [[nodiscard]] std::string expressionOf(std::size_t part) const;
    /// The fields, and then the result.
    [[nodiscard]] Probe results(const std::filesystem::path& schema) const;
    [[nodiscard]] Probe valuesAt(const Address& address, const std::filesystem::path& schema) const;
    /// In terms of the text that the form was opened on. Never throws.
    [[nodiscard]] Change change() const;

private:
    Form(Subject subject, std::shared_ptr<const Survey> survey, const Site& site, NodePath target);
    /// At the step that makes the target, or else at the one that a new item for it goes into.
    static Form around(Subject subject, const CheckedProject& project, const NodePath& target, std::string_view rule);

    void read();
    /// For a new definition: after the target, and taken neither in the project nor in the form.
    [[nodiscard]] std::string freshName() const;
    /// The argument that the choices for a step are about: what it compares with, or its format. Else the address
    /// itself.
    [[nodiscard]] Address settingOf(Address address) const;
    Term& edit(const Address& address);
    [[nodiscard]] bool isInDefinition(const Address& address) const;
    [[nodiscard]] Variables variablesOf(std::size_t part) const;
    void connectRecordFor(const NodePath& field);
    [[nodiscard]] std::vector<Term> knownConditions() const;

    void write(Rewriting& rewriting) const;
    void writeValue(Rewriting& rewriting) const;
    void writeCondition(Rewriting& rewriting) const;
    void writeCall(Rewriting& rewriting) const;
    /// The steps from the site down to the target.
    [[nodiscard]] std::string newSteps(bool mayStayEmpty) const;

    Subject m_subject;
    std::shared_ptr<const Survey> m_survey;
    const Site* m_site;
    NodePath m_target; ///< Empty for a loop that is not opened from one.
    std::string m_called;
    std::vector<Part> m_parts;
};

} // namespace espalier::authoring
