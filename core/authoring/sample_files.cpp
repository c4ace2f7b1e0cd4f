#include "authoring/sample_files.h"

#include "authoring/draft/splicer.h"
#include "authoring/new_project.h"
#include "authoring/project_files.h"

#include <algorithm>
#include <cctype>
#include <set>
#include <utility>

namespace espalier::authoring {
namespace {

Files filesNamedIn(const CheckedProject& project, const std::optional<language::FileStatement>& statement)
{
    Files files;
    for (const language::Word& file : statement.value_or(language::FileStatement()).files)
        files.push_back(project.beside(file));
    return files;
}

bool isSameFile(const std::filesystem::path& a, const std::filesystem::path& b)
{
    return a.lexically_normal() == b.lexically_normal();
}

Change withTitle(Change change, Text title)
{
    change.title = std::move(title);
    return change;
}

/// A name of the language that recalls the file's.
std::string testNameFor(const std::filesystem::path& input)
{
    std::string name = (input.extension() == ".gz" ? input.stem() : input).stem().string();
    std::ranges::replace_if(
        name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
    name.erase(name.find_last_not_of('-') + 1);
    return name.empty() || std::isalpha(static_cast<unsigned char>(name.front())) == 0 ? "sample_" + name : name;
}

} // namespace

std::vector<SampleFile> sampleFilesOf(const CheckedProject& project)
{
    const language::SyntaxTree& syntax = project.syntax();
    std::vector<SampleFile> samples;
    samples.reserve(syntax.tests.size());
    for (const language::TestStatement& test : syntax.tests)
        samples.push_back({project.beside(test.input), test.name.text});
    for (const auto* statement : {&syntax.document, &syntax.source}) {
        for (const std::filesystem::path& file : filesNamedIn(project, *statement)) {
            const auto isListed = [&](const SampleFile& each) { return isSameFile(each.file, file); };
            if (!isSchemaFile(file) && std::ranges::none_of(samples, isListed))
                samples.push_back({file});
        }
    }
    std::ranges::stable_sort(samples, {},
                             [](const SampleFile& each) { return std::pair(each.file.filename(), each.file); });
    return samples;
}

Change chooseSample(const CheckedProject& project, const std::filesystem::path& file)
{
    if (project.document() && isSameFile(*project.document(), file))
        return {};
    Files files = filesNamedIn(project, project.syntax().document);
    std::erase_if(files, [&](const auto& each) { return isSameFile(each, file); });
    files.insert(files.begin(), file);
    return withTitle(setDocuments(project, files), text("Show %1", file.filename().string()));
}

Change addSamples(const CheckedProject& project, const std::vector<std::filesystem::path>& files)
{
    Files all = filesNamedIn(project, project.syntax().document);
    if (all.empty() && project.document())
        all.push_back(*project.document());
    for (const std::filesystem::path& file : files) {
        if (std::ranges::none_of(all, [&](const auto& each) { return isSameFile(each, file); }))
            all.push_back(file);
    }
    return all.empty() ? Change() : withTitle(setDocuments(project, all), text("Add samples"));
}

Change removeSample(const CheckedProject& project, const SampleFile& sample)
{
    const language::SyntaxTree& syntax = project.syntax();
    const auto without = [&](Range statement, Text title) {
        Splicer splicer(syntax);
        splicer.remove(statement);
        return Change{std::move(title), editsBetween(syntax.text, splicer.result())};
    };
    for (const language::TestStatement& test : syntax.tests) {
        if (test.name.text == sample.test)
            return without(test.range, text("Remove the test %1", sample.test));
    }
    const std::string name = sample.file.filename().string();
    Files files = filesNamedIn(project, syntax.document);
    if (std::erase_if(files, [&](const auto& each) { return isSameFile(each, sample.file); }) == 0)
        return {.refusal = text("the source schema is inferred from %1, so it stays", name)};
    return files.empty() ? without(syntax.document->range, text("Remove %1", name))
                         : withTitle(setDocuments(project, files), text("Remove %1", name));
}

std::vector<NewTest> proposeTests(const CheckedProject& project, const std::vector<std::filesystem::path>& inputs)
{
    const std::filesystem::path folder = project.file().parent_path() / (project.file().stem().string() + "-tests");
    std::set<std::string> taken;
    for (const language::TestStatement& test : project.syntax().tests)
        taken.insert(test.name.text);
    std::vector<NewTest> tests;
    for (const std::filesystem::path& input : inputs) {
        const std::string wanted = testNameFor(input);
        NewTest& test = tests.emplace_back(NewTest{wanted, input});
        for (int number = 2; !taken.insert(test.name).second; ++number)
            test.name = wanted + '_' + std::to_string(number);
        test.expected = folder / (test.name + ".out.xml");
        std::error_code ignored;
        for (int number = 2; std::filesystem::exists(test.expected, ignored); ++number)
            test.expected = folder / (test.name + '.' + std::to_string(number) + ".out.xml");
    }
    return tests;
}

Change addTests(const CheckedProject& project, const std::vector<NewTest>& tests,
                const std::map<std::string, std::string>& parameters)
{
    const language::SyntaxTree& syntax = project.syntax();
    Splicer splicer(syntax);
    const std::string newline(splicer.newline());
    std::string statements;
    for (const NewTest& test : tests) {
        statements += (statements.empty() ? "" : newline + newline) + "test " + test.name + " {";
        statements += newline + "  input  " + pathLiteral(project.file(), test.input);
        statements += newline + "  expect " + pathLiteral(project.file(), test.expected);
        for (const auto& [name, value] : parameters)
            statements.append(newline).append("  param $").append(name).append(" = ") += language::stringLiteral(value);
        statements += newline + '}';
    }
    splicer.insertAfter(syntax.text.find_last_not_of(" \t\r\n") + 1, statements, true);
    return {.title = tests.size() == 1 ? text("Keep the test %1", tests.front().name) : text("Keep tests"),
            .edits = editsBetween(syntax.text, splicer.result())};
}

} // namespace espalier::authoring
