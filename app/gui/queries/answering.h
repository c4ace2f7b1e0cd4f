#pragma once

#include "gui/queries/result_page.h"
#include "gui/queries/sql_runner.h"
#include "gui/queries/stages_pane.h"

namespace espalier::gui {

/// Asks one query after another, and shows what comes of each in the result page and the stages.
class Answering : public QObject {
    Q_OBJECT

public:
    Answering(Preview& preview, SqlRunner& runner, ResultPage& result, StagesPane& stages);

    void askSql(const std::string& text, SqlSubject subject);
    /// One of the project's `select` or `build` queries.
    void askPatterns(const CheckedProject& project, const std::string& name, bool withDropped);
    /// Drops the work in hand. What is shown stays.
    void stop();

    [[nodiscard]] bool isBusy() const { return m_isBusy; }
    [[nodiscard]] bool hasResult() const { return m_kind != Kind::None; }
    /// The result as XML, or as CSV that is safe to open in a spreadsheet.
    void exportTo(const std::filesystem::path& path, const std::function<void(const Diagnostics&)>& done);

signals:
    /// With a summary such as "3 rows".
    void changed(const QString& status);
    void translated(const espalier::SqlTranslation& translation);
    /// The spans are of the SQL text.
    void refused(const espalier::Diagnostics& problems);

private:
    enum class Kind { None, SqlRows, CertainRows, Xml };

    void begin();
    void finish(Kind kind, const QString& status);
    void fail(const Diagnostics& diagnostics);
    void runSql(const std::string& text, SqlSubject subject);
    void inspectPatterns();
    void explainRow(int row);
    void explainAnswer(std::size_t row);

    Preview& m_preview;
    SqlRunner& m_runner;
    ResultPage& m_result;
    StagesPane& m_stages;
    Kind m_kind = Kind::None;
    bool m_isBusy = false;
    SqlSubject m_subject = SqlSubject::Source;
    std::string m_patternQuery;
    std::shared_ptr<const Rows> m_certain;
    Job m_job;
    Job m_explaining;
    Job m_inspecting;
    std::vector<Job> m_exports;
};

} // namespace espalier::gui
