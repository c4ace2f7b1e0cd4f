#include "stream/streaming.h"

#include "project/setting.h"

// The engine has members that are called as these macros of Qt are.
#pragma push_macro("slots")
#pragma push_macro("emit")
#undef slots
#undef emit
#include "backend/stream/declined.h"
#include "backend/stream/run.h"
#include "project/detail/requests.h"
#include "project/detail/strategy.h"
#pragma pop_macro("emit")
#pragma pop_macro("slots")

namespace espalier::test {
namespace {

std::string accountOf(std::string text, const RunSummary& summary)
{
    text += "elements: " + std::to_string(summary.elements) + "\nfirings:";
    for (const std::size_t count : summary.firings)
        text += ' ' + std::to_string(count);
    for (const Finding& finding : summary.findings)
        text += '\n' + std::to_string(finding.count) + " at " + finding.path + ": " + describe(finding.diagnostic);
    return text;
}

} // namespace

Written writtenByTables(const Project& project, const RunOptions& options)
{
    try {
        OneWaySink sink;
        const RunSummary summary = run(project, sink, options);
        return {accountOf(sink.content, summary), summary.nulls == 0};
    } catch (const Failure& failure) {
        return {failure.what()};
    }
}

std::optional<Written> writtenByStream(const Project& project, const RunOptions& options, backend::stream::Sizes sizes,
                                       const Monitor& monitor)
{
    namespace stream = backend::stream;
    try {
        const detail::Strategy strategy = detail::chooseStrategy(detail::mappingForSample(project), Solver::Auto);
        if (!strategy.chased || strategy.isContested)
            return std::nullopt;
        stream::Plan plan(*strategy.chased);
        auto input = detail::inputOf(project, options);
        // A document of many records comes from the scanner.
        if (sizes.firstRecords < stream::Sizes().firstRecords)
            input.options.largeFile = 0;
        StringSink sink;
        const std::optional<stream::Summary> summary = stream::run(
            plan, {input.document, input.options, detail::parametersOf(project, options), options.allowed, sizes}, sink,
            monitor);
        if (!summary)
            return std::nullopt;
        RunSummary whole{.firings = summary->firings, .elements = summary->elements, .findings = summary->findings};
        return Written{accountOf(sink.content(), whole), true};
    } catch (const stream::Declined&) {
        return std::nullopt;
    } catch (const Failure&) {
        return std::nullopt;
    }
}

} // namespace espalier::test
