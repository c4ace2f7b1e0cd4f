#pragma once

#include "oracle/rules.h"
#include "project/run.h"
#include "support/scratch.h"

namespace espalier::oracle {

/// How the product ended a run or a query.
struct Ending {
    /// The exit codes of the language's contract.
    enum class Code { Done = 0, BadInput = 1, NoSolution = 3, Undecided = 4, Stopped = 5 };

    Code code = Code::Done;
    std::string solution; ///< Or the tree that a query builds.
    std::vector<Names> answers;
    bool hasNote = false;         ///< That some answers may be absent.
    std::set<std::string> errors; ///< Their codes.
    std::string message;
    std::vector<Finding> findings; ///< Of a run that is done.
};

/// A scenario as files, and what the product makes of them.
class Trial {
public:
    explicit Trial(const Scenario& scenario);

    [[nodiscard]] const Project& project() const { return m_project; }
    [[nodiscard]] Ending run() const;
    /// As the workbench does, whose plan keeps lineage and so takes fewer shortcuts.
    [[nodiscard]] Ending runInSession() const;
    [[nodiscard]] Ending answer() const;
    /// What xmllint says against the document under the target schema. It is empty if the document is valid.
    [[nodiscard]] std::string complaintsAbout(const std::string& document) const;

private:
    test::Scratch m_scratch;
    std::filesystem::path m_target;
    Project m_project;
    RunOptions m_options;
};

} // namespace espalier::oracle
