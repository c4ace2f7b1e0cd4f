#pragma once

#include "oracle/rules.h"
#include "project/project.h"
#include "support/scratch.h"

#include <set>

namespace espalier::oracle {

using Answers = std::set<Names>;

/// A scenario as files, and what the product makes of them. It throws a Failure where the product does.
class Trial {
public:
    explicit Trial(const Scenario& scenario);

    [[nodiscard]] const Project& project() const { return m_project; }
    [[nodiscard]] std::string solution() const;
    /// The workbench's, whose plan keeps lineage and so takes fewer shortcuts.
    [[nodiscard]] std::string solutionInSession() const;
    /// With whether a note said that some may be absent.
    [[nodiscard]] std::pair<Answers, bool> answers() const;
    /// What xmllint says against the document under the target schema. It is empty if the document is valid.
    [[nodiscard]] std::string complaintsAbout(const std::string& document) const;

private:
    test::Scratch m_scratch;
    std::filesystem::path m_target;
    Project m_project;
};

} // namespace espalier::oracle
