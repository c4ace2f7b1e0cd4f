#include "sketch/drawing.h"
#include "sketch/schema_diagram.h"
#include "support/suite.h"

#include <array>
#include <random>

using namespace espalier;
using namespace espalier::sketch;
using namespace espalier::test;

namespace {

/// Any edit of any part, whether or not it makes sense.
class RandomEdits {
public:
    explicit RandomEdits(unsigned seed) : m_random(seed) {}

    void makeOne(Drawing& drawing)
    {
        const CheckedProject project = drawing.project();
        std::vector<PartId> ids;
        for (const diagram::Node& node : diagramOf(*schemaOf(project, Side::Source), {.isTree = true}).diagram.nodes) {
            ids.push_back(node.id);
            std::ranges::transform(node.rows, std::back_inserter(ids), &diagram::Row::id);
        }
        if (m_random() % 12 == 0) {
            const PartId id = oneOf(ids);
            drawing.carryOut(renamePart(project, Side::Source, id, name()));
            return;
        }
        drawing.edit([&](Sketch& sketch) {
            const Part part = sketch.part(oneOf(ids));
            apply(sketch, part, sketch.part(oneOf(ids)));
        });
    }

private:
    template <typename Choices>
    typename Choices::value_type oneOf(const Choices& choices)
    {
        return choices[m_random() % choices.size()];
    }

    std::string name() { return {static_cast<char>('a' + m_random() % 12)}; }

    void apply(Sketch& sketch, const Part& part, const Part& other)
    {
        using Grouping = schema::Particle::Kind;
        const auto placement = static_cast<Placement>(m_random() % 4);
        switch (m_random() % 16) {
        case 0: return sketch.remove(part);
        case 1: return sketch.shift(part, m_random() % 2 == 0);
        case 2: return sketch.reuse(part, other);
        case 3: return sketch.setGrouping(part, oneOf(std::array{Grouping::Sequence, Grouping::Choice, Grouping::All}));
        case 4: return sketch.setOccurs(part, parseOccurs(oneOf(std::array{"1", "?", "*", "+", "2..3"})));
        case 5: return sketch.setValueType(part, oneOf(std::array{"", "string", "date", "NMTOKEN"}));
        case 6: return sketch.setValues(part, {"x", "y"});
        case 7: return sketch.setKey(part, m_random() % 4 != 0);
        case 8: return sketch.setReference(part, other);
        case 9: return sketch.setDocumentation(part, "<a> & --");
        case 10:
        case 11: return sketch.move(part, placement, other);
        case 12: return sketch.add('@' + name(), Placement::Into, part);
        case 13: return sketch.add(name() + '+', placement, part);
        default: return sketch.add(name() + "* " + name(), Placement::Into, part);
        }
    }

    std::mt19937 m_random;
};

class RandomEditsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyEditLeavesADrawnSchemaThatXmllintTakes()
    {
        const auto seeds = static_cast<unsigned>(std::max(qEnvironmentVariableIntValue("ESPALIER_TEST_SEEDS"), 8));
        unsigned accepted = 0;
        for (unsigned seed = 0; seed < seeds; ++seed) {
            Drawing drawing(seed % 2 == 0 ? schema::Dialect::Dtd : schema::Dialect::Xsd, "r");
            RandomEdits edits(seed);
            for (int step = 0; step < 80; ++step) {
                const std::string refusal = failureOf([&] { edits.makeOne(drawing); });
                const std::string story = "seed " + std::to_string(seed) + ": " + refusal + drawing.last().content;
                // Refusals are ours, in the analyst's words, and never the complaints of a parser.
                QVERIFY2(refusal.find("this is not") == std::string::npos, story.c_str());
                if (refusal != "no failure")
                    continue;
                ++accepted;
                const CheckedProject project = drawing.project();
                const schema::DocumentType* type = schemaOf(project, Side::Source);
                QVERIFY2(type && isDrawn(type->schema()), story.c_str());
                QVERIFY2(findPart(type->schema(), type->root, drawing.last().focus) ||
                             drawing.last().focus.ends_with(')'),
                         (drawing.last().focus + ' ' + story).c_str());
            }
            QVERIFY(!drawing.allows("<stranger/>"));
        }
        QVERIFY(accepted > 25 * seeds);
    }
};

} // namespace

ESPALIER_SUITE(RandomEditsTest);
#include "random_edits_test.moc"
