#pragma once

#include "exchange/sql/clash.h"
#include "exchange/target/identities.h"
#include "schema/shape.h"

namespace espalier::exchange {

/// A path of the target schema that a solution can have nodes at.
struct Place {
    /// A Token is one item of its parent's value, as `has` gives it. A Text is a piece of its text, among its elements.
    enum class Kind { Element, Attribute, Token, Text };

    Kind kind = Kind::Element;
    PlaceId parent = 0;
    std::size_t depth = 0;
    xml::Name name;
    std::vector<PlaceId> children;
    std::optional<PlaceId> tokens;
    std::optional<PlaceId> texts;

    schema::ElementId element = schema::Schema::anyElement; ///< Of an attribute or a token: its owner's.
    std::vector<schema::TypeId> types;                      ///< That the element may get, the best first.
    schema::SimpleTypePtr value;                            ///< Absent where it can hold no text.
    bool needsValue = false;                                ///< False for mixed content.
    std::optional<std::string> defaultValue;
    bool isFixed = false;
    /// Whether the fields above follow one of several declarations, as the types that its parent or an ancestor may
    /// have do not agree, or as a wildcard admits it too. What follows from them then holds in some solutions only.
    bool isPresumed = false;
    /// Whether a wildcard of the parent admits its name too. A second node could stand there, so a merge is a guess.
    bool fitsWildcard = false;
    bool isImplied = false;      ///< Of an attribute with a default: whether its element has it under every type.
    bool hasSharedNulls = false; ///< Whether a rule gives it a null that it gives elsewhere too.
    bool isUnindented = false;   ///< Whether all the text under it is a value, which indentation would change.
    bool isSingle = true;        ///< Whether the schema allows at most one in a parent.
    bool isGiven = false;        ///< Whether something other than completion makes nodes here.
    bool isValued = false;       ///< Whether a rule gives it text.
    bool isDemanded = false;     ///< Whether each parent needs one, whatever its content model says.

    PlaceId owner = 0; ///< The place whose nodes are the rows that hold this one's.
    std::string table;
    std::string nodeColumn; ///< With the node's id. An attribute has none.
    std::string valueColumn;

    [[nodiscard]] bool isTypeAttribute() const { return name.uri == xml::xsiNamespace && name.local == "type"; }
    [[nodiscard]] bool hasSpellings() const
    {
        return value && (value->hasSpellings() || value->whitespace != schema::SimpleType::Whitespace::Preserve);
    }
    [[nodiscard]] bool isCertainlyFixed() const { return isFixed && !isPresumed; }
    [[nodiscard]] bool isIdentity() const { return name.local == identityAttribute; }
};

/// The part of the target schema that a mapping reaches, unfolded by path, and its tables.
///
/// A node that its parent has at most one of lives in the parent's row, so to merge two rows is to merge all those.
/// A row has the columns `node`, and `parent`, which is the *row* that holds its parent.
class TargetTree {
public:
    static constexpr PlaceId root = 0;

    explicit TargetTree(schema::DocumentType type);

    /// Finds or adds a child that rules or constraints make nodes at.
    PlaceId give(PlaceId parent, const xml::Name& name, bool isAttribute);
    PlaceId giveTokens(PlaceId place);
    PlaceId giveTexts(PlaceId place);
    void giveValue(PlaceId place);
    void giveSharedNulls(PlaceId place) { m_places[place].hasSharedNulls = true; }
    void keepUnindented(PlaceId place) { m_places[place].isUnindented = true; }
    void demand(PlaceId place);
    /// Under a DTD: binds the prefix that a place's name has, on the nearest element that may declare it.
    void declarePrefixOf(PlaceId place, const std::string& uri);
    /// Settles the types, and adds the places that completion can need.
    void close();
    /// Assigns tables and columns. The tree must not grow afterwards.
    void layOut();

