#include "formats/json/value.h"

#include "base/conveyor.h"
#include "base/input_file.h"
#include "base/regex.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "formats/table/text_stream.h"

#include <array>
#include <atomic>
#include <bit>
#include <rapidjson/error/en.h>
#include <rapidjson/memorystream.h>
#include <rapidjson/prettywriter.h>
#include <rapidjson/reader.h>
#include <utility>

namespace espalier::formats::json {
namespace {

constexpr std::array<std::string_view, 6> kindWords{"null", "boolean", "number", "string", "array", "object"};

// NOLINTBEGIN(readability-identifier-naming): the names are RapidJSON's
/// Stops at the first value past the limit.
struct ValueCounter : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, ValueCounter> {
    bool Default() { return ++count <= limits::jsonValues.most; }
    static bool Key(const char* /*bytes*/, rapidjson::SizeType /*size*/, bool /*copy*/) { return true; }
    static bool EndObject(rapidjson::SizeType /*count*/) { return true; }
    static bool EndArray(rapidjson::SizeType /*count*/) { return true; }

    std::size_t count = 0;
};

class TreeBuilder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, TreeBuilder> {
public:
    TreeBuilder(std::string_view text, const std::string& file, int firstLine, const Monitor& monitor)
        : m_text(text), m_stream(text.data(), text.size()), m_file(file), m_monitor(monitor), m_line(firstLine)
    {
    }

    Value build()
    {
        constexpr unsigned flags = rapidjson::kParseIterativeFlag | rapidjson::kParseValidateEncodingFlag |
                                   rapidjson::kParseNumbersAsStringsFlag;
        // To build the tree up to the limit would take a gigabyte.
        if (m_text.size() > limits::jsonValues.most) {
            ValueCounter counter;
            rapidjson::MemoryStream stream = m_stream;
            if (rapidjson::Reader().Parse<flags>(stream, counter).Code() == rapidjson::kParseErrorTermination)
                limits::jsonValues.refuse({m_file, lineAt(stream.Tell())});
        }
        if (const rapidjson::ParseResult result = rapidjson::Reader().Parse<flags>(m_stream, *this); result.IsError()) {
            throw Failure(error(
                "bad-json", {m_file, lineAt(result.Offset())},
                text("this is not JSON: %1", asciiLowered(withoutStop(rapidjson::GetParseError_En(result.Code())))),
                text("mend it; JSON has no comments, and no comma before a closing bracket")));
        }
        return std::move(m_open.front().children.front());
    }

    bool Null() { return add(json::Null); }
    bool Bool(bool value) { return add(Boolean, value ? "true" : "false"); }
    bool RawNumber(const char* digits, rapidjson::SizeType size, bool /*copy*/) { return add(Number, {digits, size}); }
    bool String(const char* bytes, rapidjson::SizeType size, bool /*copy*/) { return add(json::String, {bytes, size}); }
    bool StartObject() { return open(Object); }
    bool StartArray() { return open(Array); }
    bool EndArray(rapidjson::SizeType /*count*/) { return close(); }

    bool Key(const char* bytes, rapidjson::SizeType size, bool /*copy*/)
    {
        m_key.assign(bytes, size);
        return true;
    }

    bool EndObject(rapidjson::SizeType /*count*/)
    {
        constexpr std::size_t worthHashing = 32;
        const Value& object = m_open.back();
        std::unordered_set<std::string_view> keys;
        for (const Value& member : object.children) {
            if (object.children.size() < worthHashing ? object.find(member.key) != &member
                                                      : !keys.insert(member.key).second) {
                throw Failure(error("bad-json", {m_file, member.line},
                                    text("this object has the key %1 twice", inQuotes(member.key)),
                                    text("remove one, or put both values in an array")));
            }
        }
        return close();
    }

private:
    static std::string_view withoutStop(std::string_view sentence) { return sentence.substr(0, sentence.size() - 1); }

    int lineAt(std::size_t offset)
    {
        offset = std::clamp(offset, m_counted, m_text.size());
        m_line += static_cast<int>(std::ranges::count(m_text.substr(m_counted, offset - m_counted), '\n'));
        m_counted = offset;
        return m_line;
    }

    bool add(ValueKind kind, std::string_view content = {})
    {
        m_monitor.throwIfStopped();
        m_open.back().children.push_back(
            {kind, lineAt(m_stream.Tell()), std::string(content), std::exchange(m_key, {})});
        return true;
    }

    bool open(ValueKind kind)
    {
        if (m_open.size() > limits::jsonDepth.most)
            limits::jsonDepth.refuse({m_file, m_line});
        add(kind);
        Value opened = std::move(m_open.back().children.back());
        m_open.push_back(std::move(opened));
        return true;
    }

