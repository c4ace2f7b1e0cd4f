#pragma once

#include "schema/files/inference.h"
#include "sketch/parts.h"

#include <set>

namespace espalier::sketch {

/// Where a part goes, seen from another. `Instead` makes the two alternatives.
enum class Placement { Into, Before, After, Instead };

/// Throws the Failure that says why an edit cannot be made.
[[noreturn]] void refuse(Text what, Text remedy = {});

/// A copy of a schema that takes one edit, and gives the file that results. The parts that it is handed come from its
/// part(). An edit that cannot be made, or that the dialect cannot say, throws a Failure with the reason.
class Sketch {
public:
    explicit Sketch(const schema::DocumentType& type);
    /// A schema that has only its root.
    Sketch(schema::Dialect dialect, std::string_view root);

    [[nodiscard]] Part part(std::string_view id) const;
    /// The element that holds what is placed so.
    [[nodiscard]] static const Part& holderFor(Placement placement, const Part& anchor);

    /// `written` is a list of names such as "@id title author+ year?", with the marks of a DTD. In a DTD, a name that
    /// is already declared is another use of that element.
    void add(std::string_view written, Placement placement, const Part& anchor);
    void move(const Part& part, Placement placement, const Part& anchor);
    /// Swaps the part with its neighbour.
    void shift(const Part& part, bool isUpwards);
    /// Puts the same element in another place too. Within itself, that is recursion.
    void reuse(const Part& element, const Part& parent);
    /// Also removes the declarations that nothing uses any more.
    void remove(const Part& part);
    /// Of a group, or of all the children of an element.
    void setGrouping(const Part& part, schema::Particle::Kind grouping);
    void setOccurs(const Part& part, schema::Occurs occurs);

    /// Renames the declaration, in all its uses and in the keys that name it.
    void rename(const Part& part, std::string_view name);
    /// A built-in type of XSD, or empty for an element without a value.
    void setValueType(const Part& part, std::string_view builtin);
    /// Allows only these values.
    void setValues(const Part& part, const std::vector<std::string>& values);
    void setDocumentation(const Part& part, std::string_view documentation);

    /// Makes the part a field of the key of the nearest repeating element, or takes it out. In a DTD a key is an ID.
    void setKey(const Part& field, bool isKey);
    /// Makes `key` a key if it is none yet. In a DTD a reference is an IDREF.
    void setReference(const Part& field, const Part& key);
    void removeReference(const Part& field);

    struct Result {
        std::string content;
        PartId focus; ///< The part that the edit was about, in the new schema.
        Text hint;
    };
    [[nodiscard]] Result finish();

private:
    [[nodiscard]] bool isDtd() const { return !m_schema.usesNamespaces; }
    void checkName(std::string_view name) const;
    /// Refuses in a DTD.
    void needXsd(Text what) const;

    /// The type of an element, made its own and with its model as a plain sequence, so that it can be changed.
    schema::Type& open(const Part& element);
    schema::Attribute& attributeAt(const Part& attribute);
    schema::Particle& groupAround(const Part& part);
    schema::Particle& particleAt(const Part& part);
    schema::ElementId declare(const xml::Name& name);
    schema::Particle mention(schema::ElementId element, const Part& holder);
    void place(std::vector<schema::Particle> particles, Placement placement, const Part& anchor);
    void place(schema::Attribute attribute, Placement placement, const Part& anchor);
    void setValue(const Part& part, const schema::SimpleTypePtr& value);
    void tidy(schema::TypeId id);
    [[nodiscard]] std::set<schema::ElementId> reachableFrom(schema::ElementId start) const;

    void renameInConstraints(const Part& part, std::string_view name);
    void dropBrokenConstraints();
    [[nodiscard]] xml::Name freeConstraintName(const std::string& wanted) const;

    std::shared_ptr<const schema::Shapes> m_before; ///< Null for a new schema.
    schema::Schema m_schema;
    schema::ElementId m_root = schema::Schema::anyElement;
    std::set<schema::ElementId> m_usedBefore;
    std::set<schema::TypeId> m_opened;
    Result m_result;
};

/// "2..5", "3", "1..*", or one of ?, * and +. Throws a Failure.
schema::Occurs parseOccurs(std::string_view written);

/// Throws a Failure if the text is no schema.
schema::Schema readBack(const std::string& content, schema::Dialect dialect);

/// The schema as a file that reading and writing again leaves as it is. Throws a Failure if the dialect cannot hold it.
std::string settledText(const schema::Schema& schema, schema::Dialect dialect);

} // namespace espalier::sketch
