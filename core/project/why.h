#pragma once

#include "project/session.h"

namespace espalier {

/// Why one node is in a solution.
struct Provenance {
    struct Source {
        Span where;
        std::string path;                 ///< With positions: "/payments/payment[3]/iban".
        std::optional<std::string> value; ///< None for an element with children.
    };
    struct Reason {
        Origin origin;
        std::string step;            ///< As the project has it: `account = $i`. Empty unless a rule made the node.
        std::vector<Source> sources; ///< Those that gave the node its value come first.
    };

    std::string path; ///< With a position wherever a name has several nodes.
    SolutionNode node;
    std::vector<Reason> reasons; ///< The first few, in rule order.
    bool hasMoreReasons = false;
};

/// Runs the project, also past a finding that would stop it, and explains the node at a path such as
/// "/batch/customer[2]/@id". Throws a Failure if that is no path, or has no node or several.
Provenance why(const Project& project, std::string_view path, const RunOptions& options = {},
               const Monitor& monitor = {});

std::string printProvenance(const Provenance& provenance);

} // namespace espalier
