#include <iostream>
#include <project/run.h>

int main(int argc, char** argv)
try {
    espalier::Output output("-");
    espalier::run(espalier::Project::open(argc > 1 ? argv[1] : "writers.esp"), output);
    output.commit();
} catch (const espalier::Failure& failure) {
    std::cerr << failure.what() << '\n';
    return static_cast<int>(failure.outcome());
}
