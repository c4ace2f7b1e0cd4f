#include "project/detail/result_format.h"

#include "project/detail/chain.h"
#include "project/detail/requests.h"

namespace espalier::detail {

using formats::Kind;

Kind kindOfResult(const Project& project, const RunOptions& options)
{
    throwUnlessMapping(project);
    const schema::Schema& target = schemaOf(project, false).schema();
    const formats::Format* format = formats::formatOf(target);
    const Kind own = formats::kindOf(target);
    const Kind asked = formats::kindOf(options.resultName).value_or(own);
    if (format && format->takes(asked))
        return asked;
    // A file of XML may have any name.
    if (own == Kind::Xml)
        return own;
    throw Failure(error("wrong-format", {options.resultName.string()},
                        text("the target is %1, which cannot be written as %2", nameOf(own), nameOf(asked)),
                        text("end the name in %1", project.resultExtension())));
}

void convertSolution(const Project& project, const std::filesystem::path& xml, Sink& sink, const RunOptions& options,
                     const Monitor& monitor)
{
    const language::SyntaxTree& syntax = checked(project).syntax();
    const formats::Writing writing{kindOfResult(project, options), options.isExact, syntax.span(syntax.target->range)};
    const auto writer = formats::formatOf(schemaOf(project, false).schema())->writer(sink, writing, monitor);
    xml::read(xml, *writer, {.requireBoundPrefixes = false},
              {.onProgress = [&](Stage /*stage*/, double done) { monitor.progress(Stage::Writing, done); },
               .stop = monitor.stop});
}

void requirePlainXml(const Project& project, std::string_view language)
{
    throwUnlessMapping(project);
    const language::SyntaxTree& syntax = checked(project).syntax();
    const auto refuse = [&](const language::FileStatement& statement, Text what) {
        throw Failure(error("not-supported", syntax.span(statement.range), std::move(what),
                            text("run the project with Espalier, or give it an XSD or a DTD at either end")));
    };
    if (!syntax.furtherSources.empty())
        refuse(syntax.furtherSources.front(),
               text("%1 cannot take the further source $%2", language, syntax.furtherSources.front().variable->text));
    if (isChain(schemaOf(project, true).schema()))
        refuse(*syntax.source, text("%1 cannot take a chain of projects", language));
    if (const Kind kind = formats::kindOf(schemaOf(project, true).schema()); kind != Kind::Xml)
        refuse(*syntax.source, text("%1 cannot take a source in %2", language, nameOf(kind)));
    if (const Kind kind = formats::kindOf(schemaOf(project, false).schema()); kind != Kind::Xml)
        refuse(*syntax.target, text("%1 cannot take a target in %2", language, nameOf(kind)));
}

} // namespace espalier::detail
