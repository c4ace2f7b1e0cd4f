#include "learn/classroom.h"

#include "project/detail/wrapping.h"
#include "project/project_tests.h"

#include <QRegularExpression>

namespace espalier::test {
namespace {

std::filesystem::path writeSchema(const Scratch& files, const std::string& stem, const std::string& schema)
{
    if (schema.starts_with("<xs:"))
        return files.write(stem + ".xsd",
                           "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" + schema + "</xs:schema>");
    QString dtd = QString::fromStdString(schema);
    for (const auto& model : QRegularExpression("<!ELEMENT \\S+ \\(([^#>]*)>").globalMatch(QString(dtd))) {
        for (const QString& name : model.captured(1).split(QRegularExpression("[^\\w-]+"), Qt::SkipEmptyParts)) {
            if (!dtd.contains("<!ELEMENT " + name + ' '))
                dtd += "<!ELEMENT " + name + " (#PCDATA)>";
        }
    }
    return files.write(stem + ".dtd", dtd.toStdString());
}

} // namespace

Classroom::Classroom(const std::string& source, const std::string& target)
    : m_assignment{m_files.path("p.esp"), writeSchema(m_files, "source", source),
                   writeSchema(m_files, "target", target)}
{
}

CheckedProject Classroom::project(const std::string& statements)
{
    return checked("espalier 1\nsource \"" + m_assignment.source.filename().string() + "\"\ntarget \"" +
                   m_assignment.target.filename().string() + "\"\n" + statements);
}

CheckedProject Classroom::checked(const std::string& text)
{
    return checkProject(text, m_assignment.projectFile, m_schemas);
}

std::string Classroom::resultOf(const CheckedProject& mapping, const std::string& document) const
{
    StringSink sink;
    try {
        run(wrap(mapping), sink, {.input = m_files.write("input.xml", document)});
    } catch (const Failure& failure) {
        return std::string("failure: ") + failure.what();
    }
    return QString::fromStdString(sink.content()).remove(QRegularExpression("<\\?xml[^>]*>|\\n *")).toStdString();
}

void Classroom::addExample(const std::string& input, const std::string& result)
{
    const std::string number = std::to_string(m_assignment.examples.size());
    m_assignment.examples.push_back(
        {m_files.write("in" + number + ".xml", input), m_files.write("out" + number + ".xml", result)});
}

std::string Classroom::tests() const
{
    return learn::testsFor(m_assignment.projectFile, m_assignment.examples);
}

CheckedProject Classroom::learn(const std::stop_token& stop)
{
    m_remarks.clear();
    const auto passes = [](const CheckedProject& learned) {
        return std::ranges::all_of(runTests(wrap(learned)), &TestResult::passed);
    };
    const auto report = [this](const Diagnostic& remark) { m_remarks += describe(remark) + '\n'; };
    return learn::learnProject(m_assignment, m_schemas, passes, {.onDiagnostic = report, .stop = stop});
}

} // namespace espalier::test
