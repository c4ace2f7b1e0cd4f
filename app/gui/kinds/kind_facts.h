#pragma once

#include "gui/kinds/kind_list.h"

namespace espalier::widgets {
class InkLabel;
}

namespace espalier::gui {

/// What there is to say about the selection: a sentence, and the kind's constants or the reasons why it failed.
class KindFacts : public QWidget {
    Q_OBJECT

public:
    explicit KindFacts(QWidget* parent = nullptr);

    void describe(const KindList::Selection& selection);

signals:
    void placeWanted(const espalier::Span& place);

private:
    [[nodiscard]] static QString sentenceFor(const KindList::Selection& selection);
    void addRow(const QStringList& cells, const Span& place);

    widgets::InkLabel* m_sentence;
    QTreeWidget* m_table;
    std::vector<Span> m_places; ///< For each row.
};

} // namespace espalier::gui
