#pragma once

#include <set>
#include <string>

namespace espalier::oracle {

/// The paths of the findings of one kind. An empty path stands for one that the contract does not name.
struct Stops {
    std::set<std::string> sure;
    std::set<std::string> possible; ///< These, and those on which the contract can be read both ways.

    void add(const std::string& path, bool isSure)
    {
        possible.insert(path);
        if (isSure)
            sure.insert(path);
    }
};

} // namespace espalier::oracle
