#pragma once

#include "authoring/sample_files.h"
#include "gui/project/preview.h"
#include "project/kinds.h"
#include "project/project_tests.h"
#include "project/report.h"

namespace espalier::gui {

/// What follows each run of the preview, on a thread of its own: which of the sample's values it used, how the other
/// samples and the tests fare, and whether every valid source has a solution. Each answer stays until the next arrives.
class Review : public QObject {
    Q_OBJECT

public:
    struct Sample : authoring::SampleFile {
        enum class Verdict {
            Unknown, ///< It has not been run, or is so large that only runAll() does that.
            Valid,
            Warned,  ///< Valid, but it has skipped or multiplied records.
            Stopped, ///< By a finding.
            NoSolution,
            Failed,
            Passed,
            Differs,
        };

        Verdict verdict = Verdict::Unknown;
        Diagnostics reasons;
        std::shared_ptr<const TestResult> result; ///< Set if it differs.
        bool isStale = true;

        [[nodiscard]] bool isValid() const { return verdict == Verdict::Valid || verdict == Verdict::Warned; }
        [[nodiscard]] bool fails() const
        {
            return !isValid() && verdict != Verdict::Unknown && verdict != Verdict::Passed;
        }
    };

    Review(OpenProject& project, Preview& preview);

    /// Empty unless the preview has a solution of the whole document.
    [[nodiscard]] const std::vector<RunReport::Values>& values() const { return m_values; }
    [[nodiscard]] const std::vector<Sample>& samples() const { return m_samples; }
    /// Nothing while the project has errors or no rule.
    [[nodiscard]] const std::optional<Consistency>& consistency() const { return m_consistency; }
    [[nodiscard]] bool isShown(const Sample& sample) const;

    /// Also runs the large samples, this once.
    void runAll();

signals:
    void valuesChanged();
    void samplesChanged();
    void consistencyChanged();

private:
    void follow();
    void listSamples();
    void countValues();
    void runSamples(bool withLargeOnes);
    void judge();

    OpenProject& m_project;
    Preview& m_preview;
    std::vector<RunReport::Values> m_values;
    std::vector<Sample> m_samples;
    std::optional<Consistency> m_consistency;
    Worker m_worker;
    Job m_counting;
    std::vector<Job> m_runs;
    Job m_judging;
};

} // namespace espalier::gui
