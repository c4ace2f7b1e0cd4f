#include "project/detail/chain.h"

#include "base/input_file.h"
#include "base/stated_limits.h"
#include "base/temporary_folder.h"
#include "formats/further_sources.h"
#include "formats/relay.h"
#include "project/detail/requests.h"
#include "project/detail/tree_comparison.h"
#include "project/detail/wrapping.h"
#include "project/session.h"

#include <deque>

namespace espalier::detail {
namespace {

namespace fs = std::filesystem;

thread_local std::vector<fs::path> projectsBeingChecked;

/// The solution of the earlier project for one input.
struct Intermediate {
    exchange::Workspace::Version version;
    TemporaryFolder folder;
    Diagnostics warnings;
    std::optional<StringSet> constantsAmongNulls;

    [[nodiscard]] fs::path file() const { return folder.path() / "solution.xml"; }
};

class ChainReader : public schema::DocumentReader {
public:
    explicit ChainReader(Project earlier) : m_earlier(std::move(earlier)) {}

    [[nodiscard]] Needs needs() const override
    {
        Needs all = checked(m_earlier).needs();
        all.document = m_earlier.document();
        for (const Project::Parameter& parameter : m_earlier.parameters())
            all.parameters[parameter.name] = parameter.preset;
        return all;
    }

    void read(const schema::Schema& /*schema*/, const fs::path& file, xml::Handler& handler,
              const xml::ReadOptions& options, const Monitor& monitor) const override
    {
        const auto solution =
            solve(file, {options.lenient, options.readExternalEntities, options.largeFile, options.given}, monitor);
        for (const Diagnostic& each : solution->warnings)
            monitor.report(each);
        formats::Relay relay(handler, "<solution of " + m_earlier.file().string() + '>');
        xml::read(solution->file(), relay, options, monitor);
    }

    /// A run reads its source several times, so the last few are kept.
    std::shared_ptr<const Intermediate> solve(const fs::path& file, const schema::ReadingOptions& reading,
                                              const Monitor& monitor) const
    {
        const RunOptions options = optionsFor(file, reading);
        const exchange::Workspace::Version version = exchange::Workspace::versionOf(inputOf(m_earlier, options));
        if (const std::scoped_lock lock(m_mutex); !m_recent.empty()) {
            if (const auto known = std::ranges::find(m_recent, version, &Intermediate::version);
                known != m_recent.end())
                return *known;
        }
        const auto solution = std::make_shared<Intermediate>();
        solution->version = version;
        Output output(solution->file());
        const Monitor listening{monitor.onProgress, [&](const Diagnostic& each) { solution->warnings.push_back(each); },
                                monitor.stop};
        if (run(m_earlier, output, options, listening).nulls > 0)
            solution->constantsAmongNulls =
                constantsLikeNulls(Session().solve(m_earlier, options, {.stop = monitor.stop}));
        output.commit();
        const std::scoped_lock lock(m_mutex);
        m_recent.push_front(solution);
        m_recent.resize(std::min<std::size_t>(m_recent.size(), std::thread::hardware_concurrency() + 2));
        return solution;
    }

private:
    [[nodiscard]] RunOptions optionsFor(const fs::path& file, const schema::ReadingOptions& reading) const
    {
        RunOptions options{.input = file,
                           .reading = {reading.lenient, reading.readExternalEntities},
                           .allowed = reading.given.allowed,
                           .parameters = reading.given.parameters,
                           .sources = reading.given.documents,
                           .resultName = "solution.xml"};
        const Needs own = needs();
        std::erase_if(options.parameters, [&](const auto& entry) { return !own.parameters.contains(entry.first); });
        std::erase_if(options.sources, [&](const auto& entry) { return !own.furtherDocuments.contains(entry.first); });
        return options;
    }

    Project m_earlier;
    mutable std::mutex m_mutex;
    mutable std::deque<std::shared_ptr<const Intermediate>> m_recent;
};

const ChainReader* chainOf(const schema::Schema& source)
{
    return dynamic_cast<const ChainReader*>(formats::mainSchemaOf(source).reader.get());
}

fs::path identityOf(const fs::path& project)
{
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(project, ignored), ignored);
}

void refuseCycle(const fs::path& project)
{
    std::vector<std::string> cycle;
    for (auto link = std::ranges::find(projectsBeingChecked, identityOf(project)); link != projectsBeingChecked.end();
         ++link)
        cycle.push_back(link->filename().string());
    if (!cycle.empty()) {
        throw Failure(error("chain-cycle", {project.string()},
                            text("the projects form a cycle, as each is the source of the one before: %1, %2",
                                 joined(cycle, ", "), cycle.front()),
                            text("give one of them a schema or a sample as its source")));
    }
    limits::chainLength.enforce(projectsBeingChecked.size() + 1, {project.string()});
}

} // namespace

ChainLink::ChainLink(const fs::path& project)
{
    projectsBeingChecked.push_back(identityOf(project));
}

ChainLink::~ChainLink()
{
    projectsBeingChecked.pop_back();
}

schema::Schema schemaOfChain(const fs::path& project, schema::SchemaStore& store, const Monitor& monitor)
{
    refuseCycle(project);
    const Project earlier = wrap(checkProject(readText(project, limits::projectSize), project, store, monitor));
    throwUnlessMapping(earlier);
    const schema::DocumentType& target = schemaOf(earlier, false);
    schema::Schema schema = target.schema();
    schema.declaredRoot = schema.elements[target.root].name;
    schema.files.insert(schema.files.begin(), project);
    std::ranges::copy(schemaOf(earlier, true).schema().files, std::back_inserter(schema.files));
    schema.reader = std::make_shared<ChainReader>(earlier);
    return schema;
}

bool isChain(const schema::Schema& source)
{
    return chainOf(source) != nullptr;
}

std::optional<StringSet> constantsAmongNulls(const schema::Schema& source, const exchange::Workspace::Input& input,
                                             const Monitor& monitor)
{
    const ChainReader* chain = chainOf(source);
    return chain ? chain->solve(input.document, input.options, monitor)->constantsAmongNulls : std::nullopt;
}

} // namespace espalier::detail
