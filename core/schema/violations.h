#pragma once

#include "schema/schema.h"

namespace espalier::schema {

/// The code of every diagnostic about a document that breaks its schema, which a lenient reading would get past.
inline constexpr std::string_view invalidDocument = "invalid-document";

/// Decides what a breach of the schema leads to: a Failure, or if `lenient` a warning and a count.
class Violations {
public:
    Violations(bool lenient, const Monitor& monitor, std::size_t mostSkipsShown = mostShown)
        : m_lenient(lenient), m_monitor(monitor), m_mostSkipsShown(mostSkipsShown)
    {
    }

    void report(const Span& where, Text what, Text remedy)
    {
        if (!m_lenient)
            throw Failure(error(invalidDocument, where, std::move(what), std::move(remedy)));
        if (++m_count <= m_mostSkipsShown)
            m_monitor.report(warning("skipped", where, std::move(what), text("passed over")));
    }

    /// For a document that is read, not made. Common validators do not check IDREFs under an XSD, so one that names no
    /// ID becomes a warning, and the schema's gaps allow anything.
    void tolerateAsInSource(const Schema& schema) { m_isXsdSource = schema.usesNamespaces; }

    /// For an element or an attribute that the gap leaves unchecked.
    void reportGap(const Gap& gap, std::string_view name, const xml::Locator& locator) const
    {
        if (!m_isXsdSource)
            throw Failure(gap.errorFor(name, locator.where()));
    }

    void reportDanglingId(const Span& where, Text what, Text remedy)
    {
        if (!m_isXsdSource)
            report(where, std::move(what), std::move(remedy));
        else if (++m_danglingIds <= mostShown)
            m_monitor.report(warning("dangling-idref", where, std::move(what), std::move(remedy)));
    }

    void summarise(const std::string& file) const
    {
        if (m_count > 0)
            m_monitor.report(warning("skipped-total", {file}, text("problems passed over in all: %1", m_count)));
    }

private:
    static constexpr std::size_t mostShown = 20;

    bool m_lenient;
    const Monitor& m_monitor;
    std::size_t m_mostSkipsShown;
    std::size_t m_count = 0;
    bool m_isXsdSource = false;
    std::size_t m_danglingIds = 0;
};

} // namespace espalier::schema
