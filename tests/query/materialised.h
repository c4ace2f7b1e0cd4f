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

    /// A node of the schema tree. Names of attributes start with "@", and those of virtual elements with "(".
    struct Column {
        std::string name;
        int parent = none;
        std::string path;
        bool isRepeat = false;
        bool isLeaf = false;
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

    explicit Materialised(Dice& dice);

    std::vector<Column> columns;
    std::vector<Item> items;
    std::vector<Row> rows; ///< Empty if there would be too many.

    [[nodiscard]] std::string dtd() const;
    [[nodiscard]] std::string xml(int item = 0) const;
    [[nodiscard]] std::string textOf(int item) const;
    [[nodiscard]] int positionOf(int item) const;

private:
    struct Part {
        std::string name;
        std::string mark;
    };

    void makeSchema();
    void unfold(const std::string& name, int parent);
    void grow(const std::string& name, int parent, int depth);
    void place(int item, int column);
    void join();
    [[nodiscard]] std::string modelOf(const std::string& name) const;

    Dice& m_dice;
    std::map<std::string, std::vector<Part>> m_parts;        ///< Of elements with children, and of virtual ones.
    std::map<int, std::vector<std::pair<int, int>>> m_edges; ///< By the child's column. A nested head has no parent.
    int m_idCount = 0;
};

} // namespace espalier::oracle
