#include "authoring/repair/broken_lines.h"
#include "base/text_tools.h"
#include "sketch/drawing.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::sketch;

namespace {

/// A project from a drawn schema of classes to one with the same shape.
class School : public test::Drawing {
public:
    explicit School(const QString& statements)
        : Drawing("espalier 1\nsource \"in.dtd\"\ntarget \"out.dtd\"\n" + statements.toStdString() + '\n')
    {
        Drawing model(schema::Dialect::Dtd, "school");
        model.add("/school", "motto? class*");
        model.add("/school/class", "@code room? teacher? pupil*");
        model.add("/school/class/teacher", "name? phone?");
        model.add("/school/class/pupil", "nick? age?");
        for (const char* file : {"in.dtd", "out.dtd"})
            files.write(file, model.last().content);
    }

    [[nodiscard]] std::string statementsOf(const std::string& whole) const
    {
        return std::string(trimmed(std::string_view(whole).substr(whole.find("out.dtd") + 8)));
    }
};

Side sideCalled(const QString& name)
{
    return name == "source" ? Side::Source : Side::Target;
}

class FollowingTest : public QObject {
    Q_OBJECT

private slots:
    void rulesFollowAMove_data()
    {
        QTest::addColumn<QString>("move");
        QTest::addColumn<QString>("before");
        QTest::addColumn<QString>("after");
        const QString from =
            "rule r { from /school/class[room? = $r, teacher?[name? = $n, phone? = $p]] to /school/%1 }";
        const auto inTarget = [&](const char* name, const char* move, const char* before, const char* after) {
            QTest::newRow(name) << QString("target ") + move << from.arg(before) << from.arg(after);
        };
        inTarget("down", "class/room class/teacher", "class[room? = $r]", "class[teacher?/room = $r]");
        inTarget("down into a step", "class/room class/teacher", "class[room = $r, teacher[name = $n]]",
                 "class[teacher[name = $n, room = $r]]");
        inTarget("up alone", "class/teacher/name class", "class[teacher?/name = $n]", "class[name? = $n]");
        inTarget("up and apart", "class/teacher/name class", "class[teacher[name = $n, phone = $p]]",
                 "class[teacher[phone = $p], name = $n]");
        inTarget("across", "class/teacher/name class/pupil", "class[pupil/nick = $r, teacher[name = $n]]",
                 "class[pupil[name = $n]/nick = $r]");
        inTarget("an attribute", "class/@code class/teacher", "class[@code = $r]", "class[teacher/@code = $r]");
        inTarget("a branch", "class/teacher class/pupil", "class[teacher[name = $n]]",
                 "class[pupil/teacher[name = $n]]");

        const QString to = "rule r { from /school/%1 to /school/class[room = $n] }";
        QTest::newRow("source, down") << "source class/room class/teacher" << to.arg("class[room = $n]")
                                      << to.arg("class[teacher/room = $n]");
        QTest::newRow("source, up") << "source class/teacher/name class" << to.arg("class[teacher[name = $n, phone]]")
                                    << to.arg("class[teacher[phone], name = $n]");

        const QString loops = "rule r { from /school as $s to /school[for $c in $s/class return class[%1]] }";
        QTest::newRow("a path") << "source class/teacher/name class" << loops.arg("room = ($c/teacher/name)")
                                << loops.arg("room = ($c/name)");
        QTest::newRow("out of a variable")
            << "source class/pupil/age class" << loops.arg("for $p in $c/pupil return pupil[age = ($p/age)]")
            << loops.arg("for $p in $c/pupil return pupil[age = ($c/age)]");
        QTest::newRow("into a loop") << "target class/room class/pupil"
                                     << loops.arg("room = ($c/room), for $p in $c/pupil return pupil[age = ($p/age)]")
                                     << loops.arg("for $p in $c/pupil return pupil[age = ($p/age), room = ($c/room)]");

        const QString others = "template t($c) { %1 = ($c/room) }\nkey /school/class (%1)\n"
                               "rule r { from /school/class as $c to /school/class[t($c)] }\n"
                               "query q { select $r from /school/class/%1 = $r }";
        QTest::newRow("templates, keys and queries")
            << "target class/room class/teacher" << others.arg("room") << others.arg("teacher/room");
    }

    void rulesFollowAMove()
    {
        QFETCH(QString, move);
        QFETCH(QString, before);
        QFETCH(QString, after);
        School school(before);
        school.project().throwIfUnsound();
        const QStringList words = move.split(' ');
        school.carryOut(movePart(school.project(), sideCalled(words[0]), "/school/" + words[1].toStdString(),
                                 Placement::Into, "/school/" + words[2].toStdString()));
        QCOMPARE(school.statementsOf(school.text()), after.toStdString());
        QCOMPARE(test::failureOf([&] { school.project().throwIfUnsound(); }), "no failure");
    }

    void whatCannotLeaveItsLoopIsNamed()
    {
        const QString rule = "rule r { from /school/class as $c to /school/class[\n"
                             "for $p in $c/pupil return pupil[nick = ($p/nick), age = ($p/age)]] }";
        School school(rule);
        school.carryOut(movePart(school.project(), Side::Target, "/school/class/pupil/age", Placement::Before,
                                 "/school/class/room"));
        QCOMPARE(school.statementsOf(school.text()), rule.toStdString());
        VERIFY_CONTAINS(school.last().change.hint.str(), "line 5 cannot follow");
        QCOMPARE(authoring::brokenLinesOf(school.project()).size(), 1U);
    }

