#include "ir/bind/copy_binder.h"

#include "base/stated_limits.h"
#include "ir/bind/copy_targets.h"
#include "ir/bind/pattern_binder.h"

#include <utility>

namespace espalier::ir {
namespace {

using Context = CopyBinder::Context;
using Facet = Step::Facet;

/// "//order/@id" for "/shop/order/@id".
std::string endOf(const std::string& path)
{
    const std::size_t last = path.rfind('/');
    const std::size_t before = last == 0 ? std::string::npos : path.rfind('/', last - 1);
    return '/' + path.substr(before == std::string::npos || before + 1 == last ? last : before);
}

} // namespace

CopyBinder::CopyBinder(RuleBuilder& builder, EmitBinder& emits, const schema::PathSummary* document,
                       ExceptionUses& uses)
    : m_builder(builder), m_emits(emits), m_tree(builder.problems.tree()), m_uses(uses)
{
    if (builder.program.source && builder.program.target)
        m_sites.emplace(*builder.program.source, document, m_tree.exceptions);
}

void CopyBinder::bind(const language::Item& copy, const Context& at)
{
    const Operand copied = at.names.operand(copy.expression);
    const Operand taken = copied.hasElements() ? Operand{copied.nodes} : copied;
    const Expr one = m_builder.keep(at.names.valueOf(taken, copy.expression, ExpressionBinder::Use::Value));
    m_emits.noteGift(one, at);
    if (!copied.hasElements()) {
        m_emits.giveValue(one, m_tree.span(copy.range), false, at);
        return;
    }
    if (!m_sites || copied.at.seats.empty() || targetOf(at).empty())
        return;
    CopySite site = m_sites->start(copied.at);
    if (!m_replaced.empty()) {
        const std::string& replaced = m_replaced.back()->at.path;
        site.depth = m_replaced.back()->depth;
        if (!(copied.at.path + '/').starts_with(replaced + '/')) {
            m_builder.problems.error("not-supported", copy.range,
                                     text("\"instead of\" can copy only the node that it stands for, or one under it"),
                                     text("start from the variable of its last step"));
            return;
        }
        if (copied.at.path == replaced)
            site = *m_replaced.back();
    }
    const language::Range outer = std::exchange(m_range, copy.range);
    Context inside = at.where(m_builder.exists(one));
    inside.isCopied = true;
    inside.firstAsking = m_emits.target().pattern().nodes.size();
    if (stepOf(m_builder, one)) {
        copyContent(one, site, inside, false);
    } else {
        const auto [own, node] = enter(one, copied.at, inside);
        copyContent(node, site, own, false);
    }
    m_range = outer;
}

std::pair<Context, Expr> CopyBinder::enter(const Expr& node, const Whereabouts& whereabouts, const Context& at,
                                           const xml::Name& name)
{
    Context inside = at.loop(m_range);
    const NodeId start = m_builder.addStart(inside.names.scope(), node, whereabouts);
    if (!name.local.empty())
        m_builder.step(inside.names.scope(), start).name = {name.uri, name.local};
    Expr own = m_builder.nodeAt(inside.names.scope(), start);
    return {std::move(inside), std::move(own)};
}

Step CopyBinder::stepFor(const CopySite& site, NodeId parent) const
{
    Step step{{.parent = parent,
               .isAttribute = site.isAttribute,
               .spelling = site.at.path.substr(site.at.path.rfind('/') + 1),
               .where = m_tree.span(m_range)}};
    if (!site.name.local.empty())
        step.name = {site.name.uri, site.name.local};
    return step;
}

void CopyBinder::copyContent(const Expr& node, const CopySite& site, const Context& at, bool isOwn)
{
    const Span where = m_tree.span(m_range);
    if (m_sites->hasDocument()) {
        limits::copyDepth.enforce(site.depth, where);
        if (m_builder.hasRoom(stepOf(m_builder, node)->first)) {
            unfold(node, site, at, isOwn);
        } else {
            const auto [inside, own] = enter(node, site.at, at);
            unfold(own, site, inside, false);
        }
        return;
    }
    Pairing pairing{{},
                    m_builder.program.target->schema().elements[targetOf(at).begin()->first].type,
                    at.keepsOrder,
                    site.progress};
    for (const Seat& seat : site.at.seats)
        std::get<0>(pairing).insert(m_builder.program.source->schema().elements[seat.first].type);
    const bool isLeaf = m_sites->childrenOf(site).empty();
    if (isLeaf && isOwn && m_sites->attributesOf(site).size() < 2) {
        unfold(node, site, at, isOwn);
        return;
    }
    const NodeId copy = m_emits.addPart(Emit::Kind::Copy, node, where, at);
    const auto [content, isNew] = m_contents.try_emplace(std::move(pairing), copy);
    m_emits.emit(copy).content = content->second;
    if (!isNew)
        return;
    Context first = at.under(copy);
    first.premises.clear();
    first.keepsOrder = at.keepsOrder;
    const auto [inside, own] = enter(node, site.at, first);
    unfold(own, site, inside, false);
}

void CopyBinder::unfold(const Expr& node, const CopySite& site, const Context& at, bool isOwn)
{
    const std::vector<CopySite> attributes = m_sites->attributesOf(site);
    for (const CopySite& attribute : attributes)
        copyAttribute(node, site, attribute, at);

    const schema::DocumentType& target = *m_builder.program.target;
    const schema::ElementId made = targetOf(at).begin()->first;
    const bool takesText = target.shapes->of(made).holdsText;
    const bool hasText = m_sites->hasText(site);
    const auto [scope, step] = *stepOf(m_builder, node);
    if (hasText && !takesText) {
        const Expr pieces = facetOf(m_builder, scope, node, site.at, Facet::OwnText);
        const Expr words = call("normalize-space", {call("string-join", {pieces, constant("")})});
        refuse(node, site.at.path + "/text()", at.where(truthOf(words)));
    }
    const std::vector<CopySite> children = m_sites->childrenOf(site);
    const bool needsText = takesText && (hasText || target.schema().typeOf(made).content == schema::Content::Text);
    if (children.empty() && needsText) {
        const bool mayBeNil = m_builder.step(scope, step).mayBeNil;
        m_emits.giveValue(operandAt(m_builder, scope, step).values(), m_tree.span(m_range), isOwn && !mayBeNil, at);
    } else if (needsText || (children.size() > 1 && m_sites->isInterleaved(site))) {
        copyInOrder(node, site, children, needsText, at);
    } else {
        for (const CopySite& child : children)
            copyByName(node, child, at);
    }
}

void CopyBinder::copyByName(const Expr& node, const CopySite& child, const Context& at)
{
    const bool isSingle = std::ranges::all_of(child.at.seats, [&](const Seat& seat) {
        const schema::Shape& shape = m_builder.program.source->shapes->of(seat.second);
        return shape.children[shape.childIndex.at(seat.first)].occurs.max <= 1;
    });
    if (const auto [scope, step] = *stepOf(m_builder, node); isSingle && child.at.seats.size() == 1) {
        const Expr own = m_builder.nodeAt(scope, m_builder.fold(scope, stepFor(child, step), child.at.seats));
        copyElement(own, child, at.where(isPresent(own)));
        return;
    }
    const auto [scope, step] = *stepOf(m_builder, node);
    const Context inside = enter(node, m_builder.resolver(scope).whereabouts(step), at).first;
    const ScopeId loop = inside.names.scope();
    const NodeId each = m_builder.resolver(loop).graft(stepFor(child, 1), child.at.seats);
    m_builder.step(loop, each).isCounted = true;
    copyElement(m_builder.nodeAt(loop, each), child, inside);
}

void CopyBinder::copyInOrder(const Expr& node, const CopySite& site, const std::vector<CopySite>& children,
                             bool hasText, const Context& at)
{
    const Span where = m_tree.span(m_range);
    CopySite any{.at = {{}, site.at.path + "/*"}};
    for (const CopySite& child : children)
        any.at.seats.insert(child.at.seats.begin(), child.at.seats.end());
    const Context inside = enter(node, site.at, at).first;
    const ScopeId loop = inside.names.scope();
    const NodeId each = m_builder.resolver(loop).graft(stepFor(any, 1), any.at.seats);
    m_builder.step(loop, each).isCounted = true;
    const Expr member = m_builder.nodeAt(loop, each);
    if (hasText)
        m_emits.addPart(Emit::Kind::Text, facetOf(m_builder, loop, member, any.at, Facet::TextBefore), where, inside);
    for (const CopySite& child : children) {
        const auto [named, own] = enter(member, child.at, inside, child.name);
        copyElement(own, child, named);
    }
    if (hasText)
        m_emits.addPart(Emit::Kind::Text, facetOf(m_builder, loop, node, site.at, Facet::TextAtEnd), where, at);
}

void CopyBinder::copyAttribute(const Expr& owner, const CopySite& site, const CopySite& attribute, const Context& at)
{
    const schema::DocumentType& target = *m_builder.program.target;
    std::optional<Namesake> made = namesakeOf(attribute.name, true, targetOf(at), target);
    if (attribute.name.local.empty()) {
        copyUndeclared(owner, attribute, at);
        if (!made)
            m_builder.problems.add(warning("no-place", m_tree.span(m_range),
                                           text("%1 may have any attribute, and %2 only those that it declares",
                                                site.at.path, m_emits.target().whereabouts(at.parent).path),
                                           text("a run that meets another names it")));
        return;
    }
    const auto [scope, step] = *stepOf(m_builder, owner);
    Expr value = m_builder.valueAt(scope, m_builder.fold(scope, stepFor(attribute, step), attribute.at.seats));
    const bool isOfInstance = attribute.name.uri == xml::xsiNamespace;
    const bool isNil = isOfInstance && attribute.name.local == "nil";
    const std::optional<Context> rest =
        applyExceptions(owner, site.at, attribute, at.where(isNil ? readAs(Type::Boolean, value) : isPresent(value)));
    if (!rest)
        return;
    Exprs misfits;
    for (const std::string& name :
         isOfInstance && !isNil && made ? m_sites->typeNamesOf(site) : std::set<std::string>()) {
        const Expr written = call("concat", {constant(":"), call("normalize-space", {value})});
        if (!name.empty() && !takesType(name, targetOf(at), target))
            misfits.push_back(call("ends-with", {written, constant(':' + name)}));
    }
    if (!made || !misfits.empty())
        refuse(owner, attribute.at.path, made ? rest->where(anyOf(std::move(misfits))) : *rest);
    if (!made)
        return;
    made->step.where = m_tree.span(m_range);
    made->step.value = {false, isNil ? constant("true") : std::move(value)};
    m_emits.addNode(std::move(made->step), std::move(made->seats), *rest);
}

void CopyBinder::copyElement(const Expr& node, const CopySite& site, const Context& at)
{
    const std::optional<Context> rest = applyExceptions(node, site.at, site, at);
    if (!rest)
        return;
    std::optional<Namesake> made = namesakeOf(site.name, false, targetOf(at), *m_builder.program.target);
    if (site.name.local.empty())
        copyUndeclared(node, site, *rest);
    if (!made) {
        refuse(node, site.at.path, *rest);
    } else if (!site.name.local.empty()) {
        made->step.where = m_tree.span(m_range);
        copyContent(node, site, rest->under(m_emits.addNode(std::move(made->step), std::move(made->seats), *rest)),
                    true);
    }
}

void CopyBinder::copyUndeclared(const Expr& element, const CopySite& site, const Context& at)
{
    const schema::DocumentType& target = *m_builder.program.target;
    const schema::Shape& parent = target.shapes->of(targetOf(at).begin()->first);
    std::set<std::string> names;
    for (const schema::Attribute* attribute : site.isAttribute ? parent.attributes : decltype(parent.attributes)())
        names.insert('@' + std::string(xml::localPartOf(attribute->name.local)));
    for (const schema::Shape::Child& child : parent.children) {
        if (!site.isAttribute && child.element != schema::Schema::anyElement)
            names.emplace(xml::localPartOf(target.schema().elements[child.element].name.local));
    }
    for (std::size_t i = 0; i < m_tree.exceptions.size(); ++i) {
        const std::vector<std::string> taken = m_sites->namesTakenUnseen(i, site);
        names.insert(taken.begin(), taken.end());
        if (!taken.empty() && m_sites->isForUndeclared(i))
            m_uses[i].fits = true;
    }
    const NodeId copy = m_emits.addPart(Emit::Kind::Copy, element, m_tree.span(m_range), at);
    m_emits.target().pattern().nodes[copy].isAttribute = site.isAttribute;
    m_emits.emit(copy).specialNames.assign(names.begin(), names.end());
}

bool CopyBinder::hasPlaces(std::size_t exception, const Context& at)
{
    Diagnostics found;
    Problems trial(m_tree, found);
    for (const language::Item& item : m_tree.exceptions[exception].items) {
        NameResolver resolver(m_builder.program, Side::Target, trial);
        Step parent{{.spelling = m_emits.target().whereabouts(at.parent).path}};
        if (item.kind == language::Item::Kind::Path)
            resolver.addStep(item.path.steps.front(), resolver.graft(std::move(parent), targetOf(at)));
    }
    ExceptionUse& use = m_uses[exception];
    use.fits = use.fits || trial.errorCount() == 0;
    if (trial.errorCount() > 0 && !use.obstacle)
        use.obstacle = *std::ranges::find(found, Severity::Error, &Diagnostic::severity);
    return trial.errorCount() == 0;
}

std::optional<Context> CopyBinder::applyExceptions(const Expr& element, const Whereabouts& ofElement,
                                                   const CopySite& site, Context at)
{
    for (std::size_t i = 0; i < m_tree.exceptions.size(); ++i) {
        const CopySites::Match match = m_sites->match(i, site);
        if (match == CopySites::Match::Never)
            continue;
        const language::InsteadStatement& exception = m_tree.exceptions[i];
        const language::Path& path = exception.from.paths.front();
        Context inside = at.loop(exception.range);
        inside.names = inside.names.apart();
        inside.keepsOrder = !site.isAttribute;
        const ScopeId scope = inside.names.scope();
        const NodeId last = match == CopySites::Match::ByLastStep
                                ? bindStepAt(path.steps.back(), element, ofElement, inside.names)
                                : bindMeeting(path, element, site.at, inside.names);
        for (const language::LetClause& let : exception.lets)
            inside.names.define(let);
        inside.names.filter(exception.wheres);
        const Step& met = m_builder.step(scope, last);
        const bool takesAll = match == CopySites::Match::ByLastStep && !path.steps.back().brackets && !met.test &&
                              !(met.value && met.value->isToken) && exception.wheres.empty() &&
                              met.name.matches(site.name.uri, site.name.local);
        const std::optional<Expr> isTaken = takesAll ? std::nullopt : std::optional(m_builder.hasRow(scope));
        if (hasPlaces(i, at)) {
            m_builder.rule.replacements.push_back({i, scope, last, *element.variable(), at.parent});
            m_replaced.push_back(&site);
            m_emits.bindItems(exception.items, std::move(inside));
            m_replaced.pop_back();
        } else {
            refuse(element, site.at.path, inside);
        }
        if (takesAll)
            return std::nullopt;
        at = at.where(negation(*isTaken));
    }
    return at;
}

void CopyBinder::refuse(const Expr& element, const std::string& path, const Context& at)
{
    const std::string parent = m_emits.target().whereabouts(at.parent).path;
    const bool isText = path.ends_with("/text()");
    const std::string replaced = endOf(isText ? path.substr(0, path.rfind('/')) : path);
    Diagnostic problem =
        warning("no-place", m_tree.span(m_range), text("%1 has no place in %2, so it cannot be copied", path, parent),
                text("say what becomes of it, or drop it with the line: %1", "instead of " + replaced + " { }"));
    if (!m_sites->hasDocument())
        m_builder.problems.add(problem);
    m_builder.rule.misfits.push_back({at.names.scope(), at.premises, *element.variable(), std::move(problem)});
}

void reportExceptions(const ExceptionUses& uses, Problems& problems)
{
    const language::SyntaxTree& tree = problems.tree();
    for (std::size_t i = 0; i < tree.exceptions.size(); ++i) {
        const language::Path& path = tree.exceptions[i].from.paths.front();
        // Items that fit somewhere are no mistake. Where they do not, the node is listed as one without a place.
        if (path.steps.back().isText())
            problems.error("not-supported", path.steps.back().name.range,
                           text("\"instead of\" stands for an element or an attribute"),
                           text("end its path at the element that holds the text"));
        else if (uses.contains(i) && !uses.at(i).fits)
            problems.add(uses.at(i).obstacle.value());
        else if (!uses.contains(i) && problems.errorCount() == 0)
            problems.add(warning("never-met", tree.span(path.range),
                                 text("no copy can meet this, or an earlier \"instead of\" takes it all"),
                                 text("remove it")));
    }
}

} // namespace espalier::ir
