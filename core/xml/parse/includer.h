#pragma once

#include "xml/reader.h"

#include <set>

namespace espalier::xml {

/// Puts what each xi:include names in its place, or refuses to. To a reader it is the handler, and to the real handler
/// the locator.
class Includer final : public Handler, public Locator {
public:
    Includer(Handler& next, const ReadOptions& options, const Monitor& monitor)
        : m_next(next), m_options(options), m_monitor{.onDiagnostic = monitor.onDiagnostic, .stop = monitor.stop}
    {
    }

    void startDocument(const Locator& locator) override;
    void doctype(std::string_view text) override;
    void startElement(const StartTag& tag) override;
    void endElement() override;
    void characters(std::string_view text) override;
    void comment(std::string_view text) override;
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

    /// In the outermost file, as those who keep lines know of no other.
    [[nodiscard]] int line() const override { return m_readers.front()->line(); }
    [[nodiscard]] Span where() const override { return m_readers.back()->where(); }

private:
    struct Open {
        enum class Kind {
            Element,  ///< It is passed on, with its content.
            Wrapper,  ///< An included file or a fallback: only its content is passed on.
            Unfilled, ///< An xi:include whose file is missing, and whose fallback has not come yet.
            Dropped,
        };

        Kind kind = Kind::Wrapper;
        bool hasDefaultNamespace = false; ///< In what is passed on.
        bool hasBase = false;
        /// The bindings of tags that are not passed on, which the next one must make up for.
        std::map<std::string, std::string> owed;
    };

    [[nodiscard]] bool passesOn() const { return m_open.back().kind <= Open::Kind::Wrapper; }
    void passOn(const StartTag& tag, Open& open);
    /// Returns whether the file is there.
    bool include(const StartTag& tag, const Open& open);
    void includeDocument(const std::filesystem::path& file);
    void require(bool isSupported, std::string_view attribute, std::string_view value) const;

    Handler& m_next;
    const ReadOptions& m_options;
    Monitor m_monitor;
    std::vector<const Locator*> m_readers; ///< Of the open files.
    std::vector<Open> m_open = std::vector<Open>(1);
    Diagnostic m_missing; ///< What to say if the last xi:include stays unfilled.
    std::set<std::filesystem::path> m_included;
    std::uint64_t m_repeatedBytes = 0;
};

} // namespace espalier::xml
