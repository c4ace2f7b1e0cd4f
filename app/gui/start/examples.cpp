#include "gui/start/examples.h"

#include "base/output.h"
#include "widgets/style/strings.h"

#include <QCoreApplication>
#include <QDir>
#include <QStandardPaths>

namespace espalier::gui {
namespace {

class Examples {
    Q_DECLARE_TR_FUNCTIONS(Examples)

public:
    static std::vector<Example> all()
    {
        return {
            {"writers", "key", tr("Books to writers"),
             tr("Regroup by a key, merge two rules, see nulls and certain answers")},
            {"contacts", "link", tr("Your first mapping"),
             tr("Two schemas and no rules yet: drag, or accept suggestions")},
            {"invoices", "function", tr("Orders to invoices"),
             tr("A join, a filter, functions and constants, between two XSDs")},
            {"harvest", "total", tr("Harvest to payouts"), tr("Loops, grouped totals, a copy, a parameter and a test")},
            {"dues", "export", tr("Dues to direct debits"), tr("A CSV file as Excel saves it, and a second source")},
            {"staff", "records", tr("Staff to departments"),
             tr("Invented identifiers, references and a value dependency")},
            {"timetable", "warning", tr("A timetable that clashes"),
             tr("Find out why there is no solution, and why a rule is idle")},
            {"rota", "search", tr("A rota with two keys"),
             tr("Sibling order and fixed places: watch the search under Kinds")},
        };
    }
};

QByteArray contentOf(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace

std::vector<Example> examples()
{
    return Examples::all();
}

QStringList exampleNames()
{
    QStringList names;
    for (const Example& example : examples())
        names << example.name;
    return names;
}

QString copyExample(const QString& name)
{
    const QDir original(":/examples/" + name);
    const QStringList files = original.entryList(QDir::Files);
    const QString base = QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/examples/" + name;
    for (int number = 1;; ++number) {
        const QDir copy(number == 1 ? base : base + '-' + QString::number(number));
        if (!copy.exists()) {
            copy.mkpath(".");
            for (const QString& file : files)
                writeFile(widgets::toPath(copy.filePath(file)), contentOf(original.filePath(file)).toStdString());
        }
        const auto isUntouched = [&](const QString& file) {
            return contentOf(copy.filePath(file)) == contentOf(original.filePath(file));
        };
        if (std::ranges::all_of(files, isUntouched))
            return copy.filePath(name + ".esp");
    }
}

} // namespace espalier::gui
