#pragma once

#include "exchange/source/firings.h"
#include "ir/conversion_checks.h"

namespace espalier::exchange {

/// Gathers what conversion checks find into a finding for each path.
class UnconvertedValues {
public:
    /// The table is that of the check's scope, and is filled. The check must outlive this.
    void read(const ir::ConversionCheck& check, const ScopeTable& table, sql::Engine& engine);
    /// `locate` says where a node is. Without it a finding points to its rule.
    [[nodiscard]] std::vector<Finding> findings(const std::function<Span(Id)>& locate = {}) const;

private:
    struct Example {
        const ir::ConversionCheck* check = nullptr;
        std::string value;
    };
    struct AtPath {
        std::set<Id> nodes;
        std::map<Id, Example> first;
    };

    std::map<std::string, AtPath> m_byPath;
};

/// The conversion checks of a program's rules, as SQL over the source.
struct SourceChecks {
    SourceChecks() = default;
    SourceChecks(const ir::Program& program, storage::Projection& projection);

    [[nodiscard]] UnconvertedValues run(sql::Engine& engine, std::span<const Allowance> allowed) const;

    std::vector<std::pair<ir::ConversionCheck, Firings>> checks;
};

} // namespace espalier::exchange
