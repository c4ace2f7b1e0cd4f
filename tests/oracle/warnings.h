#pragma once

#include <map>
#include <string>

namespace espalier::oracle {

/// For how many nodes at each path a finding of one kind warns.
struct Warnings {
    struct Count {
        std::size_t sure = 0;
        std::size_t possible = 0; ///< These, and those on which the contract can be read both ways.
    };

    std::map<std::string, Count> counts;
    bool isComplete = true; ///< Otherwise there may be any number more.

    void add(const std::string& path, bool isSure)
    {
        ++counts[path].possible;
        counts[path].sure += isSure ? 1 : 0;
    }
};

} // namespace espalier::oracle
