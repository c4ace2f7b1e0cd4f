// bench-preview PROJECT [DOCUMENT] prints the median seconds from an edit of the first rule to the new solution.
#include "base/input_file.h"
#include "project/session.h"

#include <algorithm>
#include <chrono>
#include <cstdio>

int main(int argc, char** argv)
{
    using namespace espalier;
    using Clock = std::chrono::steady_clock;
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    RunOptions options;
    if (arguments.size() > 1)
        options.input = arguments[1];
    std::string text = readText(arguments.at(0), limits::projectSize);
    const SchemaCache schemas;
    Session session;
    session.solve(Project::fromText(text, arguments[0], schemas), options);

    std::vector<double> seconds(9);
    for (double& each : seconds) {
        text.insert(text.find("\nrule ") + std::string_view("\nrule ").size(), "x");
        const Clock::time_point start = Clock::now();
        session.solve(Project::fromText(text, arguments[0], schemas), options);
        each = std::chrono::duration<double>(Clock::now() - start).count();
    }
    std::ranges::sort(seconds);
    std::printf("%f\n", seconds[seconds.size() / 2]);
}
