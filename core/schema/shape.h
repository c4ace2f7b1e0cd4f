#pragma once

#include "base/pool.h"
#include "schema/schema.h"

#include <mutex>
#include <unordered_map>

namespace espalier::schema {

class ChildMatchers;

/// All that an element declared with one type can hold, whichever derived type xsi:type gives it.
struct Shape {
    struct Child {
        ElementId element = Schema::anyElement; ///< `anyElement` stands for all that wildcards let in.
        Occurs occurs;
        bool inChoice = false;
        bool needsDerivedType = false;
    };

    std::vector<Child> children;
    /// Every declaration of a child, with its index in `children`.
    std::unordered_map<ElementId, std::size_t> childIndex;
    std::vector<Wildcard> wildcards;
    std::vector<const Attribute*> attributes;
    bool hasOtherAttributes = false;
    bool holdsText = false;
};

/// Works out shapes, and the sizes of the smallest valid elements, on first use. Safe to share between threads.
class Shapes {
public:
    explicit Shapes(SchemaPtr schema);
    ~Shapes();

    [[nodiscard]] const Schema& schema() const { return *m_schema; }
    [[nodiscard]] const Shape& ofType(TypeId type) const;
    [[nodiscard]] const Shape& of(ElementId element) const { return ofType(m_schema->elements[element].type); }

    /// The declared type and those derived from it, without the abstract and the blocked ones.
    [[nodiscard]] std::vector<TypeId> concreteTypes(const Element& element) const;
    /// The same for any element that is declared with the type.
    [[nodiscard]] std::vector<TypeId> concreteTypes(TypeId declared) const
    {
        return concreteTypes(Element{.type = declared});
    }
    /// The nodes in the smallest valid element of exactly this type; `unbounded` if no finite one is valid.
    [[nodiscard]] Count smallestOfType(TypeId type) const;
    /// The same for a child in each slot of a model.
    [[nodiscard]] std::vector<Count> smallestInSlots(const ContentModel& model) const;
    /// Whether an element of this type can contain another of it.
    [[nodiscard]] bool isRecursive(TypeId type) const;
    /// For one document at a time. They keep the states that earlier documents have reached.
    [[nodiscard]] std::shared_ptr<ChildMatchers> borrowMatchers() const;

private:
    void measure() const;
    [[nodiscard]] std::vector<Count> slotSizes(const ContentModel& model) const;
    void findCycles() const;

    SchemaPtr m_schema;
    mutable std::mutex m_mutex;
    mutable std::map<TypeId, Shape> m_shapes;
    mutable std::once_flag m_measured;
    mutable std::vector<Count> m_sizes;
    mutable std::once_flag m_cyclesFound;
    mutable std::vector<bool> m_recursive;
    mutable Pool<ChildMatchers> m_matchers;
};

/// A schema together with the element that its documents start with.
struct DocumentType {
    std::shared_ptr<const Shapes> shapes;
    ElementId root = Schema::anyElement;

    [[nodiscard]] const Schema& schema() const { return shapes->schema(); }
};

} // namespace espalier::schema
