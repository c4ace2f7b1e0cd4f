#include "gui/panes/outline_pane.h"

#include "gui/project/project_commands.h"
#include "ir/program.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QHeaderView>
#include <QMenu>
#include <QScrollBar>
#include <QTreeWidget>

namespace espalier::gui {

using widgets::icon;
using widgets::toQt;
using widgets::theme::Ink;

OutlinePane::OutlinePane(OpenProject& project, Preview& preview)
    : Pane(tr("Project")), m_project(project), m_preview(preview), m_tree(new QTreeWidget),
      m_add(new QAction(icon("new"), tr("&New Rule"), this)), m_rename(new QAction(tr("Re&name Rule…"), this)),
      m_remove(new QAction(tr("&Delete Rule"), this))
{
    m_tree->setAccessibleName(tr("Project outline"));
    m_tree->setFrameShape(QFrame::NoFrame);
    m_tree->setColumnCount(2);
    m_tree->setHeaderHidden(true);
    m_tree->setIndentation(6);
    m_tree->setRootIsDecorated(false);
    m_tree->setItemsExpandable(false);
    m_tree->setContextMenuPolicy(Qt::CustomContextMenu);
    m_tree->header()->setStretchLastSection(false);
    m_tree->header()->setMinimumSectionSize(4);
    m_tree->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    m_tree->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    addPage(m_tree);
    bar().addButton(m_add, Qt::ToolButtonIconOnly);
    setMinimumWidth(130);

    m_rename->setShortcut(Qt::Key_F2);
    m_remove->setShortcut(QKeySequence::Delete);
    for (QAction* action : {m_rename, m_remove}) {
        action->setShortcutContext(Qt::WidgetShortcut);
        m_tree->addAction(action);
    }
    connect(m_add, &QAction::triggered, this, [this] { ProjectCommands(m_project, this).addRule(); });
    connect(m_rename, &QAction::triggered, this,
            [this] { ProjectCommands(m_project, this).renameRule(currentRule()); });
    connect(m_remove, &QAction::triggered, this,
            [this] { ProjectCommands(m_project, this).removeRule(currentRule()); });
    connect(m_tree, &QTreeWidget::itemClicked, this, &OutlinePane::visit);
    connect(m_tree, &QTreeWidget::itemActivated, this, &OutlinePane::visit);
    connect(m_tree, &QWidget::customContextMenuRequested, this, &OutlinePane::openMenu);
    connect(&project, &OpenProject::checked, this, &OutlinePane::rebuild);
    connect(&preview, &Preview::changed, this, &OutlinePane::showFirings);
    connect(&project.navigator(), &Navigator::ruleChanged, this, &OutlinePane::showSelectedRule);
}

void OutlinePane::rebuild()
{
    using Kind = Entry::Kind;
    const int scrolled = m_tree->verticalScrollBar()->value();
    m_tree->clear();
    m_entries.clear();
    const CheckedProject& project = *m_project.picture();
    const language::SyntaxTree& syntax = project.syntax();

    for (std::size_t i = 0; i < syntax.rules.size(); ++i) {
        const language::Word& name = syntax.rules[i].name;
        addEntry(tr("Rules"), widgets::ruleIcon(i), toQt(name.text), {Kind::Rule, name.text, syntax.span(name.range)});
    }
    addDefinitions(syntax);
    for (const auto* constraints : {&syntax.keys, &syntax.dependencies}) {
        for (const language::ConstraintStatement& constraint : *constraints) {
            const std::size_t from = constraint.path.steps.back().range.begin;
            addEntry(tr("Constraints"), icon(constraints == &syntax.keys ? "key" : "function"),
                     widgets::oneLine(syntax.slice({from, constraint.range.end})),
                     {Kind::Statement, {}, syntax.span(constraint.range)});
        }
    }
    for (const language::QueryStatement& query : syntax.queries)
        addEntry(tr("Queries"), icon("query"), toQt(query.name.text),
                 {Kind::Query, query.name.text, syntax.span(query.name.range)});

    for (const language::SqlStatement& query : syntax.sqlQueries)
        addEntry(tr("Queries"), icon("query"), toQt(query.name.text),
                 {Kind::Sql, query.name.text, syntax.span(query.name.range)});

    for (const language::TestStatement& test : syntax.tests)
        addEntry(tr("Tests"), icon("run"), toQt(test.name.text), {Kind::Statement, {}, syntax.span(test.name.range)});

    const auto addFiles = [&](const std::optional<language::FileStatement>& statement, Kind kind, const QString& role) {
        for (const language::Word& file : statement.value_or(language::FileStatement()).files) {
            const std::filesystem::path path = project.file().parent_path() / file.text;
            addEntry(tr("Files"), icon(kind == Kind::Document ? "document" : "schema"),
                     widgets::fromPath(path.filename()), {kind, {}, {path.string()}})
                ->setToolTip(0, widgets::asRichText(role.arg(widgets::fromPath(path))));
        }
    };
    addFiles(syntax.source, Kind::Source, tr("Source: %1"));
    for (const language::FileStatement& further : syntax.furtherSources)
        addEntry(tr("Files"), icon("schema"), toQt(further.files.front().text),
                 {Kind::Statement, {}, syntax.span(further.range)});
    addFiles(syntax.target, Kind::Target, tr("Target: %1"));
    if (const std::vector<authoring::SampleFile> samples = authoring::sampleFilesOf(project); samples.size() > 1)
        addSamples(samples);
    else
        addFiles(syntax.document, Kind::Document, tr("Sample document: %1"));

    m_tree->expandAll();
    showFirings();
    showSelectedRule();
    m_tree->verticalScrollBar()->setValue(scrolled);
}

void OutlinePane::addSamples(const std::vector<authoring::SampleFile>& samples)
{
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const std::filesystem::path& file = samples[i].file;
        if (i > 0 && file == samples[i - 1].file)
            continue;
        const bool isShown = m_preview.review().isShown({samples[i]});
        QTreeWidgetItem* item = addEntry(
            tr("Samples"), icon("document", isShown ? Ink::Accent : Ink::Muted), widgets::fromPath(file.filename()),
            {isShown ? Entry::Kind::Document : Entry::Kind::OtherSample, {}, {file.string()}});
        QFont bold = font();
        bold.setBold(isShown);
        item->setFont(0, bold);
    }
}

