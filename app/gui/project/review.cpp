#include "gui/project/review.h"

namespace espalier::gui {
namespace {

using Verdict = Review::Sample::Verdict;

void noteFindings(Review::Sample& sample, const std::vector<Finding>& findings)
{
    const bool stops = std::ranges::any_of(findings, &Finding::stops);
    for (const Finding& finding : findings) {
        if (stops ? finding.stops() : distortsRecords(finding))
            sample.reasons.push_back(finding.diagnostic);
    }
    sample.verdict = stops ? Verdict::Stopped : sample.reasons.empty() ? Verdict::Valid : Verdict::Warned;
}

Review::Sample tried(const authoring::SampleFile& file, const Project& project, RunOptions options,
                     const Monitor& monitor)
{
    Review::Sample sample{file};
    if (!file.test.empty()) {
        auto result = std::make_shared<const TestResult>(runTest(project, file.test, options, monitor));
        sample.reasons = result->problems;
        sample.verdict = result->passed()         ? Verdict::Passed
                         : sample.reasons.empty() ? Verdict::Differs
                                                  : Verdict::Failed;
        sample.result = sample.verdict == Verdict::Differs ? std::move(result) : nullptr;
        return sample;
    }
    try {
        options.input = file.file;
        DiscardingSink nowhere;
        noteFindings(sample, run(project, nowhere, options, monitor).findings);
    } catch (const Failure& failure) {
        sample.reasons = failure.diagnostics();
        sample.verdict = failure.outcome() == Outcome::Stopped      ? Verdict::Stopped
                         : failure.outcome() == Outcome::NoSolution ? Verdict::NoSolution
                                                                    : Verdict::Failed;
    }
    return sample;
}

} // namespace

Review::Review(OpenProject& project, Preview& preview) : m_project(project), m_preview(preview)
{
    connect(&preview, &Preview::changed, this, &Review::follow);
}

bool Review::isShown(const Sample& sample) const
{
    const auto document = m_project.picture() ? m_project.picture()->document() : std::nullopt;
    return document && document->lexically_normal() == sample.file.lexically_normal();
}

void Review::runAll()
{
    if (m_project.isChecked())
        runSamples(true);
}

void Review::follow()
{
    using State = Preview::State;
    m_counting = {};
    m_runs.clear();
    m_judging = {};
    if (!m_project.isChecked() || m_preview.state() == State::Running)
        return;
    listSamples();
    if (m_preview.state() == State::Stopped)
        return;
    countValues();
    runSamples(false);
    judge();
}

void Review::listSamples()
{
    const std::vector<Sample> before = std::exchange(m_samples, {});
    for (const authoring::SampleFile& file : authoring::sampleFilesOf(*m_project.picture())) {
        const auto known =
            std::ranges::find_if(before, [&](const authoring::SampleFile& each) { return each == file; });
        m_samples.push_back(known == before.end() ? Sample{file} : *known);
        m_samples.back().isStale = true;
    }
    emit samplesChanged();
}

void Review::countValues()
{
    const auto adopt = [this](std::vector<RunReport::Values> values) {
        m_values = std::move(values);
        emit valuesChanged();
    };
    if (m_preview.state() != Preview::State::Solved || m_preview.isSample()) {
        adopt({});
        return;
    }
    m_counting = m_worker.run([project = wrap(*m_project.lastCheck()), options = m_preview.localOptions()](
                                  const Monitor& monitor) { return valuesOfSource(project, options, monitor); },
                              [adopt](Result<std::vector<RunReport::Values>> result) {
                                  adopt(std::move(result.value).value_or(std::vector<RunReport::Values>()));
                              });
}

void Review::runSamples(bool withLargeOnes)
{
    m_runs.clear();
    const CheckedProject& project = *m_project.lastCheck();
    if (hasErrors(project.diagnostics()) || !project.mapping().target)
        return;
    for (Sample& sample : m_samples) {
        const bool isPlain = sample.test.empty();
        if (isPlain && isShown(sample) && m_preview.state() == Preview::State::Solved && !m_preview.isSample()) {
            sample = {{sample.file}};
            sample.isStale = false;
            noteFindings(sample, m_preview.findings());
        } else if ((withLargeOnes || !isLarge(sample.file)) && (!isPlain || m_preview.missingParameters().empty())) {
            m_runs.push_back(m_worker.run(
                [file = authoring::SampleFile(sample), own = wrap(project), options = m_preview.localOptions()](
                    const Monitor& monitor) { return tried(file, own, options, monitor); },
                [this, row = static_cast<std::size_t>(&sample - m_samples.data())](const Result<Sample>& result) {
                    m_samples[row] = result.value.value_or(Sample{m_samples[row], Verdict::Failed, result.diagnostics});
                    m_samples[row].isStale = false;
                    emit samplesChanged();
                }));
        } else {
            sample = {{sample.file, sample.test}};
        }
    }
    emit samplesChanged();
}

void Review::judge()
{
    const auto adopt = [this](std::optional<Consistency> consistency) {
        m_consistency = std::move(consistency);
        emit consistencyChanged();
    };
    const CheckedProject& project = *m_project.lastCheck();
    if (hasErrors(project.diagnostics()) || project.ruleNames().empty()) {
        adopt(std::nullopt);
        return;
    }
    m_judging = m_worker.run([own = wrap(project)](const Monitor& monitor) { return judgeConsistency(own, monitor); },
                             [adopt](Result<Consistency> result) { adopt(std::move(result.value)); });
}

} // namespace espalier::gui
