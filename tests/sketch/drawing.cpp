#include "sketch/drawing.h"

#include "base/output.h"
#include "sketch/schema_diagram.h"

#include <QProcess>

namespace espalier::test {

using sketch::Side;

Drawing::Drawing(schema::Dialect dialect, std::string_view root) : Drawing()
{
    carryOut(sketch::createSchema(project(), Side::Source, dialect, root));
}

void Drawing::carryOut(const sketch::Revision& revision)
{
    writeFile(revision.file, revision.content);
    m_text = authoring::applied(m_text, revision.change.edits);
    m_last = revision;
}

void Drawing::edit(const std::function<void(sketch::Sketch&)>& edit)
{
    carryOut(sketch::editSchema(project(), Side::Source, {}, edit));
}

void Drawing::add(std::string_view parent, std::string_view names, sketch::Placement placement)
{
    edit([&](sketch::Sketch& sketch) { sketch.add(names, placement, sketch.part(parent)); });
}

std::string Drawing::attempt(const std::function<void(sketch::Sketch&)>& edit)
{
    return failureOf([&] { this->edit(edit); });
}

CheckedProject Drawing::project() const
{
    return {m_text, files.path("p.esp"), m_schemas};
}

std::string Drawing::listing(bool isTree) const
{
    const CheckedProject present = project();
    const schema::DocumentType* type = sketch::schemaOf(present, Side::Source);
    if (!type)
        throw Failure(present.diagnostics());
    return '\n' + sketch::listingOf(sketch::diagramOf(*type, {.isTree = isTree}).diagram);
}

bool Drawing::allows(std::string_view document) const
{
    constexpr int invalidDocument = 3;
    QProcess xmllint;
    xmllint.start("xmllint", {"--noout", "--nonet", m_last.file.extension() == ".dtd" ? "--dtdvalid" : "--schema",
                              m_last.file.c_str(), files.write("d.xml", document).c_str()});
    if (!xmllint.waitForFinished() || (xmllint.exitCode() != 0 && xmllint.exitCode() != invalidDocument))
        throw std::runtime_error("xmllint: " + xmllint.readAllStandardError().toStdString() + m_last.content);
    return xmllint.exitCode() == 0;
}

} // namespace espalier::test
