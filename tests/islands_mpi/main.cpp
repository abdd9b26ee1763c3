#include <gtest/gtest.h>

#include <iostream>

#include "isleplan/islands/communicator.hpp"

namespace {

/// Stands in for the usual printer on all ranks but the first.
class FailurePrinter : public testing::EmptyTestEventListener {
    void OnTestPartResult(const testing::TestPartResult& result) override {
        if (result.failed()) std::cerr << "rank " << isleplan::Communicator::world().rank() << ": " << result << '\n';
    }
};

}  // namespace

// Every rank runs every test, so a test must not ASSERT its way out ahead of a collective call.
int main(int argc, char** argv) {
    const isleplan::MpiSession session;
    testing::InitGoogleTest(&argc, argv);
    const auto world = isleplan::Communicator::world();
    if (world.size() != 4) {
        std::cerr << "these tests need 4 ranks\n";
        return 2;
    }
    if (world.rank() != 0) {
        testing::TestEventListeners& listeners = testing::UnitTest::GetInstance()->listeners();
        delete listeners.Release(listeners.default_result_printer());
        listeners.Append(new FailurePrinter);
    }
    return RUN_ALL_TESTS();
}
