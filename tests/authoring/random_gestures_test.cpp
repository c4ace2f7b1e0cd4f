#include "drawing.h"

#include "authoring/assistance.h"
#include "authoring/rule_editor.h"
#include "base/text_tools.h"
#include "language/syntax.h"
#include "support/suite.h"

#include <QRegularExpression>

#include <random>

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;

namespace {

constexpr std::string_view commentedRules = R"(# 1 above
key /report/place (town)  # 2 after a key

rule sales { # 3
    from /shop[ # 4
        order[@by = $id, total = $t], # 5
        # 6 on its own line
        customer[@id = $id, name = $n]]
    let $twice = $t * 2 # 7
    where $t > 5 # 8
      and $n != "#"
    to /report/sale[buyer = $n, # 9
                    amount = $twice]
} # 10
rule places { from //customer[city = $c + phone = $p] to /report/place/town = $c } # 11
)";

/// Each construct that the Pattern tab does not write stands between « and ».
constexpr std::string_view markedConstructs = R"(«param $city = "Oslo"»
«lookup unit { "1" = "one", else = "many" }»
«function twice($n) { $n * 2 }»
«template person($p) { name = ($p/name), address?/town = ($p/city) }»
«instead of //count = $v { quantity = $v }»

rule people {
  from /shop/customer as $c[@id = $id, «not(note)», «city = $city», name = $n]
  let  $phones = «count($c/phone)»
  where «$c/name != "Bob"»
  order by «$n descending»
  to   /report/client[
    @key = $id, «person($c)»,
    «for $p in $c/phone   # each
       where $p != $id
       return tel = concat($n, $p)»,
    «if ($phones > 1) then remark = "many"
      else remark = unit($phones)»
  ]
}
rule sales {
  from /shop/order as $o[@by = $by, total = $t]
  to   /report/sale[«for $i in $o/item return line[article[copy $i/product], quantity = position()]»,
                    buyer = $by, amount = «twice($t)», @key = «tokenize($by)[1]»]
}
rule places {
  from /shop/customer as $c[name = $who]
  «group by $town = coalesce($c/city, "-")»
  to   /report/place[town = «$town», «for $each in $who return resident/name = $each»]
}
rule heading { from «$s in /shop», «$s/(owner|order) as $first[1]» to /report/title[«. = local-name($first)»] }
«test all { input "shop.xml" expect "shop.xml" }»
)";

std::string withoutMarks(std::string_view marked)
{
    return QString::fromUtf8(marked).remove(u'«').remove(u'»').toStdString();
}

/// The marked constructs that the text lacks or has more than once.
std::string harmedConstructs(const Drawing& drawing)
{
    static const QRegularExpression marked("«([^»]*)»");
    const QString text = QString::fromStdString(drawing.text());
    std::string harmed;
    for (const QRegularExpressionMatch& match : marked.globalMatch(QString::fromUtf8(markedConstructs))) {
        const QString construct = match.captured(1);
        if (!text.contains(construct) || (construct.size() > 12 && text.count(construct) > 1))
            harmed += construct.toStdString() + '\n';
    }
    return harmed;
}

std::vector<std::string> commentsOf(const CheckedProject& project)
{
    std::vector<std::string> comments;
    for (const language::Token& token : project.syntax().tokens) {
        const std::string_view word = project.syntax().slice(token.range);
        if (token.kind == language::Token::Kind::Comment)
            comments.emplace_back(word);
    }
    return comments;
}

class Analyst {
public:
    Analyst(const Drawing& drawing, unsigned seed) : m_drawing(drawing), m_random(seed) {}

