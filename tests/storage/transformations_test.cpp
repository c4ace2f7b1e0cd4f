#include "oracle/seeds.h"
#include "project/stored_copy.h"
#include "storage/ilog.h"
#include "storage/random_case.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;
using ilog::Instance;
using ilog::Tuple;

namespace {

/// A query for each relation.
using Relations = std::map<std::string, std::string>;

Instance instanceOf(StoredCopy& copy, const Relations& relations)
{
    Instance instance;
    for (const auto& [relation, query] : relations) {
        for (const std::vector<Cell>& row : copy.execute(query, 10'000).rows.rows) {
            Tuple fact(row.size());
            std::ranges::transform(row, fact.begin(), &Cell::text);
            instance[relation].insert(fact);
        }
    }
    return instance;
}

Instance edgeInstance(const Project& project)
{
    StoredCopy copy(project, Scheme::Edge);
    return instanceOf(
        copy, {{"Edge", "SELECT ifnull('@' || parent, '0'), '@' || child, quote(label) FROM edge"},
               {"FLC", "SELECT '@' || parent, ifnull('@' || first_child, quote('#')), ifnull('@' || last_child, "
                       "quote('#')) FROM flc"},
               {"ILS", "SELECT '@' || left_sibling, '@' || right_sibling FROM ils"},
               {"Value", "SELECT '@' || element, quote(value) FROM value"},
               {"Type", "SELECT '@' || element, quote(type) FROM type"},
               {"Attribute", "SELECT '@' || element, quote(name), quote(value) FROM attribute"}});
}

/// Every cell of the tables that `shred` has filled.
Instance liloInstance(const Project& project, const TableDesign& design)
{
    Relations relations;
    for (const TableInfo& table : design.tables()) {
        if (table.name == "other_attribute") {
            relations[table.name] = "SELECT '@' || element, quote(name), quote(value) FROM other_attribute";
            continue;
        }
        for (const ColumnInfo& column : std::span(table.columns).subspan(1)) {
            const std::string value = column.name == "parent"     ? "iif(parent = 0, '0', '@' || parent)"
                                      : column.name == "position" ? "rtrim(rtrim(position, '0'), '.')"
                                                                  : "quote(\"" + column.name + "\")";
            relations[table.name + '.' + column.name] = "SELECT '@' || node, " + value + " FROM \"" + table.name +
                                                        "\" WHERE \"" + column.name + "\" IS NOT NULL";
        }
    }
    StoredCopy copy(project, Scheme::Lilo);
    return instanceOf(copy, relations);
}

std::set<std::string> surrogatesOf(const Instance& instance)
{
    std::set<std::string> surrogates;
    for (const auto& relation : instance) {
        for (const Tuple& fact : relation.second)
            std::ranges::copy_if(fact, std::inserter(surrogates, surrogates.end()),
                                 [](const auto& term) { return term[0] == '@'; });
    }
    return surrogates;
}

/// All facts, sorted, with each surrogate as `names` has it, or else as a question mark.
std::string factsOf(const Instance& instance, const std::map<std::string, std::string>& names)
{
    std::vector<std::string> lines;
    for (const auto& [relation, facts] : instance) {
        for (Tuple fact : facts) {
            for (std::string& term : fact)
                term = term[0] != '@' ? term : names.contains(term) ? names.at(term) : "?";
            lines.push_back(relation + '(' + oracle::joinedBy(fact, ", ") + ')');
        }
    }
    std::ranges::sort(lines);
    return oracle::joinedBy(lines, "\n");
}

/// Both schemes number in document order, but LILO only its rows. These names go by rank.
std::map<std::string, std::string> ranksIn(const Instance& instance)
{
    std::map<std::pair<std::size_t, std::string>, std::string> byNumber;
    for (const std::string& surrogate : surrogatesOf(instance))
        byNumber[{surrogate.size(), surrogate}] = surrogate;
    std::map<std::string, std::string> ranks;
    for (const auto& entry : byNumber)
        ranks.emplace(entry.second, '@' + std::to_string(ranks.size() + 1));
    return ranks;
}

/// The places in document order of the elements of an Edge++ instance.
std::map<std::string, std::string> placesIn(Instance instance)
{
    const auto after = [&](const std::string& relation, const std::string& subject) {
        const auto fact = instance[relation].lower_bound({subject});
        return fact != instance[relation].end() && fact->front() == subject ? (*fact)[1] : "'#'";
    };
    std::map<std::string, std::string> places;
    for (std::vector open{after("Edge", "0")}; !open.empty();) {
        const std::string element = open.back();
        open.pop_back();
        if (element != "'#'" && places.emplace(element, '@' + std::to_string(places.size() + 1)).second)
            open.insert(open.end(), {after("ILS", element), after("FLC", element)});
    }
    return places;
}

/// Runs each α from Edge++ on, and each β from the stored tables back. Returns the first difference, if any.
std::string flawInProgramsOf(const Project& project, std::set<std::string>& tried)
{
    const TableDesign design(project, TableSide::Source, Scheme::Lilo);
    const LiloHistory history(design);
    const auto difference = [](const std::string& what, const std::string& got, const std::string& wanted) {
        return got == wanted ? "" : what + " gives\n" + got + "\nand not\n" + wanted;
    };
    const Instance start = edgeInstance(project);
    Instance instance = start;
    for (std::size_t number = 0; number <= history.steps().size(); ++number) {
        const auto [alpha, beta] = history.programs(number);
        const Instance after = ilog::run(alpha, instance);
        std::map<std::string, std::string> kept;
        for (const std::string& surrogate : surrogatesOf(after))
            kept[surrogate] = surrogate;
        const std::string undone = factsOf(ilog::run(beta, after), kept);
        if (undone != factsOf(instance, kept))
            return difference(alpha + "\nwith\n" + beta, undone, factsOf(instance, kept));
        if (number > 0 && after != instance)
            tried.insert(history.steps()[number - 1].transformation);
        instance = after;
    }
    Instance stored = liloInstance(project, design);
    const std::string forth = difference("α", factsOf(instance, ranksIn(instance)), factsOf(stored, ranksIn(stored)));
    for (std::size_t number = history.steps().size() + 1; number-- > 0;)
        stored = ilog::run(history.programs(number).second, stored);
    return forth + difference("β", factsOf(stored, placesIn(stored)), factsOf(start, placesIn(start)));
}

std::string stepsOf(const std::string& dtd)
{
    const Scratch files;
    files.write("s.dtd", dtd + "<!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)> <!ELEMENT c EMPTY>");
    const Project project =
        Project::fromText("espalier 1\nsource \"s.dtd\" root r\ntarget \"s.dtd\" root r\n", files.path("p.esp"));
    const LiloHistory history(TableDesign(project, TableSide::Source, Scheme::Lilo));
    std::vector<std::string> steps;
    for (const LiloStep& step : history.steps())
        steps.push_back((step.isApplied ? "" : "not ") + step.transformation + ' ' + step.factor);
    return oracle::joinedBy(steps, "; ");
}

} // namespace

class TransformationsTest : public QObject {
    Q_OBJECT

private slots:
    void alphaGivesTheStoredTablesAndBetaGivesEdgeBack()
    {
        std::set<std::string> tried;
        for (const unsigned seed : oracle::seeds(36)) {
            const RandomCase sample(seed);
            const std::string flaw = flawInProgramsOf(sample.project(), tried);
            QVERIFY2(flaw.empty(), (sample.report + flaw).c_str());
        }
        if (!qEnvironmentVariableIsSet("ESPALIER_SEEDS"))
            QCOMPARE(oracle::joinedBy({tried.begin(), tried.end()}, ","),
                     ",Inline_Cdata,Inline_Element,Inline_Union,Nest,Outline,Outline_Union");
    }

