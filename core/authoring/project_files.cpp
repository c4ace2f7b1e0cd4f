#include "authoring/project_files.h"

#include "authoring/draft/draft.h"
#include "authoring/draft/loose_steps.h"
#include "authoring/findings.h"
#include "base/text_tools.h"
#include "formats/names.h"
#include "ir/bind/binder.h"
#include "language/parser.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

namespace fs = std::filesystem;

fs::path folderOf(const fs::path& projectFile)
{
    return fs::absolute(projectFile.empty() ? "untitled.esp" : projectFile).parent_path();
}

/// Rewrites the statement, or else adds it after the last of those that should come before it.
Change setFileStatement(const CheckedProject& project, Text title,
                        const std::optional<language::FileStatement>& statement,
                        std::initializer_list<const std::optional<language::FileStatement>*> earlier,
                        const std::string& fresh)
{
    return attempt(project, std::move(title), [&](Draft& draft) {
        const language::SyntaxTree& syntax = project.syntax();
        if (statement) {
            draft.splicer().rewrite(statement->range, onOneLine(syntax.slice(statement->range)), fresh);
            return;
        }
        std::size_t end = draft.splicer().versionEnd();
        for (const auto* other : earlier)
            end = *other ? (*other)->range.end : end;
        draft.splicer().insertAfter(end, fresh, !syntax.source && !syntax.target && !syntax.document);
    });
}

/// Collects the edits that rename one declaration wherever a checked pattern may match it.
class Renamer {
public:
    Renamer(const language::SyntaxTree& syntax, const schema::Schema& schema, const OutlineNode& node,
            std::string_view name)
        : m_syntax(syntax), m_schema(schema), m_node(node), m_name(name)
    {
    }

    template <typename NodeType>
    void visit(const ir::Tree<NodeType>& pattern)
    {
        const bool isAttribute = m_node.kind == OutlineNode::Kind::Attribute;
        for (const ir::Node& step : pattern.nodes) {
            if (step.isAttribute != isAttribute ||
                std::ranges::none_of(step.elements, [this](schema::ElementId id) { return isRenamed(id); }))
                continue;
            // A step that a copy adds stands at that copy, and one for `*` has no name.
            const Range range{step.where.offset, step.where.offset + step.where.length};
            std::string written = onOneLine(m_syntax.slice(range));
            std::erase(written, ' ');
            for (const language::Token& token : m_syntax.tokensIn(written == step.spelling ? range : Range())) {
                if (xml::localPartOf(m_syntax.slice(token.range)) == m_node.declaredName.local)
                    rename(token.range);
            }
        }
    }

    void visitSources(const ir::Program& mapping)
    {
        for (const ir::Rule& rule : mapping.rules) {
            for (const ir::Scope& scope : rule.scopes)
                visit(scope.pattern);
        }
    }

    /// `nodes` are those of its steps.
    void visit(const language::Path& path, const std::vector<OutlineNode>& nodes)
    {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if (nodes[i].kind == m_node.kind && nodes[i].declaredName == m_node.declaredName &&
                isRenamed(nodes[i].element))
                rename(path.steps[i].name.range);
        }
    }

    /// A step that may as well stand for another declaration of the same name is left as it is.
    void visit(const std::vector<LooseStep>& steps)
    {
        for (const LooseStep& step : steps) {
            if (step.isAttribute != (m_node.kind == OutlineNode::Kind::Attribute) ||
                xml::localPartOf(m_syntax.slice(step.name).substr(step.isAttribute ? 1 : 0)) !=
                    m_node.declaredName.local)
                continue;
            const auto renamed = std::ranges::count_if(step.elements, [&](auto id) { return isRenamed(id); });
            if (renamed > 0 && renamed == std::ssize(step.elements))
                rename(step.name);
            else if (renamed > 0)
                m_doubtfulLines.insert(m_syntax.span(step.name).line);
        }
    }

    [[nodiscard]] Text hint() const
    {
        std::vector<std::string> lines;
        lines.reserve(m_doubtfulLines.size());
        for (const int line : m_doubtfulLines)
            lines.push_back(std::to_string(line));
        return lines.empty() ? Text()
                             : text("%1 was left as it is in line %2, which is not in use and may mean another %1",
                                    m_node.name, joined(lines, ", "));
    }

    /// Keeps any @ and prefix.
    void rename(Range range)
    {
        if (m_syntax.slice(range).ends_with(m_node.declaredName.local))
            m_ends.insert(range.end);
    }

    [[nodiscard]] std::string result() const
    {
        Splicer splicer(m_syntax);
        for (const std::size_t end : m_ends)
            splicer.replace({end - m_node.declaredName.local.size(), end}, std::string(m_name));
        return splicer.result();
    }

