#pragma once

#include "gui/project/review.h"
#include "widgets/style/pane.h"

class QTreeWidget;
class QTreeWidgetItem;

namespace espalier::gui {

/// Lists the project's rules with their firings, its other statements, its queries and its files.
class OutlinePane : public widgets::Pane {
    Q_OBJECT

public:
    OutlinePane(OpenProject& project, Preview& preview);

private:
    struct Entry {
        enum class Kind { Rule, Statement, Query, Sql, Source, Target, Document, OtherSample };

        Kind kind = Kind::Rule;
        std::string name;
        Span where;
    };

    void rebuild();
    void addSamples(const std::vector<authoring::SampleFile>& samples);
    void addDefinitions(const language::SyntaxTree& syntax);
    QTreeWidgetItem* addEntry(const QString& group, const QIcon& icon, const QString& label, Entry entry);
    void showFirings();
    void showSelectedRule();
    void visit(const QTreeWidgetItem* item);
    void openMenu(QPoint point);
    [[nodiscard]] std::string currentRule() const;

    OpenProject& m_project;
    Preview& m_preview;
    QTreeWidget* m_tree;
    QAction* m_add;
    QAction* m_rename;
    QAction* m_remove;
    std::map<const QTreeWidgetItem*, Entry> m_entries;
};

} // namespace espalier::gui
