#include "relational/name_pool.h"

#include <algorithm>

namespace espalier::sql {
namespace {

std::string plain(std::string_view wish)
{
    std::string name(wish);
    const auto isPunctuation = [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; };
    std::ranges::replace_if(name, isPunctuation, '_');
    return name;
}

} // namespace

NamePool::NamePool(std::initializer_list<std::string_view> reserved)
{
    for (const std::string_view name : reserved)
        m_taken.emplace(name, 1);
}

NamePool NamePool::forResults(std::initializer_list<std::string_view> reserved)
{
    NamePool pool(reserved);
    pool.m_taken.insert({{"true", 1}, {"false", 1}});
    return pool;
}

std::string NamePool::take(std::string_view wish)
{
    const std::string stem = plain(wish);
    std::string name = stem;
    while (!m_taken.emplace(asciiLowered(name), 1).second)
        name = stem + '_' + std::to_string(++m_taken[asciiLowered(stem)]);
    return name;
}

bool NamePool::isFree(std::string_view wish) const
{
    return !m_taken.contains(asciiLowered(plain(wish)));
}

} // namespace espalier::sql
