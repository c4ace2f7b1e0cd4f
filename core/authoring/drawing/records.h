#pragma once

#include "authoring/draft/rule.h"

namespace espalier::authoring {

/// A repeating step of a rule's target, and what makes it repeat.
///
/// The `driver` is the set of repeating source steps that the analyst wants one such element for: those around the
/// sources of its own fields, and of the fields of the records that hold it. A rule fires for the drivers of all its
/// records together, so a record whose driver is smaller than that comes out in pieces, unless a key or an identity
/// merges them. A record without a connected field has the driver that its identity names.
struct Record {
    StepId step = DraftPattern::document;
    std::size_t parent = 0;     ///< An index into Records::all().
    std::vector<StepId> fields; ///< The steps with a term, down to the next record.
    bool hasFedField = false;
    bool isFed = false; ///< Whether a field or the identity has a source.
    bool isInnermost = true;
    StepSet driver;
    StepSet branch; ///< The drivers of this record and of all that it holds.

    [[nodiscard]] bool nests() const { return isFed && driver != branch; }
};

class Records {
public:
    explicit Records(const DraftRule& rule);

    /// The first stands for the document, and has the fields that are in no record.
    [[nodiscard]] const std::vector<Record>& all() const { return m_records; }
    /// The record that is this step, if any.
    [[nodiscard]] const Record* at(StepId step) const;
    /// The repeating source steps for which the rule is meant to fire.
    [[nodiscard]] const StepSet& scope() const { return m_records.front().branch; }

private:
    void addNamedSources(const DraftRule& rule);

    std::vector<Record> m_records = std::vector<Record>(1);
};

/// The paths of the repeating nodes from the root down to the path, with itself.
std::vector<NodePath> repeatsOn(const Outline& outline, const NodePath& path);
/// The innermost of those, or else the empty path.
NodePath recordOf(const Outline& outline, const NodePath& path);

/// Whether the source reads a record at this path, or else its first one. Every rule reads the document.
bool reads(const DraftRule& rule, const NodePath& record);
/// Whether the rules make different nested records of the same outer ones, so that they act as one.
bool areParts(const DraftRule& first, const DraftRule& second);
/// The other steps that have this step's variable.
std::vector<StepId> joinedWith(const DraftPattern& pattern, StepId step);

} // namespace espalier::authoring
