#include "schema/checking.h"

#include "schema/files/loading.h"
#include "schema/validator.h"

#include <QProcess>

namespace espalier::test {

std::string xsd(std::string_view declarations, std::string_view attributes)
{
    return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' " + std::string(attributes) + ">\n" +
           std::string(declarations) + "</xs:schema>";
}

Loaded::Loaded(const Scratch& scratch, std::string_view name, std::string_view text) : path(scratch.write(name, text))
{
    const Monitor monitor{.onDiagnostic = [this](const Diagnostic& each) { warnings += describe(each) + '\n'; }};
    schema = std::make_shared<const schema::Schema>(schema::loadSchema(path, monitor));
}

std::string Loaded::verdict(std::string_view document) const
{
    const Scratch scratch;
    return verdictOn(scratch.write("doc.xml", document), schema);
}

const schema::Element& Loaded::element(std::string_view name) const
{
    for (const schema::Element& each : schema->elements) {
        if (each.name.local == name)
            return each;
    }
    throw std::out_of_range("no such element");
}

const schema::Type& Loaded::typeOf(std::string_view element) const
{
    return schema->types[this->element(element).type];
}

std::string verdictOn(const std::filesystem::path& document, const schema::SchemaPtr& schema)
{
    const schema::DocumentType type{std::make_shared<const schema::Shapes>(schema)};
    struct : schema::ValidHandler {
        [[nodiscard]] bool takesLeaves() const override { return true; }
    } ignored;
    const std::string failure = failureOf([&] { schema::readValidated(document, type, ignored, {}, {}); });
    // The scanner's names have numbers, which take another way through the validator.
    const std::string ofScanner =
        failureOf([&] { schema::readValidated(document, type, ignored, {.largeFile = 0}, {}); });
    if (ofScanner != failure)
        throw std::logic_error("with libxml2: " + failure + "\nwith the scanner: " + ofScanner);
    return failure == "no failure" ? "valid" : failure;
}

std::string xmllintComplaints(const std::filesystem::path& schema, const std::vector<std::filesystem::path>& documents)
{
    QStringList arguments{"--noout", "--nonet", schema.extension() == ".dtd" ? "--dtdvalid" : "--schema",
                          schema.c_str()};
    for (const std::filesystem::path& document : documents)
        arguments << document.c_str();
    QProcess xmllint;
    xmllint.start("xmllint", arguments);
    if (!xmllint.waitForFinished())
        throw std::runtime_error("xmllint did not run");
    const std::string complaints = xmllint.readAllStandardError().toStdString();
    return xmllint.exitCode() == 0 && complaints.find("error") == std::string::npos ? "" : "xmllint: " + complaints;
}

} // namespace espalier::test
