#include "gui/queries/queries_mode.h"

#include "base/text_tools.h"
#include "gui/desktop/file_dialogs.h"
#include "gui/desktop/settings.h"
#include "gui/project/text_commands.h"
#include "gui/queries/column_tree.h"
#include "gui/queries/query_editor.h"
#include "gui/queries/tableau_page.h"
#include "language/syntax.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDir>
#include <QInputDialog>
#include <QMenu>

namespace espalier::gui {

using widgets::icon;
using widgets::toQt;

QueriesMode::QueriesMode(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_runner(project, preview), m_queries(new QComboBox),
      m_subjects(new QComboBox), m_showsDropped(new QCheckBox(tr("Show dropped rows"))),
      m_status(new widgets::InkLabel), m_keep(new QAction(icon("save"), tr("&Keep in Project…"), this)),
      m_stop(new QAction(icon("stop", widgets::theme::Ink::Error), tr("&Stop Query"), this)),
      m_export(new QAction(icon("export"), tr("&Export Result…"), this)), m_tree(new ColumnTree(project)),
      m_editor(new QueryEditor(project, [this] { return m_tree->schema(); })),
      m_result(new ResultPage(project.navigator())), m_tableaux(new TableauPage(project, preview)),
      m_stages(new StagesPane), m_answering(preview, m_runner, *m_result, *m_stages)
{
    layOut();
    wire();
    restoreDrafts();
    enableCommands();
}

QueriesMode::~QueriesMode()
{
    // The runner waits for its work, which the panes' jobs must stop first.
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
        delete child;
}

void QueriesMode::layOut()
{
    m_queries->setAccessibleName(tr("Query"));
    m_queries->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    m_queries->setMaximumWidth(180);
    m_subjects->setAccessibleName(tr("What it asks"));
    m_subjects->addItems({tr("on the source"), tr("on the solution")});
    m_showsDropped->setToolTip(tr("Rows that this solution has, but that do not hold in every solution"));
    m_stop->setShortcut(Qt::CTRL | Qt::Key_Period);

    auto* schema = new widgets::Pane(tr("Columns"));
    schema->addPage(m_tree->panel());
    auto* query = new widgets::Pane(tr("Query"));
    query->addPage(m_editor);
    auto* result = new widgets::Pane;
    result->addPage(m_result, tr("Result"));
    result->addPage(m_tableaux, tr("Tableaux"), tr("HICT and each LICT as tables"));
    result->addPage(m_stages, tr("Translation"), tr("The query as joins, as the SQL that runs, and as XQuery"));
    result->bar().add(m_showsDropped);
    result->bar().addButton(m_export, Qt::ToolButtonIconOnly);
    query->bar().add(m_queries);
    query->bar().add(m_subjects);
    query->bar().addButton(m_keep, Qt::ToolButtonIconOnly);
    query->bar().addButton(m_stop, Qt::ToolButtonIconOnly);
    result->bar().add(m_status);

    auto* rows = new QSplitter(Qt::Vertical);
    rows->addWidget(query);
    rows->addWidget(result);
    auto* columns = new QSplitter;
    columns->addWidget(schema);
    columns->addWidget(rows);
    widgets::stack(this, {columns});
    settings::keepProportions(*rows, "query-over-result", {2400, 7600});
    settings::keepProportions(*columns, "query-columns", {2600, 7400});
    setFocusProxy(m_editor);
}

void QueriesMode::wire()
{
    constexpr int pauseInMilliseconds = 200;
    m_typingPause.setSingleShot(true);
    m_typingPause.setInterval(pauseInMilliseconds);
    connect(&m_typingPause, &QTimer::timeout, this, &QueriesMode::refresh);
    connect(m_editor, &QueryEditor::edited, this, [this] {
        m_marks.clear();
        m_answering.stop();
        m_typingPause.start();
        if (!m_stored)
            settings::setDraft(m_project.path(), m_draftSubject, toQt(m_editor->content()));
    });
    connect(m_editor, &QueryEditor::cursorPositionChanged, this, [this] {
        if (m_editor->hasFocus())
            light(partAt(m_marks, m_editor->caret()));
    });
    connect(m_tree, &ColumnTree::partPicked, this, &QueriesMode::light);
    connect(m_stages, &StagesPane::partPicked, this, &QueriesMode::light);
    connect(m_tree, &ColumnTree::insertionWanted, this, [this](const std::string& name) {
        if (isSql())
            m_editor->insertColumn(name);
    });

    connect(&m_answering, &Answering::translated, this, &QueriesMode::showTranslation);
    connect(&m_answering, &Answering::refused, m_editor, &QueryEditor::setProblems);
    connect(&m_answering, &Answering::refused, m_tree, [this] { m_tree->setParts({}); });
    connect(&m_answering, &Answering::changed, this, [this](const QString& status) {
        m_status->setText(status);
        enableCommands();
    });

    connect(m_queries, &QComboBox::activated, this,
            [this](int index) { choose(index > 0 ? m_all[index - 1].name : std::string()); });
    connect(m_subjects, &QComboBox::activated, this, [this] { choose({}); });
    connect(m_showsDropped, &QCheckBox::toggled, this, &QueriesMode::refresh);
    connect(m_keep, &QAction::triggered, this, &QueriesMode::keepDraft);
    connect(m_stop, &QAction::triggered, &m_answering, &Answering::stop);
    connect(m_export, &QAction::triggered, this, &QueriesMode::exportResult);

    connect(&m_project, &OpenProject::checked, this, &QueriesMode::listQueries);
    connect(&m_project.navigator(), &Navigator::answersWanted, this, &QueriesMode::choose);
    // No other mode can answer a query in SQL.
    connect(
        &m_project.navigator(), &Navigator::placeWanted, this,
        [this](const Span& place) {
            const auto isNamed = [&](const Stored& each) {
                return each.isSql && each.whole.begin <= place.offset && place.offset < each.body.begin;
            };
            if (std::ranges::any_of(m_all, isNamed) && reveal(place))
                emit wanted();
        },
        Qt::QueuedConnection);
    connect(&m_preview, &Preview::changed, this, [this] {
        if (!isSql() || (subject() == SqlSubject::Solution && m_preview.state() != Preview::State::Running)) {
            refresh();
            m_tableaux->refresh();
        }
    });
}

void QueriesMode::restoreDrafts()
{
    for (const SqlSubject each : {SqlSubject::Source, SqlSubject::Solution}) {
        m_drafts[each] = settings::draft(m_project.path(), each).toStdString();
        if (!m_drafts[each].empty())
            m_started.insert(each);
    }
    m_editor->editDraft(m_drafts[m_draftSubject]);
}

void QueriesMode::fillMenu(QMenu& menu)
{
    menu.addAction(tr("&Complete Word"), m_editor, &QueryEditor::complete);
    menu.addAction(tr("&Quick Fix"), m_editor, &QueryEditor::fixAtCaret);
    menu.addSeparator();
    menu.addAction(icon("run"), tr("&Run Query"), Qt::CTRL | Qt::Key_Return, this, &QueriesMode::refresh);
    menu.addActions({m_stop, m_keep, m_export});
}

bool QueriesMode::reveal(const Span& place)
{
    for (const Stored& each : m_all) {
        if (m_project.contains(place) && each.whole.begin <= place.offset && place.offset < each.whole.end) {
            const std::size_t offset = std::max(place.offset, each.body.begin) - each.body.begin;
            choose(each.name);
            m_editor->select({offset, offset});
            return true;
        }
    }
    return false;
}

void QueriesMode::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

SqlSubject QueriesMode::subject() const
{
    return m_stored ? m_stored->subject : m_draftSubject;
}

void QueriesMode::listQueries()
{
    // A statement with a syntax error is absent, but the editor knows where it is.
    if (!m_project.hasSyntaxError() || !m_editor->body()) {
        const language::SyntaxTree& syntax = m_project.lastCheck()->syntax();
        m_all.clear();
        for (const language::SqlStatement& each : syntax.sqlQueries) {
            m_all.push_back({each.name.text, true, each.isOnSolution ? SqlSubject::Solution : SqlSubject::Source,
                             each.range, each.body.range});
        }
        for (const language::QueryStatement& each : syntax.queries) {
            const auto isOpening = [&](const language::Token& token) {
                return token.range.begin >= each.name.range.end && syntax.slice(token.range) == "{";
            };
            const std::size_t begin = std::ranges::find_if(syntax.tokens, isOpening)->range.end;
            m_all.push_back({each.name.text,
                             false,
                             each.isOnSource ? SqlSubject::Source : SqlSubject::Solution,
                             each.range,
                             {begin, each.range.end - 1}});
        }
        m_queries->clear();
        m_queries->addItem(tr("Draft"));
        for (const Stored& each : m_all)
            m_queries->addItem(icon("query"), toQt(each.name));
        if (m_stored || !m_awaited.empty()) {
            choose(m_awaited.empty() ? m_stored->name : std::exchange(m_awaited, {}));
            return;
        }
    }
    refresh();
    m_tableaux->refresh();
}

void QueriesMode::choose(const std::string& name)
{
    if (!m_project.isChecked() && !name.empty()) {
        m_awaited = name;
        return;
    }
    if (!m_stored)
        m_drafts[m_draftSubject] = m_editor->content();
    const auto found = std::ranges::find(m_all, name, &Stored::name);
    const bool isAtHand = found != m_all.end() && m_project.lastCheck()->syntax().slice(found->whole).ends_with('}') &&
                          (!m_project.hasSyntaxError() || !m_editor->body());
    if (isAtHand) {
        m_stored = *found;
        m_editor->editStored(found->body, found->isSql ? QueryEditor::Syntax::Sql : QueryEditor::Syntax::Project);
    } else {
        if (!m_stored)
            m_draftSubject = m_subjects->currentIndex() == 0 ? SqlSubject::Source : SqlSubject::Solution;
        m_stored.reset();
        m_editor->editDraft(m_drafts[m_draftSubject]);
    }
    m_queries->setCurrentIndex(isAtHand ? static_cast<int>(found - m_all.begin()) + 1 : 0);
    m_subjects->setCurrentIndex(subject() == SqlSubject::Source ? 0 : 1);
    m_marks.clear();
    refresh();
}

void QueriesMode::adoptSchema()
{
    const std::optional<CheckedProject>& project = m_project.picture();
    const bool isThere = hasSchema(project, subject());
    const SqlSchema* shown = m_tree->schema();
    const bool isSame = isThere ? shown != nullptr && shown->isOf(wrap(*project), subject()) : shown == nullptr;
    if (std::exchange(m_shownSubject, subject()) != subject() || !isSame) {
        m_tree->setSchema(isThere ? std::optional(SqlSchema(wrap(*project), subject())) : std::nullopt, subject());
        m_tableaux->setSchema(m_tree->schema(), subject());
    }
    if (isThere && !m_stored && m_started.insert(subject()).second)
        m_editor->editDraft(
            m_tree->schema()->firstQuery(subject() == SqlSubject::Source ? project->document() : std::nullopt));
}

void QueriesMode::refresh()
{
    m_typingPause.stop();
    if (!isVisible() || !m_project.picture()) {
        m_answering.stop();
        return;
    }
    adoptSchema();
    if (isSql()) {
        m_answering.askSql(std::string(m_editor->content()), subject());
        return;
    }
    m_tree->setParts({});
    showProblemsOfPatterns();
    m_answering.askPatterns(*m_project.picture(), m_stored->name, m_showsDropped->isChecked());
}

void QueriesMode::showTranslation(const SqlTranslation& translation)
{
    m_marks = translation.query.marks;
    if (isSql())
        m_editor->setProblems({});
    for (SqlTranslation::Mark& mark : m_marks)
        mark.offset -= isSql() ? 0 : m_stored->body.begin;
    m_tree->setParts(translation.parts);
    m_stages->showTranslation(translation);
    light(partAt(m_marks, m_editor->caret()));
}

void QueriesMode::showProblemsOfPatterns()
{
    Diagnostics own;
    const std::optional<widgets::Range>& body = m_editor->body();
    for (Diagnostic problem : m_project.isChecked() && body ? m_project.lastCheck()->diagnostics() : Diagnostics()) {
        if (m_project.contains(problem.where) && body->begin <= problem.where.offset &&
            problem.where.offset <= body->end) {
            problem.where.offset -= body->begin;
            own.push_back(std::move(problem));
        }
    }
    m_editor->setProblems(std::move(own));
}

void QueriesMode::light(std::optional<std::size_t> part)
{
    lightPart(*m_editor, m_marks, part);
    m_stages->light(part);
    m_tree->light(part);
}

void QueriesMode::enableCommands()
{
    m_subjects->setEnabled(!m_stored);
    m_keep->setEnabled(!m_stored && m_answering.hasResult());
    m_stop->setEnabled(m_answering.isBusy());
    m_export->setEnabled(m_answering.hasResult());
    m_showsDropped->setVisible(!isSql() && subject() == SqlSubject::Solution &&
                               !m_project.picture()->buildsTree(m_stored->name));
}

void QueriesMode::keepDraft()
{
    const auto isTaken = [this](const std::string& name) { return std::ranges::count(m_all, name, &Stored::name) > 0; };
    std::string name = "question";
    for (int number = 2; isTaken(name); ++number)
        name = "question" + std::to_string(number);
    name = QInputDialog::getText(this, tr("Keep the Query in the Project"), tr("&Name:"), QLineEdit::Normal, toQt(name))
               .trimmed()
               .toStdString();
    if (name.empty())
        return;
    const std::vector<language::Token> tokens = language::tokenise(name);
    if (tokens.size() != 2 || tokens.front().kind != language::Token::Kind::Name || isTaken(name)) {
        emit m_project.navigator().remarked(Severity::Error, tr("Choose a name of one word that no other query has."));
        return;
    }
    std::string statement = (m_project.text().ends_with('\n') ? "\nsql " : "\n\nsql ") + name +
                            (subject() == SqlSubject::Source ? " on source {" : " on solution {");
    for (const std::string_view line : split(trimmed(m_editor->content()), '\n'))
        statement.append("\n  ").append(line);
    const std::size_t end = m_project.text().size();
    m_awaited = name;
    m_project.undoStack().push(
        new EditText(m_project, tr("Keep query %1").arg(toQt(name)), {{{end, end}, statement + "\n}\n"}}));
}

void QueriesMode::exportResult()
{
    if (subject() == SqlSubject::Solution && m_preview.refusesExport(!isSql()))
        return;
    const bool isXml = m_result->xml() != nullptr;
    const QFileInfo file(m_project.path());
    const QString proposal =
        file.completeBaseName() + '-' + (m_stored ? toQt(m_stored->name) : "query") + (isXml ? ".xml" : ".csv");
    const QString path = FileDialogs::toSave(this, tr("Export the Result"),
                                             isXml ? FileDialogs::Kind::Document : FileDialogs::Kind::Table,
                                             file.dir().filePath(proposal));
    if (path.isEmpty() || !m_answering.hasResult())
        return;
    const auto report = [this, path](const Diagnostics& problems) {
        const bool isDone = !hasErrors(problems);
        emit m_project.navigator().remarked(
            isDone ? Severity::Note : Severity::Error,
            isDone ? widgets::withNotes(tr("Exported to %1").arg(QDir::toNativeSeparators(path)), problems)
                   : tr("Nothing was exported: %1").arg(widgets::translated(problems.front())));
    };
    try {
        refuseToOverwrite(widgets::toPath(path), m_project.picture()->inputs());
        m_answering.exportTo(widgets::toPath(path), report);
    } catch (const Failure& failure) {
        report(failure.diagnostics());
    }
}

} // namespace espalier::gui
