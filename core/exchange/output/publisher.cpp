#include "exchange/output/publisher.h"

#include "exchange/output/solution_walker.h"
#include "exchange/output/solution_writer.h"

namespace espalier::exchange {
namespace {

/// The tables are read on another thread, so that the sink, the observer and the monitor are called on this one.
Published walkAndWrite(const Plan& plan, sql::Database& database, Sink& sink, SolutionObserver* observer,
                       const Monitor& monitor)
{
    NullTexts nulls(plan, database, monitor);
    const Prefixes prefixes(plan.target.tree, plan.mapping, nulls.hasNils());
    SolutionWriter writer(plan.target.tree, prefixes, sink, observer, monitor);
    Conveyor<SolutionBlock> blocks;
    Published published;
    blocks.run(
        NewThreadFor::Producer, [&] { published = SolutionWalker(plan, prefixes, nulls, database, blocks).walk(); },
        [&](const SolutionBlock& block) {
            monitor.progress(Stage::Writing, -1);
            writer.write(block);
        });
    writer.finish();
    return published;
}

} // namespace

Published publish(const Plan& plan, sql::Database& database, Sink& sink, SolutionObserver* observer,
                  const Monitor& monitor)
{
    try {
        return walkAndWrite(plan, database, sink, observer, monitor);
    } catch (const Failure& failure) {
        const Diagnostic& breach = failure.diagnostics().front();
        if (breach.code != schema::invalidDocument)
            throw;
        Diagnostic undecided = error("undecided", plan.target.tree.whereIs(TargetTree::root),
                                     text("undecided: the only result that was found breaks the target schema"),
                                     text("give the nodes that this speaks of in a rule"));
        undecided.remarks.push_back({undecided.where, breach.what});
        throw Failure(std::move(undecided), Outcome::LimitPassed);
    }
}

} // namespace espalier::exchange