void OutlinePane::addDefinitions(const language::SyntaxTree& syntax)
{
    const auto addAll = [&](const auto& statements, const QString& group, const QString& iconName) {
        for (const auto& each : statements)
            addEntry(group, icon(iconName), widgets::oneLine(syntax.slice(each.name.range)),
                     {Entry::Kind::Statement, {}, syntax.span(each.name.range)});
    };
    addAll(syntax.parameters, tr("Parameters"), "constant");
    addAll(syntax.templates, tr("Templates"), "records");
    addAll(syntax.functions, tr("Functions"), "function");
    addAll(syntax.lookups, tr("Lookups"), "search");
    for (const language::InsteadStatement& exception : syntax.exceptions) {
        const language::Path& path = exception.from.paths.front();
        const language::Range named{path.steps.front().name.range.begin, path.steps.back().name.range.end};
        addEntry(tr("Instead of"), icon("fix"), widgets::oneLine(syntax.slice(named)),
                 {Entry::Kind::Statement, {}, syntax.span(path.range)});
    }
}

QTreeWidgetItem* OutlinePane::addEntry(const QString& group, const QIcon& icon, const QString& label, Entry entry)
{
    QTreeWidgetItem* heading = m_tree->topLevelItem(m_tree->topLevelItemCount() - 1);
    if (heading == nullptr || heading->text(0).trimmed() != group) {
        heading = new QTreeWidgetItem(m_tree, {"  " + group});
        heading->setFlags(Qt::ItemIsEnabled);
        heading->setForeground(0, QColor::fromHsv(0, 0, 128)); // Readable on light and on dark.
        heading->setTextAlignment(0, Qt::AlignLeft | Qt::AlignBottom);
        heading->setSizeHint(0, {0, fontMetrics().height() + 12});
    }
    auto* item = new QTreeWidgetItem(heading, {label});
    item->setIcon(0, icon);
    item->setToolTip(0, widgets::asRichText(label));
    item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    item->setFirstColumnSpanned(entry.kind != Entry::Kind::Rule);
    m_entries[item] = std::move(entry);
    return item;
}

void OutlinePane::showFirings()
{
    const auto& firings = m_preview.lastRun().firings;
    for (QTreeWidgetItemIterator item(m_tree, QTreeWidgetItemIterator::NoChildren); *item != nullptr; ++item) {
        const Entry& entry = m_entries.at(*item);
        const auto count = entry.kind == Entry::Kind::Rule ? firings.find(entry.name) : firings.end();
        const bool isKnown = count != firings.end();
        (*item)->setText(1, isKnown ? locale().toString(qulonglong{count->second}) + ' ' : QString());
        (*item)->setIcon(1, isKnown && count->second == 0 ? widgets::severityIcon(Severity::Warning) : QIcon());
        (*item)->setToolTip(1, isKnown ? tr("How often the rule fires") : QString());
    }
}

void OutlinePane::showSelectedRule()
{
    m_tree->clearSelection();
    for (QTreeWidgetItemIterator item(m_tree, QTreeWidgetItemIterator::NoChildren); *item != nullptr; ++item) {
        if (const Entry& entry = m_entries.at(*item);
            entry.kind == Entry::Kind::Rule && entry.name == m_project.navigator().rule())
            m_tree->setCurrentItem(*item);
    }
}

void OutlinePane::visit(const QTreeWidgetItem* item)
{
    Navigator& navigator = m_project.navigator();
    if (!m_entries.contains(item)) {
        navigator.selectRule({});
        return;
    }
    const Entry entry = m_entries.at(item);
    if (entry.kind == Entry::Kind::Rule) {
        navigator.selectRule(entry.name);
        if (const auto& firings = m_preview.lastRun().firings;
            firings.contains(entry.name) && firings.at(entry.name) == 0)
            emit navigator.survivorsWanted();
        return;
    }
    if (entry.kind == Entry::Kind::OtherSample) {
        m_project.perform(
            [entry](const CheckedProject& project) { return authoring::chooseSample(project, entry.where.file); });
        return;
    }
    if (entry.kind == Entry::Kind::Query)
        emit navigator.answersWanted(entry.name);
    emit navigator.placeWanted(entry.where);
}

void OutlinePane::openMenu(QPoint point)
{
    QMenu* menu = widgets::makePopupMenu(this);
    menu->addAction(m_add);
    if (const std::string rule = currentRule(); !rule.empty()) {
        menu->addActions({m_rename, m_remove});
        menu->addAction(tr("&Why So Few Matches?"), this, [this, rule] {
            m_project.navigator().selectRule(rule);
            emit m_project.navigator().survivorsWanted();
        });
    }
    menu->addSeparator();
    ProjectCommands(m_project, this).addFileCommands(*menu);
    menu->popup(m_tree->viewport()->mapToGlobal(point));
}

std::string OutlinePane::currentRule() const
{
    const auto entry = m_entries.find(m_tree->currentItem());
    return entry != m_entries.end() && entry->second.kind == Entry::Kind::Rule ? entry->second.name : std::string();
}

} // namespace espalier::gui
