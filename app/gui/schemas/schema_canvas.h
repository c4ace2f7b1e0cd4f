#pragma once

#include "gui/schemas/reviser.h"
#include "sketch/schema_diagram.h"

#include <QWidget>

class QStackedWidget;

namespace espalier::widgets {
class Banner;
class GraphView;
class Overlay;
class PagedText;
class Placeholder;
} // namespace espalier::widgets

namespace espalier::gui {

/// One of the project's two schemas, as a diagram or as text, with the part that is selected in it.
class SchemaCanvas : public QWidget {
    Q_OBJECT

public:
    enum class Form { Graph, Tree, Text };

    explicit SchemaCanvas(OpenProject& project);

    void setSide(sketch::Side side);
    void setForm(Form form);
    [[nodiscard]] sketch::Side side() const { return m_side; }
    [[nodiscard]] widgets::GraphView& view() const { return *m_view; }
    /// Absent if the side has no schema that could be read.
    [[nodiscard]] const std::optional<schema::DocumentType>& type() const { return m_shown.type; }
    [[nodiscard]] const sketch::SchemaDiagram& picture() const { return m_shown.picture; }
    /// Whether the schema can be edited in place.
    [[nodiscard]] bool isDrawn() const { return m_shown.isDrawn; }
    [[nodiscard]] bool isRevising() const { return m_reviser->isBusy(); }

    [[nodiscard]] std::optional<sketch::Part> partAt(const QString& id) const;
    [[nodiscard]] std::optional<sketch::Part> selection() const;
    /// Unfolds the way to the part, and selects it.
    void goTo(const sketch::PartId& id);
    void toggleFold(const sketch::PartId& id);

    // Each of these becomes one undo step, or a remark that says why not.
    void drawNew();
    void copyAs(schema::Dialect dialect);
    /// `change` is called on a worker.
    void edit(const Text& title, const sketch::PartId& id,
              const std::function<void(sketch::Sketch&, const sketch::Part&)>& change);
    void movePart(const Text& title, const sketch::PartId& id, sketch::Placement placement,
                  const sketch::PartId& anchor);
    void rename(const sketch::PartId& id, const QString& name);

signals:
    /// The schema, the selection or the state of an edit.
    void changed();

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Shown {
        sketch::Side side = sketch::Side::Source;
        std::optional<schema::DocumentType> type;
        bool isDrawn = false;
        std::shared_ptr<const std::string> text;
        sketch::SchemaDiagram picture;
    };

    /// What each side remembers while the other is shown.
    struct Place {
        std::map<sketch::PartId, bool> isUnfolded;
        sketch::PartId selection;
    };

    void revise(Reviser::Plan plan);
    void unfoldTo(const sketch::PartId& id);
    void refresh();
    void adopt(Shown shown);
    void showAbsence();
    void offerCopy();
    void showLosses(const std::vector<Text>& losses);

    OpenProject& m_project;
    Reviser* m_reviser;
    widgets::Banner* m_banner;
    widgets::Banner* m_losses;
    widgets::GraphView* m_view;
    widgets::PagedText* m_text;
    QStackedWidget* m_forms;
    widgets::Placeholder* m_placeholder;
    widgets::Overlay* m_veil;

    sketch::Side m_side = sketch::Side::Source;
    Form m_form = Form::Graph;
    std::map<sketch::Side, Place> m_places;
    Shown m_shown;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
