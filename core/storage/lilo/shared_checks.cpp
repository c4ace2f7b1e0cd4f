#include "storage/lilo/shared_checks.h"

#include "storage/constraints/sql_text.h"
#include "storage/constraints/value_checks.h"

namespace espalier::storage {

SharedChecks::SharedChecks(const Grammar& grammar, const LiloLayout& layout)
{
    constexpr std::size_t sizeOfCall = 400;
    constexpr std::size_t leastSaving = 20'000;
    struct Use {
        std::vector<Key> rules;
        std::size_t columns = 0;
    };
    std::map<std::string, Use> byCondition;
    std::map<Key, Use*> byRule;
    for (const auto& entry : layout.tables) {
        for (const Part& part : entry.second.parts) {
            const ValueRule* rule = valueRuleOf(grammar, part);
            if (!rule)
                continue;
            const auto [known, isNew] = byRule.try_emplace({rule->type.get(), rule->fixed, rule->mayBeEmpty});
            if (isNew) {
                known->second = &byCondition[valueCheck(grammar, *rule, "NEW.value")];
                known->second->rules.push_back(known->first);
            }
            ++known->second->columns;
        }
    }
    for (const auto& [condition, use] : byCondition) {
        if (condition.size() * (use.columns - 1) < sizeOfCall * use.columns + leastSaving)
            continue;
        for (const Key& rule : use.rules)
            m_numbers.emplace(rule, m_conditions.size());
        m_conditions.push_back(condition);
    }
}

std::string SharedChecks::procedureFor(const ValueRule& rule) const
{
    const auto found = m_numbers.find({rule.type.get(), rule.fixed, rule.mayBeEmpty});
    return found == m_numbers.end() ? "" : filled("espalier_judge_%1", found->second);
}

std::string SharedChecks::sql() const
{
    std::string script = m_conditions.empty() ? "" : "CREATE TABLE espalier_verdict (refused TEXT);\n";
    for (std::size_t number = 0; const std::string& condition : m_conditions) {
        script += procedure(filled("espalier_judge_%1", number++), "value", filled("NOT (%1)", condition),
                            "\n    INSERT INTO espalier_verdict VALUES (NEW.value);");
    }
    return script;
}

const ValueRule* valueRuleOf(const Grammar& grammar, const Part& part)
{
    const ElementType& type = grammar[part.type];
    if (part.kind == Part::Kind::Attribute)
        return &type.attributes[type.attributeOrder.at(part.label)].value;
    return part.kind == Part::Kind::Element && type.content == schema::Content::Text ? &type.value : nullptr;
}

} // namespace espalier::storage
