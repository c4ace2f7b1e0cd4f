#include "drawing.h"

#include "authoring/misfits.h"
#include "base/text_tools.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;
using Kind = Connection::Kind;

namespace {

std::string leaves(std::initializer_list<const char*> names)
{
    std::string declarations;
    for (const char* name : names)
        declarations += "<!ELEMENT " + std::string(name) + " (#PCDATA)>";
    return declarations;
}

Drawing upgrade()
{
    return {"<!ELEMENT a (id, site*)> <!ELEMENT site (name, zip, due, fax?, via?, url?, tag*)>" +
                leaves({"id", "name", "zip", "due", "fax", "via", "url", "tag"}),
            "<!ELEMENT b (id, first?, site*)> <!ELEMENT site (name, zipCode?, due, link*, note?, tag*)>"
            "<!ELEMENT due (day)> <!ELEMENT link (via, url?)>" +
                leaves({"id", "first", "name", "zipCode", "day", "via", "url", "note", "tag"}),
            "<a><id>7</id><site><name>N</name><zip>1</zip><due>D</due><fax>F</fax><via>V</via><url>U</url>"
            "<tag>x</tag><tag>y</tag></site></a>"};
}

/// Each with its likeliest place, or a dash.
std::string misfitLines(const Drawing& drawing)
{
    std::vector<std::string> lines;
    for (const Misfit& misfit : misfitsOf(drawing.project())) {
        const Places places = placesFor(drawing.project(), misfit);
        lines.push_back(lastStepOf(misfit.source) + '>' + (places.isFirstLikely ? places.paths.front() : "-"));
    }
    return joined(lines, " ");
}

void copyAndSettle(Drawing& drawing)
{
    drawing.apply(connectNodes(drawing.project(), "/a", "/b", {}, Way::Copy));
    QCOMPARE(misfitLines(drawing),
             "zip>/b/site/zipCode due>/b/site/due/day fax>- via>/b/site/link/via url>/b/site/link/url");
    drawing.connect("site/zip", "site/zipCode");
    drawing.apply(placeMisfit(drawing.project(), "/a/site/due", "/b/site/due/day"));
    drawing.connect("site/via", "site/link/via");
    drawing.connect("site/url", "site/link/url");
    drawing.apply(leaveOut(drawing.project(), "/a/site/fax"));
    QCOMPARE(misfitLines(drawing), "");
}

} // namespace

/// Structures are copied or matched, and what does not fit is settled by gestures.
class CopiesTest : public QObject {
    Q_OBJECT

private slots:
    void settlesWhatDoesNotFit()
    {
        Drawing drawing = upgrade();
        copyAndSettle(drawing);
        QCOMPARE(drawing.statements(), R"(rule b {
  from /a as $a
  to   /b[copy $a]
}

instead of //site/zip = $zip { zipCode = $zip }
instead of //site/due = $due { due/day = $due }
instead of //site/via = $via { link as new link()/via = $via }
instead of //site/url = $url { link as new link()/url = $url }
instead of //site/fax { })");
        QCOMPARE(drawing.solution(), "7 site(N 1 due(D) link(V U) x y)");
    }

    void changesAndDeletesExceptions()
    {
        Drawing drawing = upgrade();
        copyAndSettle(drawing);
        drawing.apply(reroute(drawing.project(), drawing.connection(Kind::Value, "/a/site/zip"), Side::Target,
                              "/b/site/zipCode", "/b/site/note"));
        drawing.connect("site/fax", "site/zipCode");
        QCOMPARE(drawing.solution(), "7 site(N F due(D) link(V U) 1 x y)");
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Value, "/a/site/fax")));
        VERIFY_CONTAINS(misfitLines(drawing), "fax>");
        drawing.apply(leaveOut(drawing.project(), "/a/site/tag"));
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Drop, "/a/site/tag")));
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Copy, "/b")));
        QCOMPARE(drawing.statements(), "");
    }

    void addsToACopyAndReplacesInIt()
    {
        Drawing drawing = upgrade();
        copyAndSettle(drawing);
        drawing.connect("site/tag", "site/note", Way::Joined);
        drawing.connect("site/name", "first", Way::First);
        QCOMPARE(offerFor(drawing.project(), "/a/id", "/b/site/name").summary.str(),
                 "Replace /a/site/name with /a/id in name");
        drawing.connect("id", "site/name");
        drawing.apply(setConstant(drawing.project(), "/b/id", "8"));
        QCOMPARE(drawing.solution(), "8 N site(7 1 due(D) link(V U) x y x y)");
    }

    void connectsMatchingChildren()
    {
        Drawing drawing = upgrade();
        drawing.connect("site/zip", "site/name");
        drawing.apply(connectNodes(drawing.project(), "/a", "/b", {}, Way::Matching));
        QCOMPARE(drawing.solution(), "7 site(1 due(_N1) x y)");
    }

    void drawsAnExceptionWhereverTheTreeIsOpen()
    {
        std::string levels;
        for (int level = 0; level < 8; ++level) {
            const std::string next = std::to_string(level + 1);
            for (const char* side : {"l", "r"})
                levels += "<!ELEMENT " + (side + std::to_string(level)) + " (OWN?" +
                          (level < 7 ? ", l" + next + "?, r" + next + '?' : "") + ")>";
        }
        const auto schemaWith = [&](const char* own) {
            return QString::fromStdString("<!ELEMENT a (l0, r0)> <!ELEMENT OWN (#PCDATA)>" + levels)
                .replace("OWN", own)
                .toStdString();
        };
        const Drawing drawing(schemaWith("old"), schemaWith("fresh"), "<a><l0/><r0/></a>",
                              "rule r { from /a as $a to /a[copy $a] }\ninstead of //old = $v { fresh = $v }");
        const NodePath deep = "/a/r0/r1/r2/r3/r4/r5/r6/r7";
        std::set<NodePath> open;
        for (NodePath path = deep; !path.empty(); path = parentOf(path))
            open.insert(path);
        const auto isDrawn = [&](const std::vector<Connection>& lines) {
            return std::ranges::count(lines, std::vector{deep + "/old"}, &Connection::sources) == 1;
        };
        QVERIFY(!isDrawn(connectionsOf(drawing.project())));
        QVERIFY(isDrawn(connectionsOf(drawing.project(), open)));
    }
};

ESPALIER_SUITE(CopiesTest);
#include "copies_test.moc"
