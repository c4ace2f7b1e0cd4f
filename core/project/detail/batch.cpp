#include "project/batch.h"

#include "project/detail/requests.h"
#include "xml/reader.h"

#include <algorithm>
#include <atomic>
#include <future>

namespace espalier {
namespace {

/// Reads as much of a document as can name other files.
class FileFinder : public xml::Handler {
public:
    struct Done {};

    explicit FileFinder(bool needsContent) : m_needsContent(needsContent) {}

    void startElement(const xml::StartTag& /*tag*/) override
    {
        if (!m_needsContent)
            throw Done();
    }
    void endElement() override {}
    void characters(std::string_view /*text*/) override {}

private:
    bool m_needsContent;
};

/// Gets the files that the inputs name into the ReadLog, so that no early solution replaces one that a later input
/// needs.
void findNamedFiles(const Project& project, const std::vector<BatchItem>& items, const RunOptions& options,
                    const Monitor& monitor)
{
    std::error_code ignored;
    if (std::ranges::none_of(items, [&](const BatchItem& item) {
            return std::filesystem::exists(item.output, ignored) || std::filesystem::exists(item.report, ignored);
        }))
        return;
    xml::ReadOptions reading =
        detail::schemaOf(project, true).schema().readOptions(options.reading.readExternalEntities);
    reading.reader = nullptr; // Only XML names other files.
    for (const BatchItem& item : items) {
        // A pipe can be read only once.
        if (!std::filesystem::is_regular_file(item.input, ignored))
            continue;
        try {
            FileFinder finder(reading.readExternalEntities);
            xml::read(item.input, finder, reading, {.stop = monitor.stop});
        } catch (const FileFinder::Done&) {
            continue;
        } catch (const Failure&) {
            continue; // Its own run reports that.
        }
    }
}

void runItem(const Project& project, const BatchItem& item, RunOptions options, OutputGroup& finished,
             std::optional<Failure>& outcome, const Monitor& monitor)
{
    options.input = item.input;
    options.resultName = item.output;
    auto output = std::make_unique<Output>(item.output);
    if (item.report.empty()) {
        run(project, *output, options, monitor);
        finished.add(std::move(output), [&outcome](const Failure& failure) { outcome = failure; });
        return;
    }
    Output reportFile(item.report);
    const RunReport report = runWithReport(project, *output, options, monitor);
    printReport(report, reportFile, item.reportFormat);
    if (!report.failure)
        output->commit();
    reportFile.commit();
    if (report.failure)
        throw Failure(*report.failure);
}

} // namespace

std::vector<std::optional<Failure>> runBatch(const Project& project, const std::vector<BatchItem>& items,
                                             const RunOptions& options, const Monitor& monitor)
{
    detail::throwUnlessMapping(project);
    findNamedFiles(project, items, options, monitor);
    std::vector<std::optional<Failure>> failures(items.size());
    std::atomic<std::size_t> next = 0;
    std::mutex speaking;
    std::size_t done = 0;
    const Monitor shared{.onDiagnostic =
                             [&](const Diagnostic& diagnostic) {
                                 const std::scoped_lock lock(speaking);
                                 monitor.report(diagnostic);
                             },
                         .stop = monitor.stop};
    const auto work = [&] {
        OutputGroup finished;
        for (std::size_t i = next++; i < items.size(); i = next++) {
            try {
                runItem(project, items[i], options, finished, failures[i], shared);
            } catch (const Failure& failure) {
                failures[i] = failure;
            }
            const std::scoped_lock lock(speaking);
            monitor.progress(Stage::Chasing, static_cast<double>(++done) / static_cast<double>(items.size()));
        }
        finished.commit();
    };
    std::vector<std::future<void>> workers(
        std::min<std::size_t>(items.size(), std::max(1U, std::thread::hardware_concurrency())));
    for (std::future<void>& worker : workers)
        worker = std::async(std::launch::async, work);
    for (std::future<void>& worker : workers)
        worker.get();
    return failures;
}

} // namespace espalier
