#include "formats/json/shape.h"

#include "base/stated_limits.h"
#include "formats/format.h"

namespace espalier::formats::json {
namespace {

/// What has been seen at one place.
struct Sighting {
    struct Key {
        std::size_t rank = 0;
        std::size_t count = 0;
        Member member;
        std::unique_ptr<Sighting> values = std::make_unique<Sighting>();
    };

    ValueKinds kinds = 0;
    std::size_t objects = 0;
    std::map<std::string, Key> keys;
    std::unique_ptr<Sighting> items;
};

class Inferrer {
public:
    void addFile(const std::filesystem::path& file, const Monitor& monitor)
    {
        m_file = file.string();
        if (kindOf(file) != Kind::JsonLines)
            return note(read(file, monitor), m_root);
        note({Array}, m_root);
        readLines(file, monitor, [this](const Value& line) { note(line, *m_root.items); });
    }

    Shapes finish()
    {
        m_shapes.root = &shapeOf(m_root);
        return std::move(m_shapes);
    }

private:
    void note(const Value& value, Sighting& seen)
    {
        seen.kinds |= value.kind;
        seen.objects += value.kind == Object ? 1 : 0;
        if (value.kind == Array && !seen.items)
            seen.items = std::make_unique<Sighting>();
        for (const Value& child : value.children)
            value.kind == Array ? note(child, *seen.items) : noteMember(child, seen);
    }

    void noteMember(const Value& value, Sighting& object)
    {
        auto found = object.keys.find(value.key);
        if (found == object.keys.end()) {
            limits::jsonShapes.enforce(++m_keys, {m_file, value.line});
            found = object.keys.emplace(value.key, Sighting::Key{object.keys.size(), 0, {value.key}}).first;
        }
        Sighting::Key& key = found->second;
        ++key.count;
        (value.kind == Array  ? key.member.mayBeArray
         : value.kind == Null ? key.member.mayBeNull
                              : key.member.mayBeSingle) = true;
        for (const Value& each :
             value.kind == Array ? std::span(value.children) : std::span(&value, value.kind == Null ? 0 : 1))
            note(each, *key.values);
    }

    const Shape& shapeOf(const Sighting& seen)
    {
        // Of an empty array or of null, nothing is known.
        if ((seen.kinds & ~Null) == 0)
            return Shape::any();
        Shape& shape = m_shapes.all.emplace_back(Shape{seen.kinds, typeOfScalars(seen.kinds)});
        shape.item = seen.items ? &shapeOf(*seen.items) : nullptr;
        shape.isOpen = seen.objects > 0 && seen.keys.empty();
        std::vector<const Sighting::Key*> keys(seen.keys.size());
        for (const auto& [name, key] : seen.keys)
            keys[key.rank] = &key;
        for (const Sighting::Key* key : keys) {
            Member member = key->member;
            member.shape = &shapeOf(*key->values);
            member.mayBeSingle = member.mayBeSingle || !member.mayBeArray;
            // Another file may have null wherever this one has a value.
            member.mayBeNull = true;
            member.isAlwaysThere = key->count == seen.objects;
            member.occurs.max = member.mayBeArray ? schema::unbounded : 1;
            shape.add(std::move(member));
        }
        return shape;
    }

    Sighting m_root;
    Shapes m_shapes;
    std::string m_file;
    std::size_t m_keys = 0;
};

} // namespace

Shapes inferShapes(const std::vector<std::filesystem::path>& samples, const Monitor& monitor)
{
    Inferrer inferrer;
    for (const std::filesystem::path& sample : samples)
        inferrer.addFile(sample, monitor);
    return inferrer.finish();
}

} // namespace espalier::formats::json
