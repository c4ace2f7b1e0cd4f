#pragma once

#include "oracle/dice.h"

#include <map>
#include <optional>
#include <string>

/// Random documents, and their HICT built as the paper defines it: the full outer join of the edge relations.
/// It shares no code with the product.
namespace espalier::oracle {

class Materialised {
public:
    static constexpr int none = -1;

    /// A simple type of XSD with some of its values, least first, each in several spellings.
    struct Type {
        std::string name;
        std::vector<std::vector<std::string>> values;
    };
    /// A node of the schema tree. Names of attributes start with "@", and those of virtual elements with "(".
    struct Column {
        std::string name;
        int parent = none;
        std::string path;
        bool isRepeat = false;
        bool isLeaf = false;
        const Type* type = nullptr; ///< Of a leaf that holds data, under an XSD.
    };
    /// A node of the document, numbered in document order.
    struct Item {
        std::string name;
        int parent = none;
        std::string value;
        std::vector<int> children;
    };
    /// For each column its item, or none.
    using Row = std::vector<int>;

    /// One that `isTyped` has an XSD, and any other a DTD.
    Materialised(Dice& dice, bool isTyped);

    std::vector<Column> columns;
    std::vector<Item> items;
    std::vector<Row> rows; ///< Empty if there would be too many.

    /// With its DOCTYPE, if it has one.
    [[nodiscard]] std::string document() const { return (m_types.empty() ? dtd() : "") + xml(); }
    /// Empty under a DTD.
    [[nodiscard]] std::string xsd() const;
    [[nodiscard]] std::string xml(int item = 0) const;
    /// That of an element that holds only elements has its whitespace collapsed.
    [[nodiscard]] std::string textOf(int item) const;
    [[nodiscard]] int positionOf(int item) const;

private:
    [[nodiscard]] std::string allTextIn(int item) const;

    struct Part {
        std::string name;
        std::string mark;
    };

    void makeSchema();
    void unfold(const std::string& name, int parent);
    void grow(const std::string& name, int parent, int depth);
    void place(int item, int column);
    void join();
    [[nodiscard]] std::string dtd() const;
    [[nodiscard]] std::string modelOf(const std::string& name) const;
    [[nodiscard]] std::string sequenceOf(const std::string& name, const std::string& occurs) const;
    [[nodiscard]] const Type* typeOf(const std::string& name) const;

    Dice& m_dice;
    std::map<std::string, std::vector<Part>> m_parts;        ///< Of elements with children, and of virtual ones.
    std::map<int, std::vector<std::pair<int, int>>> m_edges; ///< By the child's column. A nested head has no parent.
    std::map<std::string, const Type*> m_types;
    int m_idCount = 0;
};

} // namespace espalier::oracle
