#pragma once

#include "backend/xquery/rules/rule_steps.h"
#include "backend/xquery/script/places.h"

namespace espalier::backend::xq {

/// Finds the copies whose source is valid in the target as it stands, but for its namespaces and a few children. A
/// query takes those with one generic function, and spells out only the exceptions.
///
/// In:   Bank[copy $bank]  and  instead of //BIC = $v { BICFI = $v }
/// Out:  all of $bank is kept, but for BIC, which has the step BICFI
class KeptCopies {
public:
    /// The steps that stand for the children of one name, by that name: "BIC" or "@id".
    using Exceptions = std::map<std::string, std::vector<ir::NodeId>>;

    /// The arguments must outlive this.
    KeptCopies(const Places& places, const std::vector<RuleSteps>& rules, const ir::Program& mapping);

    /// The Copy that gives the step's element all its content, if there is one.
    [[nodiscard]] std::optional<ir::NodeId> wholeCopyIn(std::size_t rule, ir::NodeId step) const;
    /// For the content of such a copy. Null if its children must be placed one by one.
    const Exceptions* exceptionsOf(std::size_t rule, ir::NodeId content, PlaceId place);

    /// Declares what local:copy() needs to know of the elements that are kept.
    void declareTables(Script& script) const;

private:
    /// The step whose children give an element its content, with its rule, and the place of that element.
    using Site = std::tuple<std::size_t, ir::NodeId, PlaceId>;
    /// The slots of the target that a child of the source turns into, each with whether it is sure to.
    using Word = std::vector<std::pair<schema::SlotId, bool>>;

    /// What a copy does with the children of one name.
    struct Treatment {
        std::optional<ir::NodeId> copied; ///< The step that makes their namesakes.
        std::vector<const ir::Replacement*> replacements;
        std::vector<ir::NodeId> steps; ///< All of them.
    };
    using Treatments = std::map<std::string, Treatment>;

    const std::optional<Exceptions>& examine(const Site& site, schema::ElementId source);
    std::optional<Exceptions> exceptionsAt(const Site& site, schema::ElementId source);
    [[nodiscard]] std::optional<Treatments> treatmentsAt(const Site& site) const;
    [[nodiscard]] bool keepsText(const schema::Type& from, PlaceId place) const;
    [[nodiscard]] bool noteAttributes(const Site& site, const schema::Type& from, const Treatments& treatments,
                                      Exceptions& exceptions) const;
    [[nodiscard]] std::optional<std::vector<Word>> wordsFor(const Treatment& treatment, const Site& site) const;
    bool noteContent(const schema::Element& element);
    bool keepsElement(std::size_t rule, ir::NodeId step, schema::ElementId source, PlaceId place);

    const Places& m_places;
    const std::vector<RuleSteps>& m_rules;
    const schema::Schema& m_source;
    std::set<PlaceId> m_constrained; ///< Those at or under which a constraint reads a value.
    std::map<Site, std::optional<Exceptions>> m_results;
    std::map<Site, bool> m_open;   ///< Those that are being examined, with whether they were taken to be kept whole.
    std::vector<Site> m_tentative; ///< Those whose results the current question has added.
    std::set<Site> m_notWhole;
    bool m_isStale = false;                        ///< Whether a result rests on a wrong guess about a recursion.
    std::map<std::string, xml::Name> m_namespaces; ///< For each of the source, a name of the target's.
    std::map<xml::Name, bool> m_textBesideChildren;
    std::map<xml::Name, bool> m_textWithoutChildren;
};

} // namespace espalier::backend::xq
