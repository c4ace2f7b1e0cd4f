#pragma once

#include "formats/events.h"
#include "formats/json/shape.h"

/// JSON values as elements, and back.
namespace espalier::formats::json {

/// The members of an object come in the order of its shape.
class ElementMaker {
public:
    /// Is told of a key that the shape lacks, once for each.
    using OnOtherKey = std::function<void(const Span&, const std::string& key)>;

    ElementMaker(Events& events, OnOtherKey onOtherKey) : m_events(events), m_onOtherKey(std::move(onOtherKey)) {}

    void add(const Value& value, const Shape& shape, const xml::NameView& name, std::vector<xml::Attribute> hints = {});

private:
    void addChild(const Value& parent, const Value& child, const std::function<void()>& addElements);
    void addMembers(const Value& object, const Shape& shape);
    void addMember(const Value& value, const Member& member, bool isOfWildcard);

    Events& m_events;
    OnOtherKey m_onOtherKey;
    std::string m_path = "$";
    std::set<std::pair<const Shape*, std::string>> m_otherKeys;
    std::unordered_map<const Member*, xml::NameNumber> m_numbers;
};

/// Puts the value of a valid document together.
class ValueMaker : public xml::Handler {
public:
    using Take = std::function<void(const Value&)>;

    /// With `takesItems`, each child of the root is taken as it ends, and the root itself is not.
    ValueMaker(const Shape& root, bool takesItems, Take take, Span where);

    void startElement(const xml::StartTag& tag) override;
    void characters(std::string_view text) override { m_open.back().text += text; }
    void endElement() override;

private:
    /// The elements of one name.
    struct Run {
        const Member* member = nullptr; ///< Null for items, and under a wildcard.
        std::string name;
        std::string key;
        bool isArray = false;
        std::vector<Value> values;
    };

    struct Open {
        const Shape* shape = nullptr;
        std::size_t run = 0; ///< Of its parent.
        ValueKinds hinted = 0;
        std::string text;
        std::vector<Run> runs;
        std::map<std::string, std::size_t, std::less<>> runByKey;
    };

    [[nodiscard]] Value valueOf(Open& element) const;
    [[nodiscard]] std::string spelt(ValueKind kind, std::string_view content) const;
    [[noreturn]] void refuse(Text what) const;

    bool m_takesItems;
    Take m_take;
    Span m_where;
    const Shape& m_root;
    std::vector<Open> m_open;
    std::size_t m_count = 0;
};

} // namespace espalier::formats::json
