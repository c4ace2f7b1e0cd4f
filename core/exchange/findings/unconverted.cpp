#include "exchange/findings/unconverted.h"

#include "base/text_tools.h"

namespace espalier::exchange {

void UnconvertedValues::read(Reader reader, const sql::Select& rows, sql::Engine& engine)
{
    const auto shared = std::make_shared<const Reader>(std::move(reader));
    engine.forEachRow(rows, [&](sql::Engine::Row row) {
        const Id node = std::holds_alternative<Id>(row[1]) ? std::get<Id>(row[1]) : 0;
        std::string value(std::get<std::string_view>(row[0]));
        std::ranges::replace(value, functions::memberSeparator, ' ');
        m_byPath[shared->path].try_emplace(node, Example{shared, std::move(value)});
    });
}

void UnconvertedValues::read(const ir::ConversionCheck& check, const sql::Select& rows, sql::Engine& engine, Span where)
{
    read({check.rule.name, std::move(where), check.path, std::bind_front(&ir::ConversionCheck::complaint, &check),
          std::bind_front(&ir::ConversionCheck::remedy, &check)},
         rows, engine);
}

void UnconvertedValues::settlePaths(const std::function<void(std::map<Id, std::string>&)>& find)
{
    std::map<Id, std::string> paths;
    std::vector<std::pair<Id, Example>> unsettled;
    std::erase_if(m_byPath, [&](const auto& entry) {
        if (entry.first.find("//") == std::string::npos && entry.first.find_first_of("*|") == std::string::npos)
            return false;
        for (const auto& each : entry.second)
            paths[unsettled.emplace_back(each).first];
        return true;
    });
    if (!paths.empty())
        find(paths);
    for (const auto& [node, example] : unsettled) {
        const std::string& pattern = example.reader->path;
        const std::size_t attribute = std::min(pattern.rfind("/@"), pattern.size());
        m_byPath[paths[node] + pattern.substr(attribute)].emplace(node, example);
    }
}

std::vector<Finding> UnconvertedValues::findings(const std::function<Span(Id)>& locate) const
{
    constexpr std::size_t mostExamples = 5;
    std::vector<Finding> all;
    for (const auto& [path, found] : m_byPath) {
        std::vector<Remark> examples;
        std::vector<int> lines;
        for (auto each = found.begin(); each != found.end() && examples.size() < mostExamples; ++each) {
            const auto& [node, example] = *each;
            examples.push_back({locate && node != 0 ? locate(node) : example.reader->where,
                                example.reader->complaint(inQuotes(example.value))});
            if (locate && node != 0)
                lines.push_back(examples.back().where.line);
        }
        const Reader& reader = *found.begin()->second.reader;
        Diagnostic problem = error("unconverted", examples.front().where, examples.front().what, reader.remedy(path));
        problem.remarks.assign(examples.begin() + 1, examples.end());
        problem.remarks.push_back({reader.where, path.empty() ? text("%1 computes it", reader.name)
                                                              : text("%1 reads %2, and cannot take %3 of its values",
                                                                     reader.name, path, found.size())});
        all.push_back({Finding::Kind::Unconverted, path, found.size(), std::move(problem), std::move(lines)});
    }
    return all;
}

sql::Select answerTo(const ir::Inquiry& inquiry, ScopeTable& table)
{
    sql::Select rows{.from = {table.table}, .orderBy = {table.table["node"]}};
    for (const std::optional<ir::VariableId> variable : {inquiry.value, inquiry.node})
        rows.outputs.push_back({variable ? table.variable(*variable) : sql::null()});
    return rows;
}

} // namespace espalier::exchange
