#pragma once

#include <QTest>

#include <functional>
#include <memory>
#include <string>

namespace espalier::test {

bool registerSuite(std::string_view sourceFile, std::function<std::unique_ptr<QObject>()> make);

/// Runs the suite that the first argument names, such as "base/decimal", and hands Qt Test the other arguments.
/// With no argument, runs every suite.
int runSuites(QStringList arguments);

} // namespace espalier::test

/// Makes a Qt Test class the suite of its file.
#define ESPALIER_SUITE(Class)                                                                                          \
    [[maybe_unused]] static const bool registered##Class =                                                             \
        espalier::test::registerSuite(__FILE__, [] { return std::make_unique<Class>(); })

/// Lets QCOMPARE show the two strings that differ.
template <>
inline char* QTest::toString(const std::string& t)
{
    return qstrdup(t.c_str());
}