    void theProgramsCoverWildcardsNilsAndDerivedTypes()
    {
        const Scratch files;
        files.write(
            "s.xsd",
            "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:s='urn:s' targetNamespace='urn:s'>"
            "<complexType name='Part'><sequence><element name='note' minOccurs='0'><complexType mixed='true'><sequence>"
            "<element name='b' type='string' minOccurs='0'/></sequence></complexType></element></sequence>"
            "<attribute name='no'/></complexType><complexType name='Kit'><complexContent><extension base='s:Part'>"
            "<sequence><element name='part' type='s:Part' maxOccurs='9'/></sequence></extension></complexContent>"
            "</complexType><element name='r'><complexType><sequence>"
            "<element name='void'><complexType><sequence/></complexType></element>"
            "<element name='pair' nillable='true' maxOccurs='2'><complexType><all><element name='x' type='int'/>"
            "<element name='y' type='int' nillable='true'/></all></complexType></element>"
            "<choice><any namespace='##other' processContents='skip'/><element name='z' type='int'/></choice>"
            "<element name='part' type='s:Part'/></sequence><attribute name='id'/>"
            "<anyAttribute processContents='skip'/></complexType></element></schema>");
        files.write("d.xml",
                    "<s:r xmlns:s='urn:s' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' id='1' more='2'>"
                    "<void/><pair i:nil='true'/><pair><y i:nil='1'/><x>1</x></pair>"
                    "<o xmlns='urn:o' k='v'>t<p/>u</o><part i:type='s:Kit' no='1'>"
                    "<part no='2'><note>a<b>b</b>c</note></part><part i:type='s:Kit'><part/></part></part></s:r>");
        std::set<std::string> tried;
        const std::string flaw =
            flawInProgramsOf(Project::fromText("espalier 1\nsource \"s.xsd\"\ntarget \"s.xsd\"\ndocument \"d.xml\"\n",
                                               files.path("p.esp")),
                             tried);
        QVERIFY2(flaw.empty(), flaw.c_str());
    }