private:
    /// An attribute belongs to a type, which elements may share.
    [[nodiscard]] bool isRenamed(schema::ElementId element) const
    {
        if (m_node.kind == OutlineNode::Kind::Attribute)
            return m_schema.derivesFrom(m_schema.elements[element].type, m_schema.elements[m_node.element].type);
        return element == m_node.element;
    }

    const language::SyntaxTree& m_syntax;
    const schema::Schema& m_schema;
    const OutlineNode& m_node;
    std::string_view m_name;

    std::set<std::size_t> m_ends;
    std::set<int> m_doubtfulLines;
};

void visitQueries(Renamer& renamer, const ir::Program& mapping, bool onSource)
{
    for (const ir::Query& query : mapping.queries) {
        if (query.isOnSource != onSource)
            continue;
        for (const ir::Scope& scope : query.scopes)
            renamer.visit(scope.pattern);
    }
}

} // namespace

std::string pathLiteral(const fs::path& projectFile, const fs::path& file)
{
    const fs::path whole = fs::absolute(file);
    const fs::path folder = folderOf(projectFile);
    const auto topOf = [](const fs::path& path) { return *(path.relative_path() / "").begin(); };
    std::error_code fault;
    const fs::path relative = fs::relative(whole, folder, fault);
    const bool isFar = fault || relative.empty() || (folder.has_relative_path() && topOf(whole) != topOf(folder));
    return language::stringLiteral((isFar ? whole : relative).generic_string());
}

std::string fileStatement(std::string_view keyword, const std::vector<std::string>& literals)
{
    return std::string(keyword) + ' ' + joined(literals, ",\n" + std::string(keyword.size() + 1, ' '));
}

Change setSchema(const CheckedProject& project, Side side, const fs::path& file, std::string_view root)
{
    const language::SyntaxTree& syntax = project.syntax();
    const std::string rest = pathLiteral(project.file(), file) + (root.empty() ? "" : " root " + std::string(root));
    if (side == Side::Source)
        return setFileStatement(project, text("Set the source"), syntax.source, {}, "source " + rest);
    const std::string location = syntax.target && syntax.target->location
                                     ? " location " + std::string(syntax.slice(syntax.target->location->range))
                                     : "";
    return setFileStatement(project, text("Set the target"), syntax.target, {&syntax.source},
                            "target " + rest + location);
}

std::string settingsText(const formats::Settings& settings)
{
    std::string words;
    if (settings.separator)
        words += " separator " + language::stringLiteral(std::string{*settings.separator});
    if (!settings.encoding.empty())
        words += " encoding " + language::stringLiteral(settings.encoding);
    if (!settings.sheet.empty())
        words += " sheet " + language::stringLiteral(settings.sheet);
    return settings.headerLine > 0 ? words + " header " + std::to_string(settings.headerLine) : words;
}

Change addSource(const CheckedProject& project, const fs::path& file, const std::optional<fs::path>& document,
                 const formats::Settings& settings)
{
    const language::SyntaxTree& syntax = project.syntax();
    std::string stem = formats::elementNameFor(asciiLowered(split(file.filename().native(), '.').front()));
    std::ranges::replace_if(
        stem, [](char c) { return c < 0; }, '_');
    std::string variable = '$' + stem;
    const auto isTaken = [&](const language::Token& token) { return syntax.slice(token.range) == variable; };
    for (int number = 2; std::ranges::any_of(syntax.tokens, isTaken); ++number)
        variable = '$' + stem + '-' + std::to_string(number);
    const std::optional<language::FileStatement> last =
        syntax.furtherSources.empty() ? syntax.source : std::optional(syntax.furtherSources.back());
    return setFileStatement(project, text("Add the source %1", variable), std::nullopt, {&last},
                            "source " + variable + ' ' + pathLiteral(project.file(), file) + settingsText(settings) +
                                (document ? " document " + pathLiteral(project.file(), *document) : ""));
}

Change setReading(const CheckedProject& project, const formats::Settings& settings)
{
    const language::FileStatement& source = project.syntax().source.value();
    const std::string words = (source.root ? " root " + source.root->text : "") + settingsText(settings);
    return {text("Set how the source is read"), {{{source.files.back().range.end, source.range.end}, words}}};
}

Change setDocuments(const CheckedProject& project, const std::vector<fs::path>& files)
{
    const language::SyntaxTree& syntax = project.syntax();
    const std::vector<language::Word> named = syntax.document.value_or(language::FileStatement()).files;
    std::vector<std::string> literals;
    for (const fs::path& file : files) {
        const auto same = std::ranges::find(named, file, [&](const auto& each) { return project.beside(each); });
        literals.push_back(same == named.end() ? pathLiteral(project.file(), file)
                                               : std::string(syntax.slice(same->range)));
    }
    return setFileStatement(project, text("Set the document"), syntax.document, {&syntax.source, &syntax.target},
                            fileStatement("document", literals));
}

