#pragma once

#include "base/diagnostic.h"
#include "base/output.h"

namespace espalier::detail {

/// Writes elements that HTML and XML read alike. All text and all attributes are escaped here.
class Markup {
public:
    using Attributes = std::vector<std::pair<std::string_view, std::string>>;

    Markup(Sink& output, std::string_view prolog);

    Markup& open(std::string_view name, const Attributes& attributes = {});
    /// What XML cannot hold, such as a byte of a file name that is no UTF-8, is written as U+FFFD.
    Markup& words(std::string_view content);
    Markup& close();
    Markup& element(std::string_view name, std::string_view content, const Attributes& attributes = {});
    /// Closes all that is open.
    void finish();

protected:
    Sink& sink;

private:
    std::vector<std::string> m_open;
};

/// A page for people, with its style sheet in it.
class HtmlPage : public Markup {
public:
    /// It starts with a heading, and under that the facts, each with its label.
    HtmlPage(Sink& output, const Text& title, const std::vector<std::pair<Text, std::string>>& facts);

    void section(const Text& heading, const Text& explanation = {});
    /// Opens a table, for rows to follow. Each column has its heading and its class.
    void openTable(const std::vector<std::pair<Text, std::string>>& columns);
    /// Its lines may break after each slash.
    void code(std::string_view formula);
    /// The same, with its last step in bold.
    void path(std::string_view steps);

private:
    void breakable(std::string_view content);
};

/// The text, with U+FFFD in place of each byte or character that XML cannot hold.
std::string printable(std::string_view content);

} // namespace espalier::detail