    void theyApplyInThePapersOrder_data()
    {
        QTest::addColumn<QString>("dtd");
        QTest::addColumn<QString>("steps");
        const auto row = [](const char* dtd, const char* steps) { QTest::newRow(dtd) << dtd << steps; };
        row("<!ELEMENT r (n, b?)> <!ELEMENT n (a*)>", "Nest n; Outline a*; Inline_Element b?; Inline_Cdata b");
        row("<!ELEMENT r (n, a)> <!ELEMENT n (a*)>",
            "not Nest n; Inline_Element n; Outline a*; Inline_Element a; Inline_Cdata a");
        row("<!ELEMENT r (n?)> <!ELEMENT n (c)>", "not Nest n?; Inline_Element n?; Inline_Element c");
        row("<!ELEMENT r (a | c)>", "Inline_Union (a | c); Inline_Cdata a");
        row("<!ELEMENT r (a+ | c)>", "not Inline_Union (a+ | c); Outline_Union (a+ | c); Outline a+; Inline_Element c");
        row("<!ELEMENT r (a*, a)>", "not  (a*, a)");
        row("<!ELEMENT r ((a|b|d|e|f|g|h|i|(j,k))?, c, a?)> <!ELEMENT d EMPTY><!ELEMENT e EMPTY><!ELEMENT f EMPTY>"
            "<!ELEMENT g EMPTY><!ELEMENT h EMPTY><!ELEMENT i EMPTY><!ELEMENT j EMPTY><!ELEMENT k EMPTY>",
            "not Inline_Element c");
    }

    void theyApplyInThePapersOrder()
    {
        QFETCH(QString, dtd);
        QFETCH(QString, steps);
        VERIFY_CONTAINS(stepsOf(dtd.toStdString()), steps.toStdString());
    }
};

ESPALIER_SUITE(TransformationsTest);
#include "transformations_test.moc"
