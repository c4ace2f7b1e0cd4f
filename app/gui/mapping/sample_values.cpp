#include "gui/mapping/sample_values.h"

#include "authoring/survey.h"
#include "widgets/style/strings.h"

#include <QFileInfo>

namespace espalier::gui {

SampleValues& SampleValues::of(OpenProject& project)
{
    auto* values = project.navigator().findChild<SampleValues*>();
    return values != nullptr ? *values : *new SampleValues(project);
}

// As a child of a member, it ends its reading while the rest of the project still stands.
SampleValues::SampleValues(OpenProject& project) : QObject(&project.navigator()), m_project(project)
{
    connect(&project, &OpenProject::checked, this, &SampleValues::read);
    connect(&project.navigator(), &Navigator::stopWanted, this, [this] {
        m_job = {};
        m_subject.reset();
    });
    if (project.picture())
        read();
}

void SampleValues::read()
{
    const CheckedProject& project = *m_project.picture();
    const std::optional<authoring::Outline> outline = authoring::Outline::of(project, authoring::Side::Source);
    if (!outline)
        return;
    const std::filesystem::path document = project.document().value_or("");
    const Subject subject{*outline, document, QFileInfo(widgets::fromPath(document)).lastModified()};
    if (std::exchange(m_subject, subject) == subject)
        return;
    m_job = m_worker.run(
        [subject, readsEntities = m_project.readsExternalEntities()](const Monitor& monitor) {
            Reading reading{authoring::readSamples(subject.outline, subject.document, monitor, readsEntities)};
            reading.paths = authoring::pathsOf(reading.byPath);
            return reading;
        },
        [this](Result<Reading> result) {
            m_reading = std::move(result.value).value_or(Reading());
            emit changed();
        });
}

} // namespace espalier::gui
