#include "learn/learned_project.h"

#include "authoring/connections.h"
#include "authoring/new_project.h"
#include "authoring/project_files.h"
#include "language/parser.h"
#include "learn/lesson.h"
#include "learn/schema_location.h"
#include "learn/suggestions.h"

namespace espalier::learn {
namespace {

CheckedProject emptyProjectFor(const Assignment& assignment, schema::SchemaStore& schemas, const Monitor& monitor)
{
    const std::filesystem::path& file = assignment.projectFile;
    const auto line = [&](const std::string& keyword, const std::filesystem::path& named, const std::string& root) {
        return keyword + ' ' + authoring::pathLiteral(file, named) + (root.empty() ? "" : " root " + root) + '\n';
    };
    std::string text = "espalier " + std::to_string(language::formatVersion) + "\n\n" +
                       line("source", assignment.source, assignment.sourceRoot) +
                       line("target", assignment.target, assignment.targetRoot);
    if (!assignment.examples.empty() && assignment.examples.front().input != assignment.source)
        text += line("document", assignment.examples.front().input, {});
    text = authoring::withRootsNamed(text + testsFor(file, assignment.examples), file, schemas, monitor);
    CheckedProject project(text, file, schemas, monitor);
    project.throwIfUnsound();
    return project;
}

CheckedProject changed(const CheckedProject& project, const authoring::Change& change, schema::SchemaStore& schemas,
                       const Monitor& monitor)
{
    if (change.isRefused()) {
        throw Failure(error("not-learned", {project.file().string()},
                            text("the rules cannot be written: %1", change.refusal.str()),
                            text("draw the mapping in the workbench")));
    }
    if (!change.hint.empty())
        monitor.report(note("open-choice", {project.file().string()}, change.hint));
    return {authoring::applied(project.syntax().text, change.edits), project.file(), schemas, monitor};
}

CheckedProject matched(const CheckedProject& empty, schema::SchemaStore& schemas, const Monitor& monitor)
{
    const Span where{empty.file().string()};
    Suggestions sure;
    for (Suggestion& each : suggestConnections(empty, {}, {}, monitor)) {
        if (each.isSure())
            sure.push_back(std::move(each));
        else
            monitor.report(note("open-choice", where,
                                text("%1 may go to %2, as %3", each.source, each.target, each.reason.str()),
                                text("connect them if that is right, or give an example")));
    }
    if (sure.empty()) {
        monitor.report(warning("unexplained", where, text("the schemas have too little in common for any rule"),
                               text("give an example of an input and its result")));
        return empty;
    }
    CheckedProject project = changed(empty, acceptSuggestions(empty, sure, {}, monitor), schemas, monitor);
    for (const authoring::NodePath& path : authoring::Marker(project, authoring::Side::Target).unfed()) {
        monitor.report(warning("unexplained", where,
                               text("%1 is required, and nothing in the source resembles it", path),
                               text("connect it, or give an example")));
    }
    for (const Diagnostic& problem : project.diagnostics())
        monitor.report(problem);
    return project;
}

/// A copy also takes what no example has, so it is the better rule where it gives the examples' results.
std::optional<CheckedProject> copied(const CheckedProject& empty, schema::SchemaStore& schemas, const Examiner& passes,
                                     const Monitor& monitor)
{
    const Suggestions suggestions = suggestConnections(empty, {}, {}, monitor);
    if (suggestions.size() != 1 || suggestions.front().way != authoring::Way::Copy)
        return std::nullopt;
    const authoring::Change change = authoring::composing::compose(empty, {}, [&](auto& manuscript) {
        if (const std::vector<Text> refusals = connectAll(manuscript, suggestions, {}, monitor); !refusals.empty())
            authoring::refuse(refusals.front());
        adoptSchemaLocation(manuscript, empty);
    });
    if (change.isRefused())
        return std::nullopt;
    const CheckedProject project = changed(empty, change, schemas, monitor);
    return passes(project) ? std::optional(project) : std::nullopt;
}

} // namespace

std::string testsFor(const std::filesystem::path& projectFile, const std::vector<Example>& examples)
{
    std::string tests;
    std::size_t number = 0;
    for (const auto& [input, result] : examples) {
        tests += "test example-" + std::to_string(++number) + " { input " + authoring::pathLiteral(projectFile, input) +
                 " expect " + authoring::pathLiteral(projectFile, result) + " }\n";
    }
    return tests.empty() ? tests : '\n' + tests;
}

CheckedProject learnProject(const Assignment& assignment, schema::SchemaStore& schemas, const Examiner& passes,
                            const Monitor& monitor)
{
    const CheckedProject empty = emptyProjectFor(assignment, schemas, monitor);
    if (assignment.examples.empty())
        return matched(empty, schemas, monitor);
    if (std::optional<CheckedProject> copy = copied(empty, schemas, passes, monitor))
        return *copy;
    const Lesson lesson(empty, monitor);
    for (const Diagnostic& remark : lesson.remarks())
        monitor.report(remark);
    CheckedProject project = lesson.proposals().empty()
                                 ? empty
                                 : changed(empty, lesson.accept(lesson.proposals(), monitor), schemas, monitor);
    if (!passes(project)) {
        monitor.report(warning("examples-differ", {project.file().string()},
                               text("the rules do not yet give the result of every example"),
                               text("espalier-cli test lists the differences")));
    }
    return project;
}

} // namespace espalier::learn
