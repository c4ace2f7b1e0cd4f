#pragma once

#include "base/output.h"
#include "exchange/plan/plan.h"

namespace espalier::exchange {

/// Is told of each element and attribute as it is written.
class SolutionObserver {
public:
    enum class Value { None, Constant, Null, Placeholder };

    struct Node {
        PlaceId place = 0;
        Id row = 0;
        bool isAttribute = false;
        xml::NameView name;
        Value valueKind = Value::None;
        std::string_view value;
        Id null = 0;            ///< If the value is one.
        std::size_t offset = 0; ///< The next `<` from this byte on opens the element's tag.
    };

    virtual ~SolutionObserver() = default;
    virtual void start(const Node& node) = 0;
    /// A piece of the open element's text, which stands among its elements.
    virtual void piece(std::string_view text) = 0;
    virtual void end() = 0;
};

struct Published {
    std::size_t elements = 0;
    std::size_t nulls = 0;
    std::vector<Finding> findings; ///< Of the values that were made up, allowed or not.
};

/// PubRel: streams the target's tables as a document, validating it on the way. Throws a Clash for a value that its
/// type rejects.
Published publish(const Plan& plan, sql::Database& database, Sink& sink, SolutionObserver* observer,
                  const Monitor& monitor);

} // namespace espalier::exchange
