// The requirements that Chirkova, Libkin and Reutter ask of data exchange through relations. Those on schemas and
// documents are in storage/round_trip_test.cpp.
#include "oracle/property.h"
#include "oracle/random_scenario.h"
#include "support/suite.h"

using namespace espalier::oracle;

class RequirementsTest : public QObject {
    Q_OBJECT

private slots:
    void patternsMatchAsOnTheTree_data() { addSchemaLanguages(); }
    void patternsMatchAsOnTheTree()
    {
        holdToOracle(randomListing, 200,
                     {"or",
                      "and",
                      "not",
                      "=",
                      "!=",
                      "<",
                      "<=",
                      ">",
                      ">=",
                      "+",
                      "-",
                      "*",
                      "div",
                      "mod",
                      "missing",
                      "coalesce",
                      "if",
                      "concat",
                      "upper-case",
                      "lower-case",
                      "normalize-space",
                      "string-length",
                      "substring",
                      "substring-before",
                      "substring-after",
                      "contains",
                      "starts-with",
                      "ends-with",
                      "matches",
                      "replace",
                      "number",
                      "round"});
    }

    void solutionsAreUniversal_data() { addSchemaLanguages(); }
    void solutionsAreUniversal() { holdToOracle(randomMapping, 200); }

    void answersAreComplete_data() { addSchemaLanguages(); }
    void answersAreComplete() { holdToOracle(randomPlainQuestion, 80); }

    void treesKeepTheirNulls_data() { addSchemaLanguages(); }
    void treesKeepTheirNulls() { holdToOracle(randomTreeQuestion, 60); }

    void answersAreCertain_data() { addSchemaLanguages(); }
    void answersAreCertain() { holdToOracle(randomQuestion, 80); }
};

ESPALIER_SUITE(RequirementsTest);
#include "requirements_test.moc"
