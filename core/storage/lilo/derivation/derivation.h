#pragma once

#include "relational/name_pool.h"
#include "storage/lilo/derivation/layout.h"
#include "storage/lilo/derivation/rule.h"

namespace espalier::storage {

class Derivation;
struct Step;

/// The rule that is being worked on, and the factor that is next.
struct Site {
    std::string subject; ///< The path of the elements whose rule it is.
    TypeIndex table = documentType;
    PartId owner = 0; ///< What stands for those elements in the table's row: an Element or a Branch.
    Rule rule;
    std::size_t at = 0;

    [[nodiscard]] const Factor& factor() const { return rule[at]; }
    [[nodiscard]] Rule withFactorAs(const Rule& replacement) const;
};

/// One of the paper's equivalence-preserving transformations.
struct Transformation {
    std::string_view name;
    /// Whether the factor has the shape that it is about.
    bool (*concerns)(const Grammar& grammar, const Factor& factor);
    /// Fills in the step's verdict and, if it applies, changes the tables.
    void (*attempt)(Derivation& derivation, Step& step);
};

/// One attempt at a transformation.
struct Step {
    /// An Element or a Branch that the step took out of the rule and into the row.
    struct Product {
        PartId part = 0;
        Rule content; ///< Of a Branch.
    };

    const Transformation* transformation = nullptr;
    Site site;
    bool isApplied = false;
    Text why;
    Rule after;
    std::vector<Product> products;
    std::optional<std::size_t> list; ///< Instead, where the factor's children got rows of their own.

    void decline(Text reason) { why = std::move(reason); }
    void accept(Rule left, Text reason);
};

/// The LILO algorithm: from the rules of Edge++ to the final tables. Its members are the transformations' tools.
class Derivation {
public:
    /// `history` gets every step, if it is given.
    static LiloLayout derive(const Grammar& grammar, std::vector<Step>* history = nullptr, const Monitor& monitor = {});

    [[nodiscard]] const Grammar& grammar() const { return m_grammar; }
    [[nodiscard]] const LiloTable& table() const { return *m_table; }

    /// Whether the rule stays 1-unambiguous with the replacement in the factor's place. If not, declines the step.
    bool keepsUnambiguous(Step& step, const Rule& replacement = {}) const;
    /// Why the child cannot live in the row of its holder. Empty if it can.
    [[nodiscard]] Text obstacleToInlining(const SlotRule& child, PartId holder) const;

    Step::Product addElement(const SlotRule& child, PartId holder, bool isOptional);
    PartId addChoice(const Factor& factor, bool hasBranches);
    Step::Product addBranch(PartId choice, Rule content, std::vector<std::string> firstSymbols);
    /// Gives the children that the factor stands for rows of their own, and returns the number of their list.
    std::size_t addList(const Factor& factor);
    /// Makes the element's column hold its text.
    void addText(PartId element);

private:
    Derivation(const Grammar& grammar, std::vector<Step>* history, const Monitor& monitor);

    void measureTypes();
    void layOut(LiloTable& table);
    void transform(Site site);
    void leaveToAutomaton(Site& site, Text why);
    bool attempt(const Transformation& transformation, Site& site, std::vector<Step::Product> subjects = {});
    void goInto(const Step::Product& product);
    void addContent(PartId element);
    void addAttributes(PartId element);
    void addColumn(PartId part, const std::string& wish, std::string declaration, std::string meaning);
    PartId addPart(Part part, const std::string& name);
    void registerList(ChildList list);
    [[nodiscard]] std::string fullPath(PartId part) const;

    const Grammar& m_grammar;
    const Monitor& m_monitor;
    std::vector<Step>* m_history;
    std::size_t m_stepNumber = 0;
    LiloLayout m_layout;
    LiloTable* m_table = nullptr;
    std::vector<std::size_t> m_widths;   ///< For each type: about how many columns it would bring.
    std::vector<std::size_t> m_mentions; ///< For each type: in how many content models it stands.
    sql::NamePool m_tableNames;
    sql::NamePool m_columnNames;
    std::unordered_map<std::string, int> m_listNames;
};

} // namespace espalier::storage
