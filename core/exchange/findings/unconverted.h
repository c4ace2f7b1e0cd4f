#pragma once

#include "exchange/sql/scope_table.h"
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
        std::function<Text(std::string_view quotedValue)> complaint;
        std::function<Text(const std::string& path)> remedy;
    };

    /// Each of the rows has a value, and its node if it has one.
    void read(Reader reader, const sql::Select& rows, sql::Engine& engine);
    /// The check must outlive this.
    void read(const ir::ConversionCheck& check, const sql::Select& rows, sql::Engine& engine, Span where);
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

/// What reads the value and the node of each row of an inquiry. Ask for it before the table's filling is written.
sql::Select answerTo(const ir::Inquiry& inquiry, ScopeTable& table);

} // namespace espalier::exchange
