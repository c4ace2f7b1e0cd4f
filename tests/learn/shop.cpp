#include "learn/shop.h"

#include <array>

namespace espalier::test::shop {

std::string schema()
{
    return "<!ELEMENT shop (customer*, order*)> <!ELEMENT customer (first, last, town)>"
           "<!ATTLIST customer id ID #REQUIRED> <!ELEMENT order (date, fee, account, note?, line+)>"
           "<!ATTLIST order no CDATA #REQUIRED by IDREF #REQUIRED state (open|paid|sent) #REQUIRED>"
           "<!ELEMENT line (article, quantity, price)>";
}

std::string document(std::mt19937& random, std::size_t orderCount)
{
    constexpr std::size_t customerCount = 4;
    const auto number = [&](unsigned least, unsigned most) {
        return std::to_string(least + random() % (most - least + 1));
    };
    const auto word = [&] {
        std::string letters(1, static_cast<char>('A' + random() % 26));
        for (std::size_t length = 4 + random() % 4; letters.size() < length;)
            letters += static_cast<char>('a' + random() % 26);
        return letters;
    };
    std::string xml = "<shop>";
    // One value to a statement, as the order in which operands are worked out is the compiler's.
    const auto add = [&](const std::string& name, const std::string& value) {
        xml += '<' + name + '>' + value + "</" + name + '>';
    };
    const std::size_t firstId = 100 + random() % 800;
    for (std::size_t customer = 0; customer < customerCount; ++customer) {
        xml += "<customer id='c" + std::to_string(firstId + customer) + "'>";
        for (const char* name : {"first", "last", "town"})
            add(name, word());
        xml += "</customer>";
    }
    for (std::size_t order = 0; order < orderCount; ++order) {
        xml += "<order no='" + number(10000, 99999);
        xml += "' by='c" + std::to_string(firstId + random() % customerCount);
        xml += std::string("' state='") + std::array{"open", "paid", "sent"}[order < 3 ? order : random() % 3] + "'>";
        std::string date = number(2001, 2030);
        date += "-0" + number(1, 9);
        add("date", date + '-' + number(10, 28));
        add("fee", number(11, 999));
        const std::string bank = number(1000, 9999);
        add("account", bank + ' ' + number(100000, 999999));
        if (random() % 2 == 0)
            add("note", word());
        for (std::size_t lines = 1 + random() % 3; lines > 0; --lines) {
            xml += "<line>";
            add("article", word());
            add("quantity", number(1, 9));
            const std::string whole = number(1, 99);
            add("price", whole + '.' + number(10, 99));
            xml += "</line>";
        }
        xml += "</order>";
    }
    return xml + "</shop>";
}

} // namespace espalier::test::shop