    Change anyGesture()
    {
        const CheckedProject& project = m_drawing.project();
        const NodePath source = anyNode(Side::Source);
        const NodePath otherSource = anyNode(Side::Source);
        const NodePath target = anyNode(Side::Target);
        const NodePath otherTarget = anyNode(Side::Target);
        const std::string rule = below(3) == 0 ? anyOf(project.ruleNames()) : m_drawing.rule();
        const Connection connection = anyOf(connectionsOf(project));
        const bool isOn = below(3) > 0;
        switch (below(22)) {
        case 0: return joinSources(project, source, otherSource, rule);
        case 1: return shareValue(project, target, otherTarget, rule);
        case 2: return addFilter(project, source, static_cast<Comparison>(below(12)), isOn ? "7" : "a\"#", rule);
        case 3: return setConstant(project, target, "# ]", rule);
        case 4: return setFormula(project, target, {isOn ? "concat($1, $2)" : "$1 + 1", {source, otherSource}}, rule);
        case 5: return setOptional(project, Side::Source, source, isOn, rule);
        case 6: return setOptional(project, Side::Target, target, isOn, rule);
        case 7: return setOnlyFirst(project, source, isOn, rule);
        case 8: return isOn ? groupBy(project, target) : ungroup(project, target);
        case 9: return setDependency(project, target, {otherTarget});
        case 10: return isOn ? addRule(project) : removeRule(project, rule);
        case 11: return reroute(project, connection, Side::Source, anyOf(connection.sources), source);
        case 12: return reroute(project, connection, Side::Target, anyOf(connection.targets), target);
        case 13:
        case 14:
        case 15: return removeConnection(project, connection);
        default:
            return connectNodes(project, source, target, rule,
                                anyOf(offerFor(project, source, target, rule).choices).way);
        }
    }

    /// One in the Pattern tab, unless it names what it replaces or renames.
    Change anyPatternEdit()
    {
        const RuleEditor editor(m_drawing.project(), anyOf(m_drawing.project().ruleNames()));
        const Side side = below(2) == 0 ? Side::Source : Side::Target;
        const StepRef step{side, 1 + below(5)};
        const StepRef other{side, 1 + below(5)};
        switch (below(8)) {
        case 0: return editor.removeNode(step);
        case 1: return editor.removeEdge(step);
        case 2: return editor.removeEquality(step);
        case 3: return editor.setAlias(step, "");
        case 4: return editor.setOptional(step, below(2) == 0);
        case 5: return editor.drawEdge(step, Axis::Child, other);
        case 6: return editor.setLabel(step, anyOf(editor.labels(step)));
        default: return editor.addNode(step, Axis::Child, anyOf(editor.labels(step, Axis::Child)));
        }
    }

private:
    std::size_t below(std::size_t bound) { return m_random() % bound; }

    template <typename T>
    T anyOf(const std::vector<T>& items)
    {
        return items.empty() ? T() : items[below(items.size())];
    }

    NodePath anyNode(Side side)
    {
        const Outline outline = *Outline::of(m_drawing.project(), side);
        OutlineNode node = outline.root();
        do
            node = anyOf(outline.children(node));
        while (node.hasChildren && below(8) > 0);
        return node.path;
    }

    const Drawing& m_drawing;
    std::mt19937 m_random;
};

} // namespace

class RandomGesturesTest : public QObject {
    Q_OBJECT

private slots:
    /// ESPALIER_TEST_SEEDS asks for a longer run.
    void leaveASoundProjectWithAllItsComments()
    {
        const int seeds = std::max(qEnvironmentVariableIntValue("ESPALIER_TEST_SEEDS"), 20);
        int accepted = 0;
        for (int seed = 0; seed < seeds; ++seed) {
            const std::array starts{std::string(commentedRules), std::string(), withoutMarks(markedConstructs)};
            Drawing drawing(starts.at(static_cast<std::size_t>(seed) % starts.size()));
            const std::vector<std::string> comments = commentsOf(drawing.project());
            Analyst analyst(drawing, static_cast<unsigned>(seed));
            for (int round = 0; round < 30; ++round) {
                const Change change = analyst.anyGesture();
                QCOMPARE(change.edits.empty(), change.isRefused());
                if (change.isRefused())
                    continue;
                ++accepted;
                const std::string before = drawing.statements();
                drawing.apply(change);
                const std::string story = "seed " + std::to_string(seed) + ": " + change.title.str() + '\n' +
                                          drawing.errors() + before + "\nbecame\n" + drawing.statements();
                QVERIFY2(drawing.errors().empty() && commentsOf(drawing.project()) == comments, story.c_str());
            }
        }
        QVERIFY(accepted > 7 * seeds);
    }

