#pragma once

#include <QDir>
#include <QProcess>
#include <QTemporaryDir>

#include <csignal>
#include <pwd.h>
#include <sys/prctl.h>
#include <unistd.h>

namespace espalier::test {

/// A server that listens only on a socket in a folder of its own, and ends with this object.
class ThrowawayServer {
public:
    ThrowawayServer()
    {
        // PostgreSQL refuses to run as root.
        if (const passwd* nobody = geteuid() == 0 ? getpwnam("nobody") : nullptr) {
            m_user = nobody->pw_uid;
            if (chown(qPrintable(m_folder.path()), m_user, nobody->pw_gid) != 0)
                return;
        }
        QProcess initdb;
        start(initdb, "initdb",
              {"-D", "data", "-U", "analyst", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"});
        initdb.waitForFinished(-1);
        m_server.setStandardErrorFile(QProcess::nullDevice());
        // With room for few locks, a small test shows what a large run would.
        start(m_server, "postgres",
              {"-D", "data", "-k", m_folder.path(), "-c", "listen_addresses=", "-F", "-c", "max_connections=20", "-c",
               "max_locks_per_transaction=20"});
    }
    ThrowawayServer(const ThrowawayServer&) = delete;
    ThrowawayServer& operator=(const ThrowawayServer&) = delete;
    ~ThrowawayServer()
    {
        m_server.terminate();
        m_server.waitForFinished();
    }

    [[nodiscard]] std::string url(const std::string& user = "analyst") const
    {
        return "postgresql://" + user + "@/postgres?host=" + m_folder.path().toStdString();
    }

    [[nodiscard]] std::string ask(const std::string& query) const
    {
        QProcess psql;
        start(psql, "psql", {"-XAt", url().c_str(), "-c", query.c_str()});
        psql.waitForFinished();
        return psql.readAll().trimmed().toStdString();
    }

private:
    void start(QProcess& process, const QString& program, const QStringList& arguments) const
    {
        // Debian keeps these programs off the PATH.
        const QFileInfoList versions = QDir("/usr/lib/postgresql").entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot);
        process.setWorkingDirectory(m_folder.path());
        process.setChildProcessModifier([user = m_user] {
            if (setuid(user) != 0 || prctl(PR_SET_PDEATHSIG, SIGQUIT) != 0)
                _exit(1);
        });
        process.start(versions.empty() ? program : versions.back().filePath() + "/bin/" + program, arguments);
    }

    QTemporaryDir m_folder{"/tmp/espalier-XXXXXX"};
    uid_t m_user = geteuid();
    QProcess m_server;
};

} // namespace espalier::test
