#include "authoring/survey.h"

#include "base/text_tools.h"

#include <algorithm>
#include <tuple>

namespace espalier::authoring {

std::vector<NodePath> pathsOf(const Samples& samples)
{
    std::vector<const Samples::value_type*> entries;
    entries.reserve(samples.size());
    for (const Samples::value_type& entry : samples)
        entries.push_back(&entry);
    std::ranges::sort(entries, {}, [](const auto* entry) { return std::tie(entry->second.firstLine, entry->first); });
    std::vector<NodePath> paths(entries.size());
    std::ranges::transform(entries, paths.begin(), &Samples::value_type::first);
    return paths;
}

std::vector<NodePath> unreadOf(const Samples& samples, const std::vector<Connection>& connections)
{
    StringSet read;
    StringSet copied;
    for (const Connection& connection : connections) {
        (connection.kind == Connection::Kind::Copy ? copied : read)
            .insert(connection.sources.begin(), connection.sources.end());
    }
    const auto isCopied = [&copied](NodePath path) {
        while (!path.empty() && !copied.contains(path))
            path = parentOf(path);
        return !path.empty();
    };
    std::vector<NodePath> unread;
    for (const auto& [path, sample] : samples) {
        if (!sample.values.empty() && !read.contains(path) && !isCopied(path))
            unread.push_back(path);
    }
    return unread;
}

std::unordered_map<NodePath, std::size_t> countsBelow(const std::vector<NodePath>& paths)
{
    std::unordered_map<NodePath, std::size_t> counts;
    for (const NodePath& path : paths) {
        for (NodePath above = parentOf(path); !above.empty(); above = parentOf(above))
            ++counts[above];
    }
    return counts;
}

} // namespace espalier::authoring
