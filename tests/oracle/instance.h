#pragma once

#include "oracle/selection.h"

namespace espalier::oracle {

/// Makes the trees that the firings of a rule ask for.
class Instance {
public:
    /// The labels of its nulls start with `stem`.
    Instance(const Rule& rule, const Grammar& target, std::string stem);

    /// The rows of the rule's own loop or of an inner one, whose losses it notes. `body` is what a row gives.
    std::vector<Row> rowsFor(const Selection& selection, const std::vector<Step>& body, const Context& outer,
                             std::optional<std::size_t> end = {});
    std::optional<Node> treeFor(const Row& firing);

    [[nodiscard]] const Losses& losses() const { return m_losses; }
    [[nodiscard]] const Losses& lossesOfLets() const { return m_lossesOfLets; }
    /// What a copy has met that has no place in the target, or nothing.
    [[nodiscard]] const std::string& misfit() const { return m_misfit; }

private:
    /// A node that items are being added to.
    struct Growth {
        Node node;
        Sourced sourced = Sourced::No;
        bool isLeftOut = false;
    };
    /// What stands between a node and an item of it.
    enum class Guard { None, Template, Condition };

    void add(const Step& item, const Context& context, Growth& parent, Guard guard);
    void addNode(const Step& step, Context context, Growth& parent);
    void setValue(const Step& step, const Context& context, Growth& own, Guard guard);
    void addLoop(const Step& loop, const Context& context, Growth& parent);
    void addTemplate(const Term& call, const Context& context, Growth& parent, Guard guard);
    void addCopy(std::size_t original, const Context& context, Growth& parent);
    bool addReplacement(std::size_t original, const Context& context, Growth& parent);
    void addText(const Value& text, bool isWhole, Node& parent);
    Datum noted(Datum datum);
    [[nodiscard]] Value nullFor(const std::string& variable) const;

    const Rule& m_rule;
    const Grammar& m_target;
    std::string m_stem;
    /// For the loops that are running, from the outermost: the body, and a number that no other row has.
    std::vector<std::pair<const Step*, std::size_t>> m_rows;
    std::size_t m_rowCount = 0;
    Losses m_losses;
    Losses m_lossesOfLets;
    std::string m_misfit;
};

} // namespace espalier::oracle
