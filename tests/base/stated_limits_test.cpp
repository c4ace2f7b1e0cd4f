#include "base/input_file.h"
#include "support/suite.h"

#include <QRegularExpression>

using namespace espalier;

class StatedLimitsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theManualListsExactlyTheLimits()
    {
        const QStringList stated = limitsIn("core/base/stated_limits.h", R"re(Limit \w+\{"(.+)", ([\d']+)\})re");
        QVERIFY(!stated.isEmpty());
        QCOMPARE(limitsIn("docs/limits.md", R"(\n\| ([^|]+) \| ([\d,]+) \|)"), stated);
    }

private:
    static QStringList limitsIn(const std::string& file, const QString& pattern)
    {
        const auto content = QString::fromStdString(readText(ESPALIER_SOURCE_DIR "/" + file, limits::projectSize));
        QStringList found;
        for (const QRegularExpressionMatch& match : QRegularExpression(pattern).globalMatch(content))
            found << match.captured(1) + ": " + match.captured(2).remove('\'').remove(',');
        found.sort();
        return found;
    }
};

ESPALIER_SUITE(StatedLimitsTest);
#include "stated_limits_test.moc"
