#pragma once

#include "base/input_file.h"
#include "project/detail/chase_run.h"
#include "project/detail/kinds_run.h"
#include "project/detail/strategy.h"

namespace espalier::detail {

/// Follows a project's Strategy to a solution, and then answers queries. run(), answer() and Session all use it.
class Runner {
public:
    explicit Runner(Purpose purpose);

    /// Writes the solution to the sink, which only Purpose::Writing has. Purpose::Editing returns it whole.
    Solution solve(const Project& project, const RunOptions& options, const Monitor& monitor, Sink* sink = nullptr);

    // These speak of the last solve(), even if it found no solution.

    [[nodiscard]] bool isSolved() const { return m_way.has_value(); }
    [[nodiscard]] bool isSolvedByChase() const { return m_way == Way::Chase; }
    [[nodiscard]] bool isSolvedByKinds() const { return m_way == Way::Kinds; }
    /// The strategy's reason, or why its second way was taken.
    [[nodiscard]] const Text& reason() const { return m_strategy.reason; }
    [[nodiscard]] const Request& request() const { return *m_request; }
    /// For Purpose::Editing it holds the matches of the rules, whichever way was taken.
    [[nodiscard]] ChaseRun& chase() { return m_chase; }
    [[nodiscard]] KindsRun& kinds() { return m_kinds; }

    // These need a solution.

    /// The run whose tables queries are asked of. A solution by kinds or by a reading holds choices that no rule
    /// forced, so then it is a run of only what every solution has.
    ChaseRun& queried(const Monitor& monitor);
    Rows answer(const ir::Query& query, const Monitor& monitor);
    exchange::Published answerTree(const ir::Query& query, Sink& sink, exchange::SolutionObserver* observer,
                                   const Monitor& monitor);

private:
    enum class Way { Chase, Reading, Kinds };

    /// Passes bytes on, if there is anywhere to pass them. Once some have gone, no other way can be tried.
    struct Outlet : Sink {
        void write(std::string_view bytes) override;

        Sink* next = nullptr;
        bool isTouched = false;
    };

    Solution follow(const Monitor& monitor);
    Solution byChase(const Monitor& monitor);
    Solution byKinds(const Monitor& monitor);
    Solution byChaseThenKinds(const Monitor& monitor);
    std::optional<Solution> bySharing(const Monitor& monitor);
    std::optional<Solution> byReadings(const Monitor& monitor);
    void refuteByCertainPart(const Monitor& monitor) const;
    void findMatches(const Monitor& monitor);
    void unfoldCopies(const Monitor& monitor);
    void noteIdleRules(const RunSummary& summary, const Monitor& monitor);
    Monitor noteIfIncomplete(const ir::Query& query, const Monitor& monitor) const;

    [[nodiscard]] const ir::Program& mapping() const;
    [[nodiscard]] Sink* outlet() { return m_purpose == Purpose::Editing ? nullptr : &m_outlet; }

    Purpose m_purpose;
    std::optional<Request> m_request;
    std::optional<Spool> m_spool;
    /// The paths of the last document that was copied from, and what they were read for.
    struct Summary {
        exchange::Workspace::Version version;
        schema::DocumentType type;
        schema::PathSummary paths;
    };
    std::optional<Summary> m_summary;
    std::optional<ir::Program> m_unfolded; ///< The mapping for this document, if it has a copy or the source has nulls.
    Strategy m_strategy;
    Outlet m_outlet;
    ChaseRun m_chase;
    bool m_hasChased = false;
    KindsRun m_kinds;
    std::optional<Way> m_way;
    std::unique_ptr<ChaseRun> m_certain;
};

} // namespace espalier::detail