Change relocate(const CheckedProject& project, const fs::path& newFile)
{
    const language::SyntaxTree& syntax = project.syntax();
    Splicer splicer(syntax);
    std::vector<language::Word> files;
    for (const auto* statement : {&syntax.source, &syntax.target, &syntax.document}) {
        if (*statement)
            std::ranges::copy((*statement)->files, std::back_inserter(files));
    }
    for (const language::FileStatement& source : syntax.furtherSources) {
        std::ranges::copy(source.files, std::back_inserter(files));
        if (source.document)
            files.push_back(*source.document);
    }
    for (const language::TestStatement& test : syntax.tests)
        files.insert(files.end(), {test.input, test.expected});
    for (const language::Word& file : files) {
        if (fs::path(file.text).is_relative() && folderOf(newFile) != folderOf(project.file()))
            splicer.replace(file.range, pathLiteral(newFile, folderOf(project.file()) / file.text));
    }
    return {text("Move the project"), editsBetween(syntax.text, splicer.result())};
}

Change renameNode(const CheckedProject& project, Side side, const NodePath& node, std::string_view name)
{
    if (std::optional<Change> refusal = refusalOfBrokenText(project))
        return std::move(*refusal);
    Change change{text("Rename %1 to %2", lastStepOf(node), name)};
    const std::optional<Outline> outline = Outline::of(project, side);
    const std::optional<OutlineNode> renamed = outline ? outline->find(node) : std::nullopt;
    if (!renamed || !isOneToken(name, language::Token::Kind::Name)) {
        change.refusal = renamed ? text("%1 is not a valid name", name) : text("the schema has no %1", node);
        return change;
    }

    // One file may be both the source and the target.
    const ir::Program& mapping = project.mapping();
    const schema::Schema& schema = outline->type().schema();
    const auto isAffected = [&](const std::optional<schema::DocumentType>& type) {
        return type && (&type->schema() == &schema || (!schema.files.empty() && type->schema().files == schema.files));
    };
    Renamer renamer(project.syntax(), schema, *renamed, name);
    const auto visitRoot = [&](const schema::DocumentType& type, const language::FileStatement& statement) {
        if (statement.root && renamed->kind == OutlineNode::Kind::Element && type.root == renamed->element)
            renamer.rename(statement.root->range);
    };
    if (isAffected(mapping.source)) {
        visitRoot(*mapping.source, *project.syntax().source);
        renamer.visitSources(mapping);
        visitQueries(renamer, mapping, true);
        renamer.visit(looseStepsOf(project, Side::Source));
        for (const language::InsteadStatement& exception : project.syntax().exceptions) {
            const language::Path& path = exception.from.paths.front();
            renamer.visit(path, Resolver(project, Side::Source).resolve({}, path));
        }
    }
    if (isAffected(mapping.target)) {
        visitRoot(*mapping.target, *project.syntax().target);
        renamer.visit(looseStepsOf(project, Side::Target));
        for (const ir::Rule& rule : mapping.rules)
            renamer.visit(rule.to);
        visitQueries(renamer, mapping, false);
        for (const auto* constraints : {&mapping.keys, &mapping.dependencies}) {
            for (const ir::Constraint& constraint : *constraints)
                renamer.visit(constraint.pattern);
        }
    }
    for (const language::AllowStatement& allowance : project.syntax().allowances) {
        // An unconverted value is one that a rule read from the source, or else one that a query read from the target.
        const language::Path path = allowance.path.value_or(language::Path());
        const std::vector<OutlineNode> inSource = Resolver(project, Side::Source).resolve({}, path);
        const std::optional<Finding::Kind> kind = findingKindCalled(allowance.kind.text);
        const bool isInSource = (!kind || sideOf(*kind) == Side::Source) && !inSource.empty();
        if (isAffected(isInSource ? mapping.source : mapping.target))
            renamer.visit(path, isInSource ? inSource : Resolver(project, Side::Target).resolve({}, path));
    }
    // The binder makes one step for a path that is written several times, and then finds the next of them.
    std::string after = renamer.result();
    for (std::string before = project.syntax().text;
         isAffected(mapping.source) && !mapping.rules.empty() && after != before;) {
        before = after;
        const language::SyntaxTree syntax = language::parse(before, {});
        Diagnostics unheard;
        Renamer further(syntax, schema, *renamed, name);
        further.visitSources(ir::bind(syntax, mapping.source, mapping.target, unheard));
        after = further.result();
    }
    change.hint = renamer.hint();
    change.edits = editsBetween(project.syntax().text, after);
    return change;
}

} // namespace espalier::authoring
