#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace espalier::sql {

/// NULL, an integer or text. A view lasts until its row is left.
using ValueView = std::variant<std::monostate, std::int64_t, std::string_view>;
using Value = std::variant<std::monostate, std::int64_t, std::string>;

inline Value owned(const ValueView& view)
{
    if (const auto* text = std::get_if<std::string_view>(&view))
        return std::string(*text);
    const auto* number = std::get_if<std::int64_t>(&view);
    return number ? Value(*number) : Value();
}

inline ValueView viewOf(const Value& value)
{
    return std::visit([](const auto& held) { return ValueView(held); }, value);
}

/// Any integer, text or view, or an optional one, which is NULL if it is empty.
template <typename T>
ValueView viewOf(const T& value)
{
    if constexpr (std::is_integral_v<T>)
        return static_cast<std::int64_t>(value);
    else if constexpr (requires { value.has_value(); })
        return value ? viewOf(*value) : ValueView();
    else
        return value;
}

/// The values of some rows, one after another, without an allocation for each.
class RowBatch {
public:
    /// Large enough to make the cost of a statement vanish, and small enough to stay in the processor's cache.
    static constexpr std::size_t usualBytes = 1U << 16U;

    void add(const ValueView& value) { m_cells.push_back(cellFor(value)); }

    void add(const RowBatch& other)
    {
        const auto shift = static_cast<std::int64_t>(m_texts.size());
        for (const Cell cell : other.m_cells)
            m_cells.push_back({cell.length >= 0 ? cell.content + shift : cell.content, cell.length});
        m_texts += other.m_texts;
    }

    /// Leaves this many NULLs, to be set in any order.
    void reset(std::size_t count)
    {
        m_cells.assign(count, {0, Cell::null});
        m_texts.clear();
    }

    void set(std::size_t index, const ValueView& value) { m_cells[index] = cellFor(value); }

    [[nodiscard]] ValueView operator[](std::size_t index) const
    {
        const auto [content, length] = m_cells[index];
        if (length >= 0)
            return std::string_view(m_texts.data() + content, static_cast<std::size_t>(length));
        return length == Cell::integer ? ValueView(content) : ValueView();
    }

    [[nodiscard]] std::size_t size() const { return m_cells.size(); }
    [[nodiscard]] std::size_t bytes() const { return m_cells.size() * sizeof(Cell) + m_texts.size(); }

    void clear()
    {
        m_cells.clear();
        m_texts.clear();
    }

private:
    struct Cell {
        static constexpr std::int64_t integer = -1;
        static constexpr std::int64_t null = -2;

        std::int64_t content; ///< The integer, or where the text starts.
        std::int64_t length;  ///< Of the text, or one of the constants above.
    };

    Cell cellFor(const ValueView& value)
    {
        if (const auto* text = std::get_if<std::string_view>(&value)) {
            const auto start = static_cast<std::int64_t>(m_texts.size());
            m_texts += *text;
            return {start, static_cast<std::int64_t>(text->size())};
        }
        const auto* number = std::get_if<std::int64_t>(&value);
        return number ? Cell{*number, Cell::integer} : Cell{0, Cell::null};
    }

    std::vector<Cell> m_cells;
    std::string m_texts;
};

} // namespace espalier::sql
