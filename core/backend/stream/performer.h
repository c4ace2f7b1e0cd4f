#pragma once

#include "backend/stream/matcher.h"
#include "backend/stream/result_tree.h"
#include "exchange/findings/skipped.h"

namespace espalier::backend::stream {

/// Carries out the jobs of a plan: first on the part of the source that is kept, and then on each record.
class Performer {
public:
    Performer(const Plan& plan, Matcher& matcher, ResultTree& result);

    /// Runs each job as far as it needs no record.
    void start(const SourceNode& document, std::span<const Allowance> allowed);
    void take(const Record& record);

    [[nodiscard]] const std::vector<std::size_t>& firings() const { return m_firings; }
    /// The nodes that were skipped. `file` is the document's name.
    [[nodiscard]] std::vector<Finding> findings(const std::string& file) const;

private:
    /// A loop that waits for records, as it stood when it came to their step.
    struct Waiting {
        const Repeat* repeat = nullptr;
        Frame frame;
        TargetNode* parent = nullptr;
        std::size_t phase = 0;
    };

    /// The node that a Make::Shortcut last led to.
    struct LastVisit {
        const TargetNode* parent = nullptr;
        std::uint64_t round = 0;
        TargetNode* node = nullptr;
    };

    struct Skips {
        exchange::SkippedNodes::Lacks lacks;
        std::vector<bool> isTaken; ///< By the number of an element.
    };

    void perform(const Actions& actions, Frame& frame, TargetNode& parent);
    void perform(const Make& make, Frame& frame, TargetNode& parent);
    void perform(const Repeat& repeat, Frame& frame, TargetNode& parent);
    void performRows(const Repeat& repeat, Frame& frame, TargetNode& parent);
    /// It lasts until the next call.
    std::string_view canonical(const schema::SimpleType& type, std::string_view text);
    /// Leaves the key in `m_key`. Returns false if a field is missing.
    bool findKey(const Make& make, Frame& frame);

    const Plan& m_plan;
    Matcher& m_matcher;
    ResultTree& m_result;
    /// By the path of their records, and the number of the parent of those.
    std::map<std::pair<PathId, std::uint64_t>, std::vector<Waiting>> m_waiting;
    std::vector<LastVisit> m_lastVisits;
    std::string m_key;
    std::map<const schema::SimpleType*, TextMap<std::string, std::string>> m_canonicals;
    std::vector<std::size_t> m_firings;  ///< By rule.
    std::vector<Skips> m_skips;          ///< By check.
    std::map<std::int64_t, int> m_lines; ///< Of the skipped nodes.
};

} // namespace espalier::backend::stream
