#include "exchange/source/unconverted.h"

#include "base/text_tools.h"

namespace espalier::exchange {

void UnconvertedValues::read(Reader reader, const sql::Select& rows, sql::Engine& engine)
{
    const auto shared = std::make_shared<const Reader>(std::move(reader));
    engine.forEachRow(rows, [&](sql::Engine::Row row) {
        const Id node = std::holds_alternative<Id>(row[1]) ? std::get<Id>(row[1]) : 0;
        m_byPath[shared->path].try_emplace(node, Example{shared, std::string(std::get<std::string_view>(row[0]))});
    });
}

void UnconvertedValues::read(const ir::ConversionCheck& check, const ScopeTable& table, sql::Engine& engine)
{
    const sql::Expr node = check.node ? table.variables.at(*check.node) : sql::null();
    read({check.rule.name, check.rule.where, check.path, check.wanted(),
          std::bind_front(&ir::ConversionCheck::remedy, &check)},
         {.outputs = {{table.variables.at(check.value)}, {node}}, .from = {table.table}}, engine);
}

void UnconvertedValues::settlePaths(const std::function<void(std::map<Id, std::string>&)>& find)
{
    std::map<Id, std::string> paths;
    std::vector<std::pair<Id, Example>> unsettled;
    std::erase_if(m_byPath, [&](const auto& entry) {
        if (entry.first.find("//") == std::string::npos && entry.first.find('*') == std::string::npos)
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
        for (auto each = found.begin(); each != found.end() && examples.size() < mostExamples; ++each) {
            const auto& [node, example] = *each;
            examples.push_back({locate && node != 0 ? locate(node) : example.reader->where,
                                ir::complaintAbout(inQuotes(example.value), example.reader->wanted)});
        }
        const Reader& reader = *found.begin()->second.reader;
        Diagnostic problem = error("unconverted", examples.front().where, examples.front().what, reader.remedy(path));
        problem.remarks.assign(examples.begin() + 1, examples.end());
        problem.remarks.push_back({reader.where, path.empty() ? text("%1 computes it", reader.name)
                                                              : text("%1 reads %2, and cannot take %3 of its values",
                                                                     reader.name, path, found.size())});
        all.push_back({Finding::Kind::Unconverted, path, found.size(), std::move(problem)});
    }
    return all;
}

SourceChecks::SourceChecks(const ir::Program& program, storage::Projection& projection)
{
    for (const ir::Rule& rule : program.rules) {
        for (ir::ConversionCheck& check : ir::conversionChecksOf(rule)) {
            if (isAllowed(program.allowances, Finding::Kind::Unconverted, check.path))
                continue;
            Firings firings = Firings::of(check.rule, "check$values", false, projection);
            checks.emplace_back(std::move(check), std::move(firings));
        }
    }
}

UnconvertedValues SourceChecks::run(sql::Engine& engine, std::span<const Allowance> allowed) const
{
    UnconvertedValues found;
    for (const auto& [check, firings] : checks) {
        if (isAllowed(allowed, Finding::Kind::Unconverted, check.path))
            continue;
        firings.source.preparation.execute(engine);
        firings.filling.execute(engine);
        found.read(check, firings, engine);
    }
    return found;
}

} // namespace espalier::exchange
