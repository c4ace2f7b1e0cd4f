#include "storage/typed/typed_element.h"

#include "base/text_tools.h"

namespace espalier::storage {

bool TypedElement::isNil() const
{
    return std::ranges::any_of(attributes, [](const TypedAttribute& each) {
        return each.label == nilLabel && (trimmed(each.value) == "true" || trimmed(each.value) == "1");
    });
}

void Fragment::replay(TreeHandler& handler) const
{
    handler.open(element);
    for (const Fragment& child : children)
        child.replay(handler);
    handler.close(element);
}

void FragmentRecorder::close(const TypedElement& element)
{
    Fragment done{element, std::move(m_open.back().children)};
    m_open.pop_back();
    m_open.back().children.push_back(std::move(done));
}

} // namespace espalier::storage
