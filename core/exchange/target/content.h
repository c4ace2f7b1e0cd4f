#pragma once

#include "exchange/sql/order_keys.h"
#include "exchange/target/target_tree.h"
#include "schema/arrangement.h"

namespace espalier::exchange {

/// Which children an element of one place may have together, under any of its types.
///
/// Counts and indexes here run parallel to the place's `children`, attributes included.
class Content {
public:
    /// The children that an element has, and the xsi:type that a rule gave it.
    struct Given {
        schema::Counts counts;
        std::optional<std::string> typeName;

        auto operator<=>(const Given&) const = default;
    };

    struct Fit {
        std::size_t variant = 0; ///< An index into the place's `types`.
        schema::Counts counts;
        /// The children that are not given, but that every valid element with the given ones has.
        std::vector<std::size_t> forced;
    };

    /// The id of each child element, and the child that it belongs to.
    using Order = std::vector<std::pair<Id, std::size_t>>;

    Content(const TargetTree& tree, PlaceId place);

    /// Whether each child can be completed and checked by itself, so that there is no need for fit().
    [[nodiscard]] bool isPlain() const { return m_isPlain; }
    /// In plain content: whether each element needs this child.
    [[nodiscard]] bool isRequired(std::size_t child) const { return m_isRequired[child]; }
    /// The order of the child elements, if the schema leaves just one.
    [[nodiscard]] const std::optional<std::vector<std::size_t>>& fixedOrder() const { return m_fixedOrder; }

    /// The cheapest valid content that holds what is given, if there is any.
    const std::optional<Fit>& fit(const Given& given) const;
    /// Takes the ids of the child elements, and puts them in document order.
    [[nodiscard]] std::optional<Order> arrange(std::size_t variant, const OrderKeys& keys,
                                               const std::vector<std::vector<Id>>& nodes) const;

private:
    struct Child {
        xml::Name name;
        bool isAttribute = false;
        bool isDemanded = false;
        bool isSingle = false;
    };

    struct Variant {
        const schema::Type* type = nullptr;
        std::vector<std::optional<schema::SlotId>> slots; ///< For each child.
        schema::Counts sizes;                             ///< For each slot.
        std::unique_ptr<schema::ContentFitter> fitter;    ///< It adds only what has a place.
        mutable std::unique_ptr<schema::Arranger> arranger;
    };

    void analyse(const schema::Type& declared);
    [[nodiscard]] std::optional<schema::Counts> countsBySlot(const Variant& variant,
                                                             const schema::Counts& counts) const;
    [[nodiscard]] std::optional<schema::Counts> complete(const Variant& variant, schema::Counts counts) const;
    [[nodiscard]] bool isForced(std::size_t child, const Variant& variant, const schema::Counts& given) const;

    std::vector<Child> m_children;
    std::vector<Variant> m_variants;
    const schema::Schema& m_schema;
    const schema::Element& m_declared;
    bool m_hasOtherTypes = false;
    bool m_isPlain = false;
    std::vector<bool> m_isRequired;
    std::optional<std::vector<std::size_t>> m_fixedOrder;
    mutable std::map<Given, std::optional<Fit>> m_fits;
};

} // namespace espalier::exchange
