// Whole jobs, and the findings of their runs.
#include "oracle/property.h"
#include "oracle/random_jobs.h"
#include "oracle/random_scenario.h"
#include "support/suite.h"

using namespace espalier::oracle;

class JobPropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void loopsRunAsOnTheTree_data() { addSchemaLanguages(); }
    void loopsRunAsOnTheTree()
    {
        const Names constructs{
            "for $",       "for distinct ", " in ",      "let $",     "where ", "group by ",    "group starting with ",
            " descending", "position()",    ") then ",   " else ",    "not(",   " | ",          "text()",
            "count(",      "sum(",          "avg(",      "min(",      "max(",   "string-join(", "first(",
            "last($",      "exists(",       "tokenize(", "distinct(", ")[2]",   ")[last()]",    "template ",
            ". = ",        "function ",     "lookup ",   "param ",    "new ",   "key /"};
        holdToOracle(randomJob, 150, constructs);
    }

    void copiesKeepAllButTheirExceptions_data() { addSchemaLanguages(); }
    void copiesKeepAllButTheirExceptions()
    {
        holdToOracle(randomCopy, 80, {"instead of ", "{  }", "{ copy ", "?[copy "});
    }

    void answersOverJobsAreCertain_data() { addSchemaLanguages(); }
    void answersOverJobsAreCertain() { holdToOracle(randomJobQuestion, 40); }
};

ESPALIER_SUITE(JobPropertiesTest);
#include "job_properties_test.moc"
