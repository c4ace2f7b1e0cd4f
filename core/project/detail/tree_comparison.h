#pragma once

#include "base/text_tools.h"
#include "project/project_tests.h"
#include "project/session.h"
#include "xml/name.h"
#include "xml/reader.h"

namespace espalier::detail {

/// A document, as far as a test compares it.
struct ComparedTree {
    struct Value {
        std::string text;
        std::optional<xml::Name> expanded; ///< If it reads as a QName whose prefix is bound.
    };
    struct Element {
        xml::Name name;
        std::map<xml::Name, Value> attributes;
        std::vector<std::size_t> children;
        /// That before each child, and that at the end. Indentation is left out.
        std::vector<Value> texts = std::vector<Value>(1);
    };

    ComparedTree(const std::filesystem::path& file, const xml::ReadOptions& options, const Monitor& monitor);

    std::vector<Element> elements; ///< The root is the first.
};

/// Reports each difference with its path. The nulls of the two trees must correspond one to one. `constants` are texts
/// of the actual tree that only look like nulls.
void compareTrees(const ComparedTree& expected, const ComparedTree& actual, const StringSet& constants,
                  const std::function<void(TestResult::Difference)>& report);

/// Whether it is spelt as a null is: _N1.
bool looksLikeNull(std::string_view token);

/// The words of the source that are spelt like nulls.
StringSet constantsLikeNulls(const Solution& solution);

} // namespace espalier::detail