    void aDeletionLeavesAStubThatCanBeRemoved_data()
    {
        QTest::addColumn<QString>("deleted");
        QTest::addColumn<QString>("before");
        QTest::addColumn<QString>("otherEnds");
        QTest::addColumn<QString>("after");
        const QString flat =
            "rule r { from /school/class[@code = $c, teacher/name = $n] to /school/class[@code = $c, room = $n] }";
        const QString rest = "rule r { from /school/class[@code = $c] to /school/class[@code = $c] }";
        QTest::newRow("a target") << "target class/room" << flat << "/school/class/teacher/name" << rest;
        QTest::newRow("a source") << "source class/teacher/name" << flat << "/school/class/room" << rest;
        QTest::newRow("a record") << "source class" << flat << "/school/class/@code /school/class/room"
                                  << "";
        QTest::newRow("the last field of a record")
            << "target class/room"
            << "rule r { from /school/class[room = $n] to /school/class[room = $n] }"
            << "/school/class/room"
            << "rule r { from /school/class to /school/class }";
        QTest::newRow("through a let")
            << "source class/teacher"
            << "rule r {\n from /school/class[@code = $c, teacher/name = $n]\n let $u = upper-case($n)\n"
               " to /school/class[@code = $c, room = $u]\n}"
            << "/school/class/room"
            << "rule r {\n from /school/class[@code = $c]\n to /school/class[@code = $c]\n}";

        const QString loop = "rule r { from /school/class as $c to /school/class[room = ($c/room)%1] }";
        const QString pupils = loop.arg(", for $p in $c/pupil return pupil[nick = ($p/nick), age = ($p/age)]");
        QTest::newRow("in a loop") << "source class/pupil/age" << pupils << "/school/class/pupil/age"
                                   << loop.arg(", for $p in $c/pupil return pupil[nick = ($p/nick)]");
        QTest::newRow("what a loop makes")
            << "target class/pupil" << pupils << "/school/class/pupil/nick /school/class/pupil/age" << loop.arg("");
        QTest::newRow("a join") << "source motto"
                                << "rule r { from /school[motto = $m, class/room = $m] to /school/class[room = $m] }"
                                << "/school/class/room"
                                << "refused";
    }

    void aDeletionLeavesAStubThatCanBeRemoved()
    {
        QFETCH(QString, deleted);
        QFETCH(QString, before);
        QFETCH(QString, otherEnds);
        QFETCH(QString, after);
        School school(before);
        QVERIFY(authoring::brokenLinesOf(school.project()).empty());
        const PartId id = "/school/" + deleted.section(' ', 1).toStdString();
        school.carryOut(editSchema(school.project(), sideCalled(deleted.section(' ', 0, 0)), {},
                                   [&](Sketch& sketch) { sketch.remove(sketch.part(id)); }));
        const std::vector<authoring::BrokenLine> lines = authoring::brokenLinesOf(school.project());
        QCOMPARE(lines.size(), 1U);
        QCOMPARE(lines.front().holder + '/' + lines.front().missing, id);
        QCOMPARE(joined(lines.front().otherEnds, " "), otherEnds.toStdString());
        const authoring::Change fix = authoring::removeBrokenLine(school.project(), lines.front().name.begin);
        QCOMPARE(fix.isRefused() ? "refused" : school.statementsOf(authoring::applied(school.text(), fix.edits)),
                 after.toStdString());
    }

    void aCopyKeepsBlockAndNamesWhatItLoses()
    {
        test::Drawing drawing("espalier 1\nsource \"own.xsd\" root pet\n");
        drawing.files.write(
            "own.xsd",
            "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>"
            "<xs:element name='pet' type='animal' block='extension'/>"
            "<xs:complexType name='animal' final='restriction'><xs:group ref='facts'/></xs:complexType>"
            "<xs:group name='facts'><xs:sequence><xs:element name='legs' type='xs:byte' "
            "maxOccurs='2'/></xs:sequence></xs:group>"
            "<xs:complexType name='dog'><xs:complexContent><xs:extension "
            "base='animal'/></xs:complexContent></xs:complexType>"
            "<xs:complexType name='spare'><xs:annotation><xs:appinfo>mine</xs:appinfo></xs:annotation></xs:complexType>"
            "</xs:schema>");
        const auto lossesAs = [&](schema::Dialect dialect) {
            std::string all;
            for (const Text& loss : copySchema(drawing.project(), Side::Source, dialect).losses)
                all += loss.str() + '\n';
            return all;
        };
        QCOMPARE(lossesAs(schema::Dialect::Xsd), "these are no longer declared: spare\nfinal is gone from animal\n"
                                                 "these named groups are written out where they are used: facts\n"
                                                 "xs:appinfo is gone from spare\n");
        for (const char* loss : {"block is gone from pet", "the value is less strict in legs",
                                 "number of children is less strict in pet", "can no longer name dog"})
            VERIFY_CONTAINS(lossesAs(schema::Dialect::Dtd), loss);

        drawing.carryOut(copySchema(drawing.project(), Side::Source, schema::Dialect::Xsd));
        QVERIFY(drawing.allows("<pet><legs>4</legs></pet>"));
        QVERIFY(!drawing.allows(
            "<pet xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='dog'><legs>4</legs></pet>"));
        QCOMPARE(lossesAs(schema::Dialect::Xsd), "");
    }
};

} // namespace

ESPALIER_SUITE(FollowingTest);
#include "following_test.moc"
