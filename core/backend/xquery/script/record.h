#pragma once

#include "xquery/xquery.h"

namespace espalier::backend::xq {

/// A map with names for keys. What would be empty or false is left out, as a lookup then gives nothing.
class Record {
public:
    Record& set(std::string key, xquery::Expr value)
    {
        if (value.kind != xquery::Expr::Kind::Sequence || !value.operands.empty())
            m_entries.emplace_back(xquery::string(std::move(key)), std::move(value));
        return *this;
    }
    Record& set(std::string key, xquery::Exprs items)
    {
        return set(std::move(key), xquery::sequence(std::move(items)));
    }
    Record& number(std::string key, std::size_t value)
    {
        return set(std::move(key), xquery::integer(static_cast<std::int64_t>(value)));
    }
    Record& flag(std::string key, bool isSet) { return isSet ? set(std::move(key), xquery::boolean(true)) : *this; }

    [[nodiscard]] xquery::Expr map() const { return xquery::map(m_entries); }

private:
    std::vector<std::pair<xquery::Expr, xquery::Expr>> m_entries;
};

} // namespace espalier::backend::xq
