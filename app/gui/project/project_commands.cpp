#include "gui/project/project_commands.h"

#include "authoring/findings.h"
#include "authoring/gestures.h"
#include "authoring/project_files.h"
#include "formats/files/loading.h"
#include "gui/desktop/file_dialogs.h"
#include "gui/project/reading_form.h"
#include "gui/project/text_commands.h"
#include "widgets/style/strings.h"

#include <QFileInfo>
#include <QInputDialog>
#include <QMenu>

namespace espalier::gui {

using authoring::Side;
using widgets::toPath;

void ProjectCommands::addRule() const
{
    m_project.perform([](const CheckedProject& project) { return authoring::addRule(project); });
}

void ProjectCommands::renameRule(const std::string& rule) const
{
    if (rule.empty())
        return;
    const std::string name =
        QInputDialog::getText(m_parent, tr("Rename Rule"), tr("&Name:"), QLineEdit::Normal, widgets::toQt(rule))
            .trimmed()
            .toStdString();
    if (!name.empty() && name != rule)
        m_project.perform(
            [rule, name](const CheckedProject& project) { return authoring::renameRule(project, rule, name); });
}

void ProjectCommands::removeRule(const std::string& rule) const
{
    if (!rule.empty())
        m_project.perform([rule](const CheckedProject& project) { return authoring::removeRule(project, rule); });
}

void ProjectCommands::chooseSchema(Side side) const
{
    const QString path =
        FileDialogs::toOpen(m_parent, side == Side::Source ? tr("Choose the Source") : tr("Choose the Target"),
                            FileDialogs::Kind::Schema, QFileInfo(m_project.path()).path());
    if (!path.isEmpty())
        setSchema(side, path);
}

void ProjectCommands::chooseDocument() const
{
    const QStringList paths = FileDialogs::toOpenSeveral(m_parent, tr("Choose the Sample Document"),
                                                         FileDialogs::Kind::Sample, QFileInfo(m_project.path()).path());
    if (!paths.isEmpty()) {
        m_project.performOnFiles([files = toPaths(paths)](const CheckedProject& project) {
            return authoring::setDocuments(project, files);
        });
    }
}

void ProjectCommands::addSource() const
{
    const QString folder = QFileInfo(m_project.path()).path();
    const std::filesystem::path file =
        toPath(FileDialogs::toOpen(m_parent, tr("Add a Further Source"), FileDialogs::Kind::Schema, folder));
    if (file.empty())
        return;
    std::optional<std::filesystem::path> document;
    if (!formats::isSample(file))
        document = toPath(FileDialogs::toOpen(m_parent, tr("Choose Its Document"), FileDialogs::Kind::Sample, folder));
    const bool hasRows = isTable(formats::kindOf(file).value_or(formats::Kind::Xml));
    const std::optional<formats::Settings> settings =
        hasRows ? ReadingForm::ask(file, {}, m_parent) : formats::Settings();
    if (settings && document != std::filesystem::path()) {
        m_project.performOnFiles(
            [=](const CheckedProject& project) { return authoring::addSource(project, file, document, *settings); });
    }
}

void ProjectCommands::chooseReading() const
{
    const CheckedProject project = *m_project.lastCheck();
    const std::optional<language::FileStatement>& source = project.syntax().source;
    const std::filesystem::path file = project.document().value_or("");
    if (!source || !isTable(formats::kindOf(file).value_or(formats::Kind::Xml))) {
        emit m_project.navigator().remarked(Severity::Note, tr("Only CSV files and workbooks have such settings."));
        return;
    }
    formats::Settings before;
    try {
        before = settingsOf(*source, project.syntax());
    } catch (const Failure&) {
        before = {}; // The form replaces them.
    }
    if (const std::optional<formats::Settings> settings = ReadingForm::ask(file, before, m_parent))
        m_project.performOnFiles([=](const CheckedProject& now) { return authoring::setReading(now, *settings); });
}

void ProjectCommands::setSchema(Side side, const QString& path, const std::string& root) const
{
    m_project.performOnFiles(
        [=](const CheckedProject& project) { return authoring::setSchema(project, side, toPath(path), root); });
}

void ProjectCommands::addFileCommands(QMenu& menu) const
{
    menu.addAction(tr("Choose S&ource…"), m_parent, [self = *this] { self.chooseSchema(Side::Source); });
    menu.addAction(tr("Choose &Target…"), m_parent, [self = *this] { self.chooseSchema(Side::Target); });
    menu.addAction(tr("Choose Sam&ple Document…"), m_parent, [self = *this] { self.chooseDocument(); });
    menu.addAction(tr("Add a &Further Source…"), m_parent, [self = *this] { self.addSource(); });
    menu.addAction(tr("&How the Source Is Read…"), m_parent, [self = *this] {
        self.m_project.whenChecked([self](const CheckedProject& /*project*/) { self.chooseReading(); });
    });
}

void ProjectCommands::allow(const std::vector<Finding>& findings) const
{
    m_project.perform([findings](const CheckedProject& project) { return authoring::allow(project, findings); });
}

void ProjectCommands::addOfferedLine(const std::string& line) const
{
    m_project.perform([line](const CheckedProject& project) { return authoring::addOfferedLine(project, line); });
}

void ProjectCommands::applyFix(const Diagnostic& problem) const
{
    const language::Range range{problem.where.offset, problem.where.offset + problem.where.length};
    m_project.undoStack().push(new EditText(m_project, tr("Quick fix"), {{range, problem.replacement.value_or("")}}));
}

} // namespace espalier::gui
