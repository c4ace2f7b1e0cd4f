#include "support/scratch.h"

#include <fstream>
#include <sstream>

namespace espalier::test {

std::filesystem::path Scratch::path(std::string_view name) const
{
    return std::filesystem::path(m_folder.path().toStdString()) / name;
}

std::filesystem::path Scratch::write(std::string_view name, std::string_view content) const
{
    std::filesystem::create_directories(path(name).parent_path());
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
}

std::string Scratch::read(std::string_view name) const
{
    std::ostringstream content;
    content << std::ifstream(path(name), std::ios::binary).rdbuf();
    return content.str();
}

std::string failureOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const Failure& failure) {
        std::string messages = "exit " + std::to_string(static_cast<int>(failure.outcome())) + ": ";
        for (const Diagnostic& diagnostic : failure.diagnostics())
            messages += describe(diagnostic) + '\n';
        return messages;
    }
    return "no failure";
}

} // namespace espalier::test
