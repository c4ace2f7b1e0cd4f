#include "support/gui/workbench.h"

#include "gui/main_window.h"
#include "gui/mapping/schema_tree_model.h"
#include "widgets/canvas/node_tree.h"
#include "widgets/preview/solution_xml.h"
#include "widgets/style/strings.h"

#include <QRegularExpression>
#include <QSettings>
#include <QTest>

namespace espalier::test {
namespace {

Spot nodeIn(const QString& treeName, const authoring::NodePath& path)
{
    auto& tree = shown<widgets::NodeTree>(treeName);
    return spotOf(tree, static_cast<const gui::SchemaTreeModel*>(tree.model())->indexOf(path));
}

} // namespace

Workbench::Workbench()
{
    QSettings().clear();
    m_window = std::make_unique<gui::MainWindow>();
    m_window->resize(1366, 768);
    m_window->show();
    settle();
}

Workbench::~Workbench() = default;

QString Workbench::pathOf(std::string_view name) const
{
    return widgets::fromPath(m_files.path(name));
}

void Workbench::open(std::string_view name)
{
    m_window->openProject(pathOf(name));
    settle();
}

void Workbench::openExample(const std::string& name)
{
    std::filesystem::copy(ESPALIER_SOURCE_DIR "/resources/examples/" + name, m_files.path(""));
    open(name + ".esp");
}

gui::OpenProject& Workbench::project() const
{
    if (m_window->project() == nullptr)
        throw std::runtime_error("no project is open\n" + shownText());
    return *m_window->project();
}

std::string Workbench::text() const
{
    return project().text();
}

void Workbench::awaitCheck() const
{
    if (!QTest::qWaitFor([this] { return project().isChecked(); }, 60'000))
        throw std::runtime_error("the text was not checked");
    settle();
}

std::string Workbench::solution() const
{
    awaitCheck();
    if (!m_window->findChild<widgets::SolutionXml*>() || shownText().find("Valid against") == std::string::npos)
        return {};
    static const QRegularExpression layout(R"(<\?xml.*?\?>\s*|(?<=>)\s+(?=<|\z))");
    return widgets::toQt(m_window->findChild<widgets::SolutionXml*>()->view().content()).remove(layout).toStdString();
}

Spot source(const authoring::NodePath& path)
{
    return nodeIn("Source", path);
}

Spot target(const authoring::NodePath& path)
{
    return nodeIn("Target", path);
}

void chooseAt(const Spot& spot, const QStringList& labels)
{
    click(spot, Qt::RightButton);
    choose(labels);
}

} // namespace espalier::test
