// Repeats Table 1 of Barbosa, Freire and Mendelzon: updates and two queries of XMark, on Edge++ and on LILO.

#include "base/temporary_folder.h"
#include "schema/files/loading.h"
#include "storage/constraints/sql_text.h"
#include "storage/documents/documents.h"
#include "storage/documents/editor.h"

#include <algorithm>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <random>

using namespace espalier;
using storage::filled;

namespace {

/// The parts of XMark's auction site that the workload touches.
constexpr std::string_view siteDtd = R"(
<!ELEMENT site (regions, categories, people, open_auctions)>
<!ELEMENT regions (europe, namerica)> <!ELEMENT europe (item*)> <!ELEMENT namerica (item*)>
<!ELEMENT item (location, quantity, name, payment, description, shipping, incategory+, mailbox)>
<!ATTLIST item id ID #REQUIRED>
<!ELEMENT description (text | parlist)> <!ELEMENT parlist (listitem*)> <!ELEMENT listitem (text | parlist)*>
<!ELEMENT text (#PCDATA | keyword)*> <!ELEMENT keyword (#PCDATA | keyword)*>
<!ELEMENT incategory EMPTY> <!ATTLIST incategory category IDREF #REQUIRED>
<!ELEMENT mailbox (mail*)> <!ELEMENT mail (from, to, date, text)>
<!ELEMENT categories (category+)> <!ELEMENT category (name)> <!ATTLIST category id ID #REQUIRED>
<!ELEMENT people (person*)> <!ELEMENT person (name, emailaddress, address?, homepage?)>
<!ATTLIST person id ID #REQUIRED> <!ELEMENT address (street, city)>
<!ELEMENT open_auctions (open_auction*)> <!ELEMENT open_auction (initial, bidder*, current, itemref)>
<!ATTLIST open_auction id ID #REQUIRED> <!ELEMENT bidder (date, personref, increase)>
<!ELEMENT personref EMPTY> <!ATTLIST personref person IDREF #REQUIRED>
<!ELEMENT itemref EMPTY> <!ATTLIST itemref item IDREF #REQUIRED>
)";

class SiteMaker {
public:
    static std::string dtd()
    {
        std::string whole(siteDtd);
        for (const std::string_view name :
             splitTokens("location quantity name payment shipping from to date emailaddress "
                         "homepage street city initial current increase"))
            whole += filled("<!ELEMENT %1 (#PCDATA)>", name);
        return whole;
    }

    std::size_t below(std::size_t limit) { return m_dice() % limit; }

    std::string item()
    {
        const auto listItem = [this] { return "<listitem>" + prose() + "</listitem>"; };
        const auto category = [this] { return filled("<incategory category='c%1'/>", below(categories)); };
        const auto mail = [this] { return "<mail>" + fields({"from", "to", "date"}) + prose() + "</mail>"; };
        std::string xml = filled("<item id='i%1'>", m_items++) + fields({"location", "quantity", "name", "payment"});
        xml += "<description>" + (below(10) < 7 ? prose() : "<parlist>" + times(2 + below(3), listItem) + "</parlist>");
        xml += "</description>" + fields({"shipping"});
        xml += times(1 + below(6), category);
        return xml + "<mailbox>" + times(below(3), mail) + "</mailbox></item>\n";
    }

    std::string site(std::size_t items)
    {
        std::size_t number = 0;
        const auto category = [&] { return filled("<category id='c%1'>%2</category>\n", number++, fields({"name"})); };
        const auto person = [&] {
            std::string xml = filled("<person id='p%1'>", number++) + fields({"name", "emailaddress"});
            xml += below(2) == 0 ? "<address>" + fields({"street", "city"}) + "</address>" : "";
            return xml + (below(2) == 0 ? fields({"homepage"}) : "") + "</person>\n";
        };
        const auto bidder = [&] {
            const std::string start = "<bidder>" + fields({"date"});
            const std::size_t who = categories + below(items);
            return start + filled("<personref person='p%1'/><increase>%2.50</increase></bidder>", who, below(60));
        };
        const auto auction = [&] {
            const std::string bidders = times(below(10), bidder);
            return filled("<open_auction id='a%1'><initial>1</initial>%2<current>2</current><itemref item='i%3'/>"
                          "</open_auction>\n",
                          number++, bidders, below(items));
        };
        std::string xml = "<site><regions><europe>" + times(items / 2, [this] { return item(); });
        xml += "</europe><namerica>" + times(items / 2, [this] { return item(); });
        xml += "</namerica></regions><categories>" + times(categories, category);
        xml += "</categories><people>" + times(items, person);
        return xml + "</people><open_auctions>" + times(items / 2, auction) + "</open_auctions></site>";
    }

private:
    static constexpr std::size_t categories = 50;

