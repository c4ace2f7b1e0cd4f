#pragma once

#include "authoring/model/way.h"
#include "gui/mapping/broken_links.h"
#include "gui/mapping/schema_side.h"
#include "gui/mapping/suggester.h"
#include "widgets/style/overlays.h"

namespace espalier::gui {

class MisfitList;

/// The upper half of the Mapping mode: it draws the project on the canvas, and turns gestures there into edits.
class Board : public QWidget {
    Q_OBJECT

public:
    explicit Board(OpenProject& project);

    void fillMenu(QMenu& menu);
    /// Puts the caret in the filter of the tree that has the focus.
    void focusFilter();
    void goTo(authoring::Side side, const authoring::NodePath& path);

signals:
    /// The selected connection's places in the text of the project's picture. Empty if none is selected.
    void placesSelected(const std::vector<espalier::language::Range>& places);

private:
    [[nodiscard]] SchemaSide& sideOf(const widgets::End& end);
    [[nodiscard]] authoring::NodePath pathOf(const widgets::End& end);
    /// Null for a suggestion. The canvas has the connections first, then the suggestions.
    [[nodiscard]] const authoring::Connection* connectionOf(widgets::LinkId link) const;
    [[nodiscard]] learn::Suggestion suggestionOf(widgets::LinkId link) const;
    /// Null unless it is one.
    [[nodiscard]] const authoring::BrokenLine* brokenLineOf(widgets::LinkId link) const;

    void showProject();
    void showMisfits();
    /// Returns whether they have changed.
    bool findConnections();
    void drawLinks();
    void showCurrentRule();
    void showExceptionAt(const Span& place);
    void coach();

    [[nodiscard]] OpenProject::Gesture gestureFor(const widgets::Drag& drag, const widgets::End& on,
                                                  authoring::Way way = authoring::Way::Plain);
    /// Nothing unless the drag is a new line between the two trees.
    [[nodiscard]] std::optional<authoring::Offer> offerFor(const widgets::Drag& drag, const widgets::End& on);
    [[nodiscard]] widgets::Verdict judge(const widgets::Drag& drag, const widgets::End& on);
    void drop(const widgets::Drag& drag, const widgets::End& on);
    void followSelection();
    void activate(widgets::LinkId link);
    void remove(widgets::LinkId link);
    void openNodeMenu(const widgets::End& node, QPoint position);
    void openLinkMenu(widgets::LinkId link, QPoint position);
    void openMenuOfSelection();
    void goToNextUnfed();

    OpenProject& m_project;
    widgets::MappingCanvas* m_canvas;
    widgets::Banner* m_coach;
    MisfitList* m_misfits;
    widgets::Overlay* m_veil;
    QAction* m_suggest;
    QAction* m_acceptAll;
    SchemaSide m_source;
    SchemaSide m_target;
    Suggester m_suggester;
    std::vector<authoring::Connection> m_connections;
    std::vector<authoring::BrokenLine> m_broken; ///< What the last of the connections stand for.
};

} // namespace espalier::gui
