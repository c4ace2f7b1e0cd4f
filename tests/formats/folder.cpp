#include "formats/folder.h"

#include <QCoreApplication>
#include <QProcess>

namespace espalier::test {

std::string copying(const std::string& source, const std::string& target, const std::string& document)
{
    const std::string root = source.find(".json") != std::string::npos     ? "/json"
                             : source.find(".sqlite") != std::string::npos ? "/db"
                                                                           : "/rows";
    const auto named = [](const std::string& file) { return file.starts_with('"') ? file : '"' + file + '"'; };
    return "source " + named(source) + "\ntarget " + named(target) + '\n' +
           (document.empty() ? "" : "document " + named(document) + '\n') + "rule all { from " + root + " as $all to " +
           root + "[copy $all] }\n";
}

Project Folder::open(const std::string& statements) const
{
    return Project::open(write("p.esp", "espalier 1\n" + statements));
}

std::string Folder::solve(const std::string& statements, RunOptions options) const
{
    options.resultName = "out.xml";
    std::string outcome;
    const std::string failure = failureOf([&] { outcome = outcomeOf(open(statements), options); });
    return failure.starts_with("exit") ? failure : outcome;
}

std::string Folder::treeOf(const std::string& file, const std::string& settings) const
{
    const std::string named = '"' + file + "\" " + settings;
    return solve(copying(named, named));
}

std::string Folder::produce(const std::string& statements, const std::string& file) const
{
    const std::string failure = failureOf([&] {
        RunOptions options;
        options.resultName = path(file);
        Output output(path(file));
        run(open(statements), output, options);
        output.commit();
    });
    return failure.starts_with("exit") ? failure : read(file);
}

std::string Folder::shell(const std::string& command) const
{
    QProcess bash;
    bash.setWorkingDirectory(path("").c_str());
    bash.setProcessChannelMode(QProcess::MergedChannels);
    bash.start("bash", {"-c", "PATH=" + QCoreApplication::applicationDirPath() + ":$PATH; " + command.c_str()});
    bash.waitForFinished(-1);
    return bash.readAll().toStdString();
}

} // namespace espalier::test