    static std::string times(std::size_t count, const std::function<std::string()>& make)
    {
        std::string all;
        while (count-- > 0)
            all += make();
        return all;
    }

    std::string words(std::size_t count)
    {
        return times(count, [this] { return 'w' + std::to_string(below(20'000)) + ' '; });
    }

    std::string fields(std::initializer_list<std::string_view> names)
    {
        std::string xml;
        for (const std::string_view name : names)
            xml += filled("<%1>%2</%1>", name, words(2));
        return xml;
    }

    std::string prose()
    {
        const auto marked = [this] { return fields({"keyword"}).append(words(30)); };
        const std::string start = "<text>" + words(40);
        return start + times(below(3), marked) + "</text>";
    }

    std::mt19937 m_dice{1};
    std::size_t m_items = 0;
};

struct Workload {
    std::string_view scheme;
    std::string items; ///< Those of North America, in the order of their numbers.
    std::string q3;    ///< Auctions whose last increase is at least twice the first.
    std::string q17;   ///< People without a home page.
};

/// Each step down is a look-up in the index on (parent, label).
Workload edgeWorkload()
{
    const auto child = [](std::string_view label, std::string_view parent, std::string_view alias = {}) {
        return filled(" CROSS JOIN edge AS %1 ON %1.parent = %2.child AND %1.label = '%3'",
                      alias.empty() ? label : alias, parent, label);
    };
    const std::string site = " FROM (SELECT child FROM edge WHERE parent IS NULL) AS site";
    const auto endBidder = [&](const std::string& end, std::string_view own, std::string_view other) {
        return child("bidder", "open_auction", end) +
               filled(" AND NOT EXISTS (SELECT 1 FROM ils CROSS JOIN edge ON child = %3_sibling"
                      " WHERE %2_sibling = %1.child AND label = 'bidder')",
                      end, own, other) +
               child("increase", end, end + "_step") +
               filled(" CROSS JOIN value AS %1_increase ON %1_increase.element = %1_step.child", end);
    };
    return {storage::edgeScheme,
            "SELECT item.child" + site + child("regions", "site") + child("namerica", "regions") +
                child("item", "namerica") + " ORDER BY 1",
            "SELECT early_increase.value || late_increase.value" + site + child("open_auctions", "site") +
                child("open_auction", "open_auctions") + endBidder("early", "right", "left") +
                endBidder("late", "left", "right") + " WHERE early_increase.value * 2 <= late_increase.value + 0",
            "SELECT value" + site + child("people", "site") + child("person", "people") +
                " AND NOT EXISTS (SELECT 1 FROM edge WHERE parent = person.child AND label = 'homepage')" +
                child("name", "person") + " CROSS JOIN value ON element = name.child"};
}

Workload liloWorkload()
{
    return {storage::liloScheme, "SELECT node FROM item WHERE place = 'site/regions/namerica/item' ORDER BY 1",
            "SELECT early || late FROM (SELECT"
            " (SELECT increase FROM bidder WHERE parent = auction.node ORDER BY position LIMIT 1) AS early,"
            " (SELECT increase FROM bidder WHERE parent = auction.node ORDER BY position DESC LIMIT 1) AS late"
            " FROM open_auction AS auction) WHERE early * 2 <= late + 0",
            "SELECT name FROM person WHERE homepage IS NULL"};
}

/// Of processor time. Nothing here waits for the disk, and other programs disturb this less than they would a clock.
double millisecondsFor(const std::function<void()>& work)
{
    const std::clock_t start = std::clock();
    work();
    return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double median(std::vector<double> values)
{
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// One document under one scheme.
class Contender {
public:
    Contender(Workload workload, const std::filesystem::path& document, const schema::DocumentType& type)
        : m_workload(std::move(workload))
    {
        const std::filesystem::path file = m_folder.path() / "site.db";
        m_scheme = storage::shred(document, type, false, m_workload.scheme, file, {}, {});
        m_database.emplace(file, sql::Database::Access::Write, "site.db");
        m_database->executeScript("PRAGMA synchronous = OFF; PRAGMA cache_size = -45000");
        m_editor.emplace(*m_scheme, *m_database);
        m_oldItems = items();
    }

    /// Takes the mean time of inserting each item after a random old one, of deleting it again, and of each query.
    void runRound(const std::vector<std::string>& newItems)
    {
        std::mt19937 dice(2);
        std::vector<std::pair<storage::Anchor, storage::Fragment>> insertions;
        for (const std::string& xml : newItems) {
            const storage::Anchor anchor{{m_oldItems[dice() % m_oldItems.size()]}, storage::Anchor::Side::After};
            insertions.emplace_back(anchor, m_editor->parse(anchor, xml));
        }
        const auto count = static_cast<double>(newItems.size());
        times[0].push_back(millisecondsFor([&] {
                               for (const auto& insertion : insertions)
                                   m_editor->insert(insertion.first, insertion.second);
                           }) /
                           count);
        const std::vector<std::int64_t> all = items();
        times[1].push_back(millisecondsFor([&] {
                               for (std::size_t i = 0; i < newItems.size(); ++i)
                                   m_editor->remove({all.at(m_oldItems.size() + i)});
                           }) /
                           count);
        answers.clear();
        times[2].push_back(millisecondsFor([&] { answer(m_workload.q3); }));
        times[3].push_back(millisecondsFor([&] { answer(m_workload.q17); }));
    }

    std::array<std::vector<double>, 4> times;
    std::string answers;

private:
    std::vector<std::int64_t> items()
    {
        std::vector<std::int64_t> nodes;
        for (sql::Cursor row = m_database->prepare(m_workload.items); row.step();)
            nodes.push_back(row.integer(0));
        return nodes;
    }

    void answer(const std::string& query)
    {
        sql::Cursor all =
            m_database->prepare(filled("WITH answer (part) AS (%1) SELECT group_concat(part) FROM answer", query));
        all.step();
        answers += all.text(0);
    }

    Workload m_workload;
    TemporaryFolder m_folder;
    std::unique_ptr<storage::TableScheme> m_scheme;
    std::optional<sql::Database> m_database;
    std::optional<storage::Editor> m_editor;
    std::vector<std::int64_t> m_oldItems;
};

} // namespace

int main()
{
    constexpr int rounds = 7;
    const TemporaryFolder folder;
    const schema::DocumentType type{std::make_shared<const schema::Shapes>(
        std::make_shared<const schema::Schema>(schema::loadSchema(folder.write("site.dtd", SiteMaker::dtd()), {})))};

    SiteMaker maker;
    std::vector<std::string> newItems(100);
    std::deque<Contender> contenders; // Edge++, then LILO, for each size.
    std::cout << "\n| Milliseconds: Edge++, LILO, ratio |" << std::fixed << std::setprecision(1);
    for (const std::size_t items : {200, 2'000, 20'000}) {
        maker = {};
        const std::string site = maker.site(items);
        const std::filesystem::path document = folder.write("site.xml", site);
        contenders.emplace_back(edgeWorkload(), document, type);
        contenders.emplace_back(liloWorkload(), document, type);
        std::cout << ' ' << static_cast<double>(site.size()) / 1e6 << " MB |";
    }
    std::ranges::generate(newItems, [&] { return maker.item(); });

    // They take turns, so that a busy spell of the machine hits all of them.
    for (int round = 0; round < rounds; ++round) {
        for (Contender& contender : contenders)
            contender.runRound(newItems);
    }
    std::cout << " LILO's growth at each tenfold |\n|---|---|---|---|---|\n" << std::setprecision(2);
    for (std::size_t operation = 0; const char* name : {"Insertion", "Deletion", "Q3", "Q17"}) {
        const auto time = [&](std::size_t contender) { return median(contenders[contender].times.at(operation)); };
        std::cout << "| " << name << " |";
        for (std::size_t edge = 0; edge < contenders.size(); edge += 2) {
            if (contenders[edge].answers != contenders[edge + 1].answers || contenders[edge].answers.empty())
                throw std::logic_error("the schemes give different answers");
            std::cout << ' ' << time(edge) << ", " << time(edge + 1) << ", **" << time(edge) / time(edge + 1)
                      << "×** |";
        }
        std::cout << ' ' << time(3) / time(1) << "×, " << time(5) / time(3) << "× |\n";
        ++operation;
    }
}