    void editsOfPatternsLeaveEachConstructAsItStands()
    {
        const int seeds = std::max(qEnvironmentVariableIntValue("ESPALIER_TEST_SEEDS"), 12);
        int changedWritten = 0;
        for (int seed = 0; seed < seeds; ++seed) {
            Drawing drawing(withoutMarks(markedConstructs));
            QCOMPARE(drawing.errors(), "");
            const std::vector<std::string> written = drawing.project().ruleNames();
            Analyst analyst(drawing, static_cast<unsigned>(seed));
            for (int round = 0; round < 12; ++round) {
                const Change change = analyst.anyPatternEdit();
                if (change.isRefused())
                    continue;

                changedWritten += static_cast<int>(std::ranges::count(written, change.rule));
                drawing.apply(change);
                const std::string faults = drawing.errors() + harmedConstructs(drawing);
                const std::string story =
                    "seed " + std::to_string(seed) + ": " + change.title.str() + '\n' + faults + drawing.statements();
                QVERIFY2(faults.empty(), story.c_str());
            }
        }
        QVERIFY(changedWritten > 0);
    }

    /// As while it is typed: the text parses, but the checker has left gaps in the program.
    void aMisspeltConstructStillHasLines()
    {
        const Drawing sound(withoutMarks(markedConstructs));
        schema::SchemaStore schemas;
        int unsound = 0;
        for (const auto& [kind, range] : sound.project().syntax().tokens) {
            if (kind != language::Token::Kind::Name && kind != language::Token::Kind::Variable)
                continue;
            const CheckedProject project(std::string(sound.text()).insert(range.end, "x"), sound.project().file(),
                                         schemas);
            if (!project.syntax().errors.empty())
                continue;
            unsound += hasErrors(project.diagnostics()) ? 1 : 0;
            const std::vector<Connection> connections = connectionsOf(project);
            QVERIFY(!connections.empty());
            for (const Connection& each : connections)
                QVERIFY(!project.syntax().slice(each.ranges.at(0)).empty() &&
                        each.sources.size() + each.targets.size() > 0);
        }
        QVERIFY(unsound > 50);
    }

    void editsBetweenGiveTheOtherText()
    {
        std::mt19937 random(1);
        const auto anyText = [&] {
            const std::array words{"a", "b", " ", "\n", "[", "$x", "\"", "#", "é"};
            std::string text;
            for (auto left = random() % 25; left > 0; --left)
                text += words.at(random() % words.size());
            return text;
        };
        for (int round = 0; round < 1000; ++round) {
            const std::string before = anyText();
            const std::string after = anyText();
            QCOMPARE(applied(before, editsBetween(before, after)), after);
        }
    }

    void completionReplacesOnlyTheWordAtTheCursor()
    {
        const Drawing drawing(std::string(commentedRules) + withoutMarks(markedConstructs));
        for (std::size_t offset = 0; offset <= drawing.text().size(); ++offset) {
            const std::string typed = drawing.text().substr(0, offset);
            const Completions found = complete(drawing.project(), typed, offset);
            QCOMPARE(found.replaced.end, offset);
            for (const Completion& item : found.items)
                QVERIFY(asciiLowered(item.text).starts_with(typed.substr(found.replaced.begin)));
        }
    }
};

ESPALIER_SUITE(RandomGesturesTest);
#include "random_gestures_test.moc"