    [[nodiscard]] const Place& operator[](PlaceId place) const { return m_places[place]; }
    [[nodiscard]] std::size_t size() const { return m_places.size(); }
    [[nodiscard]] const schema::DocumentType& documentType() const { return m_type; }
    [[nodiscard]] const schema::Schema& schema() const { return m_type.schema(); }
    [[nodiscard]] std::optional<PlaceId> find(PlaceId parent, const xml::Name& name, bool isAttribute) const;
    /// The place and all below it, each after its parent.
    [[nodiscard]] std::vector<PlaceId> subtree(PlaceId top) const;
    /// The places from below `top` down to `bottom`.
    [[nodiscard]] std::vector<PlaceId> path(PlaceId top, PlaceId bottom) const;
    [[nodiscard]] bool contains(PlaceId top, PlaceId bottom) const;
    /// Whether its parent has room for several, but not for any number.
    [[nodiscard]] bool isBounded(PlaceId place) const
    {
        return roomFor(place) > 1 && roomFor(place) != schema::unbounded;
    }
    /// The most nodes of the place that its parent can have.
    [[nodiscard]] schema::Count roomFor(PlaceId place) const;
    [[nodiscard]] bool mayBeNil(PlaceId place) const;
    /// All that xsi:type can give an element, whether or not they are of use.
    [[nodiscard]] std::vector<schema::TypeId> possibleTypes(const Place& place) const;
    /// Whether its parent's content model declares its name several times, and fixes the value of only some alike.
    [[nodiscard]] bool isFixedByPosition(PlaceId place) const;
    /// "/r/book/@title".
    [[nodiscard]] std::string describe(PlaceId place) const;
    /// Where the schema declares it, or its owner.
    [[nodiscard]] Span whereIs(PlaceId place) const;

    /// For each place that owns a table, the places in its rows, with itself first.
    [[nodiscard]] const std::map<PlaceId, std::vector<PlaceId>>& tables() const { return m_tables; }
    [[nodiscard]] bool ownsTable(PlaceId place) const { return m_places[place].owner == place; }
    [[nodiscard]] sql::CreateTable definitionOf(PlaceId owner) const;
    [[nodiscard]] sql::Source tableOf(PlaceId place) const { return sql::table(m_places[place].table); }
    /// What a row must meet to hold a node of the place.
    [[nodiscard]] sql::Exprs presence(PlaceId place, const sql::Source& row) const;
    /// The same for an element that is not nil, and so needs its content.
    [[nodiscard]] sql::Exprs presenceWithContent(PlaceId place, const sql::Source& row) const;
    /// Conditions on the row of an element, of which each shows that it is not nil.
    [[nodiscard]] sql::Exprs signsOfContent(PlaceId place, const sql::Source& row) const;
    /// That of its xsi:nil, if a rule gives it one.
    [[nodiscard]] std::optional<PlaceId> nilOf(PlaceId place) const
    {
        return find(place, {std::string(xml::xsiNamespace), "nil"}, true);
    }

private:
    PlaceId add(Place place);
    PlaceId child(PlaceId parent, const xml::Name& name, bool isAttribute);
    [[nodiscard]] Place elementPlace(PlaceId parent, const xml::Name& name) const;
    [[nodiscard]] Place attributePlace(PlaceId parent, const xml::Name& name) const;
    void declare(Place& place, schema::ElementId element) const;
    void declare(Place& place, const schema::Attribute& attribute) const;
    [[nodiscard]] bool typesDisagreeOn(const Place& child) const;
    void followBestType(PlaceId attribute);
    [[nodiscard]] std::vector<schema::TypeId> usefulTypes(const Place& place) const;
    void addWhatIsNeeded(PlaceId place, const schema::Type& type);

    schema::DocumentType m_type;
    std::vector<Place> m_places;
    std::vector<bool> m_isClosed;
    std::map<PlaceId, std::vector<PlaceId>> m_tables;
};

/// The slot of the type that takes an element of this name.
std::optional<schema::SlotId> slotFor(const schema::Type& type, const xml::Name& name);
bool takesAttribute(const schema::Type& type, const xml::Name& name);

} // namespace espalier::exchange
