#pragma once

#include "exchange/source/firings.h"
#include "ir/conversion_checks.h"

namespace espalier::exchange {

/// Gathers what conversion checks find into a finding for each path.
class UnconvertedValues {
public:
    /// A rule or a query, where it reads the values at one path.
    struct Reader {
        std::string name;
        Span where;
        std::string path;
        std::optional<functions::Type> wanted; ///< None for a divisor.
        std::function<Text(const std::string& path)> remedy;
    };

    /// Each of the rows has a value, and its node if it has one.
    void read(Reader reader, const sql::Select& rows, sql::Engine& engine);
    /// The table is that of the check's scope, and is filled. The check must outlive this.
    void read(const ir::ConversionCheck& check, const ScopeTable& table, sql::Engine& engine);
    /// Puts the paths of the nodes in place of those of patterns with `//` or `*`. `find` fills them in.
    void settlePaths(const std::function<void(std::map<Id, std::string>&)>& find);
    /// `locate` says where a node is. Without it a finding points to its reader.
    [[nodiscard]] std::vector<Finding> findings(const std::function<Span(Id)>& locate = {}) const;

private:
    struct Example {
        std::shared_ptr<const Reader> reader;
        std::string value;
    };

    std::map<std::string, std::map<Id, Example>> m_byPath;
};

/// The conversion checks of a program's rules, as SQL over the source.
struct SourceChecks {
    SourceChecks() = default;
    SourceChecks(const ir::Program& program, storage::Projection& projection);

    [[nodiscard]] UnconvertedValues run(sql::Engine& engine, std::span<const Allowance> allowed) const;

    std::vector<std::pair<ir::ConversionCheck, Firings>> checks;
};

} // namespace espalier::exchange
