#include "base/conveyor.h"

#include "support/suite.h"

#include <numeric>

using namespace espalier;

class ConveyorTest : public QObject {
    Q_OBJECT

    /// Sends the numbers from 0 to 999, and returns those that arrived, and what was thrown.
    static std::pair<std::vector<int>, std::string> carry(NewThreadFor role, int producerFailsAt, int consumerFailsAt)
    {
        Conveyor<int> conveyor;
        std::vector<int> arrived;
        const auto produce = [&] {
            for (int number = 0;; conveyor.handOver()) {
                conveyor.filling() = number;
                if (number == producerFailsAt)
                    throw std::runtime_error("producer");
                if (++number == 1000)
                    return;
            }
        };
        try {
            conveyor.run(role, produce, [&](int number) {
                if (number == consumerFailsAt)
                    throw std::runtime_error("consumer");
                arrived.push_back(number);
            });
        } catch (const std::exception& thrown) {
            return {arrived, thrown.what()};
        }
        return {arrived, ""};
    }

    static std::pair<std::vector<int>, std::string> outcome(std::size_t count, const std::string& thrown)
    {
        std::vector<int> numbers(count);
        std::iota(numbers.begin(), numbers.end(), 0);
        return {numbers, thrown};
    }

private Q_SLOTS:
    void deliversInOrderUpToTheFirstFailure()
    {
        for (const NewThreadFor role : {NewThreadFor::Producer, NewThreadFor::Consumer}) {
            QCOMPARE(carry(role, -1, -1), outcome(1000, ""));
            QCOMPARE(carry(role, 500, -1), outcome(501, "producer"));
            QCOMPARE(carry(role, -1, 20), outcome(20, "consumer"));
            QCOMPARE(carry(role, 21, 20), outcome(20, "consumer"));
        }
    }
};

ESPALIER_SUITE(ConveyorTest);
#include "conveyor_test.moc"
