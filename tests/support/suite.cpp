#include "support/suite.h"

#include <filesystem>
#include <iostream>
#include <map>

namespace espalier::test {
namespace {

auto& suites()
{
    static std::map<std::string, std::function<std::unique_ptr<QObject>()>> all;
    return all;
}

} // namespace

bool registerSuite(std::string_view sourceFile, std::function<std::unique_ptr<QObject>()> make)
{
    const std::filesystem::path file(sourceFile);
    const std::string name = (file.parent_path().filename() / file.filename()).string();
    return suites().emplace(name.substr(0, name.rfind("_test.cpp")), std::move(make)).second;
}

int runSuites(QStringList arguments)
{
    const std::string wanted = arguments.size() > 1 ? arguments.takeAt(1).toStdString() : std::string();
    if (!wanted.empty() && !suites().contains(wanted)) {
        std::cerr << "no suite is called " << wanted << '\n';
        return 2;
    }
    int failures = 0;
    for (const auto& [name, make] : suites()) {
        if (wanted.empty() || name == wanted)
            failures += QTest::qExec(make().get(), arguments);
    }
    return failures == 0 ? 0 : 1;
}

} // namespace espalier::test
