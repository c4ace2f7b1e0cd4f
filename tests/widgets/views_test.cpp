#include "support/suite.h"
#include "widgets/editor/project_styles.h"
#include "widgets/preview/markup.h"
#include "widgets/preview/paged_text.h"
#include "widgets/preview/solution_model.h"
#include "widgets/tables/rows_model.h"

#include <QAbstractItemModelTester>

using namespace espalier;
using namespace espalier::widgets;

namespace {

class ViewsTest : public QObject {
    Q_OBJECT

private slots:
    void wordsAreKeywordsOnlyWhereTheyAreNoSteps()
    {
        const std::string text = "allow placeholder /allow/placeholder\nrule r { from distinct /distinct to /r }";
        const std::string styles = widgets::projectStyles(text);
        for (const char* word : {"allow", "placeholder", "distinct"}) {
            QCOMPARE(styles.at(text.find(word)), static_cast<char>(widgets::ProjectStyle::Keyword));
            QCOMPARE(styles.at(text.rfind(word)), static_cast<char>(widgets::ProjectStyle::Plain));
        }
    }

    void theKeywordsOfConstructsAreToldFromElements()
    {
        // Each keyword has a ^ before it.
        const QString marked = R"(^param $p ^lookup l { "a" = "b", ^else = "c" } ^function f($a) { if($a, 1, 2) }
^template t($o) { copy[^copy $o], test = 1, input, location, group, if = 2,
  ^for $x ^in $o/order[^not(in)] ^group ^by $k = $x/by ^order ^by $k ^descending, $x/group ^ascending
  ^return ^if ($k) ^then order[for = $k] ^else (template, then/else) }
^instead ^of //instead { } ^test t { ^input "a" ^expect "b" } ^target "t" ^location "u")";
        const std::string text = QString(marked).remove('^').toStdString();
        const std::string styles = widgets::projectStyles(text);
        std::string found;
        for (std::size_t i = 0; i < text.size(); ++i) {
            if (styles[i] == static_cast<char>(widgets::ProjectStyle::Keyword) &&
                (i == 0 || styles[i - 1] != styles[i]))
                found += '^';
            found += text[i];
        }
        QCOMPARE(found, marked.toStdString());
    }

    void findsElementsAmongOtherMarkup()
    {
        const std::string_view xml = R"(<?x <no>?><!DOCTYPE a [<!ENTITY e "<no/>">]><!-- <no> -->)"
                                     R"(<a t='>['><b/><![CDATA[<no>]]><c>x</c></a>)";
        std::vector<std::string_view> elements;
        for (const Range range : elementRanges(xml))
            elements.push_back(xml.substr(range.begin, range.end - range.begin));
        QCOMPARE(elements, (std::vector<std::string_view>{xml.substr(xml.find("<a t")), "<b/>", "<c>x</c>"}));
    }

    void findsEachNodeOfAPagedSolution()
    {
        constexpr std::size_t count = 1201;
        const auto solution = std::make_shared<Solution>();
        solution->nodes.push_back({.end = count, .name = "list"});
        for (std::size_t node = 1; node < count; ++node)
            solution->nodes.push_back({.end = node + 1, .name = std::to_string(node)});
        SolutionModel model;
        model.setSolution(solution);
        const QAbstractItemModelTester tester(&model);
        QCOMPARE(model.rowCount(model.indexOf(0)), 3);
        for (std::size_t node = 1; node < count; ++node)
            QCOMPARE(model.indexOf(node).data().toString(), QString::number(node));
    }

    void pagesTextWithoutLosingOrSplittingACharacter()
    {
        std::string text = "x";
        while (text.size() < 200'000)
            text += "€ü";
        PagedText view(CodeView::Syntax::Plain);
        view.setText(std::make_shared<const std::string>(text));
        std::string seen;
        for (int page = 0; page < 4; ++page) {
            view.highlight({{seen.size(), seen.size() + 1}});
            seen += view.view().text().toStdString();
        }
        QVERIFY(seen == text);
    }
};

} // namespace

ESPALIER_SUITE(ViewsTest);
#include "views_test.moc"
