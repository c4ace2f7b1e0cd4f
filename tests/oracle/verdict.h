#pragma once

#include <string>

namespace espalier::oracle {

struct Verdict {
    enum class Kind {
        Agreed,     ///< The result is the one that the contract lays down, and is not empty.
        NoSolution, ///< Both say so, or that several nodes stand for one value.
        /// It passes each test that applies, but it is empty, or the contract or a stated limit allows other results.
        NotCompared,
        Fault,
    };

    Kind kind = Kind::Agreed;
    std::string reason; ///< The same for all verdicts with one cause.
    std::string details;

    static Verdict fault(std::string reason, std::string details = {})
    {
        return {Kind::Fault, std::move(reason), std::move(details)};
    }
    static Verdict notCompared(std::string reason) { return {Kind::NotCompared, std::move(reason)}; }
};

} // namespace espalier::oracle