    bool close()
    {
        Value closed = std::move(m_open.back());
        m_open.pop_back();
        m_open.back().children.back() = std::move(closed);
        return true;
    }

    std::string_view m_text;
    rapidjson::MemoryStream m_stream;
    const std::string& m_file;
    const Monitor& m_monitor;
    int m_line;
    std::size_t m_counted = 0;
    std::string m_key;
    std::vector<Value> m_open = std::vector<Value>(1);
};

struct SinkStream {
    using Ch = char;

    void Put(char c)
    {
        constexpr std::size_t enough = 1U << 15U;
        bytes += c;
        if (bytes.size() > enough)
            Flush();
    }
    void Flush() { sink.write(std::exchange(bytes, {})); }

    Sink& sink;
    std::string bytes;
};
// NOLINTEND(readability-identifier-naming)

void printWith(auto& writer, const Value& value)
{
    const auto sizeOf = [](const std::string& each) { return static_cast<rapidjson::SizeType>(each.size()); };
    switch (value.kind) {
    case Null: writer.Null(); return;
    case Boolean: writer.Bool(value.text == "true"); return;
    case Number: writer.RawValue(value.text.data(), value.text.size(), rapidjson::kNumberType); return;
    case String: writer.String(value.text.data(), sizeOf(value.text)); return;
    case Array: writer.StartArray(); break;
    case Object: writer.StartObject(); break;
    }
    for (const Value& child : value.children) {
        if (value.kind == Object)
            writer.Key(child.key.data(), sizeOf(child.key));
        printWith(writer, child);
    }
    value.kind == Object ? writer.EndObject() : writer.EndArray();
}

} // namespace

std::string_view wordFor(ValueKind kind)
{
    return kindWords.at(static_cast<std::size_t>(std::countr_zero(unsigned{kind})));
}

ValueKinds kindCalled(std::string_view word)
{
    const auto index =
        static_cast<unsigned>(std::ranges::find(kindWords, word == "integer" ? "number" : word) - kindWords.begin());
    return (1U << index) & allKinds;
}

const Value* Value::find(std::string_view wanted) const
{
    const auto found = kind == Object ? std::ranges::find(children, wanted, &Value::key) : children.end();
    return found == children.end() ? nullptr : &*found;
}

bool isNumeral(std::string_view text)
{
    static const Regex numeral = Regex::ofFacet(R"(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+\-]?[0-9]{1,3})?)");
    return !text.empty() && isDigit(text.back()) && numeral.foundIn(text);
}

std::string stepTo(const Value& parent, const Value& child)
{
    return parent.kind == Object ? '.' + child.key : '[' + std::to_string(&child - parent.children.data()) + ']';
}

Value read(const std::filesystem::path& file, const Monitor& monitor)
{
    const std::string content = readText(file, limits::jsonSize);
    return TreeBuilder(content, file == "-" ? "<stdin>" : file.string(), 1, monitor).build();
}

void readLines(const std::filesystem::path& file, const Monitor& monitor, const std::function<void(const Value&)>& take)
{
    std::atomic<double> fraction = -1;
    const Monitor watching{.onProgress = [&](Stage /*stage*/, double read) { fraction = read; }, .stop = monitor.stop};
    Conveyor<std::vector<Value>> blocks;
    const auto parseAll = [&] {
        TextStream stream(file, "UTF-8", watching);
        std::string open;
        int line = 0;
        const auto parseLine = [&] {
            ++line;
            if (!isBlank(open))
                blocks.filling().push_back(TreeBuilder(open, stream.name(), line, watching).build());
            open.clear();
        };
        for (std::string_view piece; !(piece = stream.next()).empty(); blocks.filling().clear()) {
            for (std::size_t end = 0; (end = piece.find('\n')) != std::string_view::npos;
                 piece.remove_prefix(end + 1)) {
                open += piece.substr(0, end);
                parseLine();
            }
            open += piece;
            limits::rowSize.enforce(open.size(), {stream.name(), line + 1});
            blocks.handOver();
        }
        parseLine();
    };
    blocks.run(NewThreadFor::Producer, parseAll, [&](const std::vector<Value>& values) {
        monitor.progress(Stage::Reading, fraction);
        std::ranges::for_each(values, take);
    });
}

void print(const Value& value, Layout layout, Sink& sink)
{
    SinkStream stream{sink};
    if (layout == Layout::OneLine) {
        rapidjson::Writer writer(stream);
        printWith(writer, value);
    } else {
        rapidjson::PrettyWriter writer(stream);
        writer.SetIndent(' ', 2);
        printWith(writer, value);
    }
    stream.Flush();
}

} // namespace espalier::formats::json
