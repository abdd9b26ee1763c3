#include "model/timing.hpp"

#include <gtest/gtest.h>

#include "support/random_instance.hpp"

namespace isleplan {
namespace {

Lags lags_load_by_load(const Instance& instance, const Part& part, Alternative from, Alternative to) {
    const bool same_plant = instance.machines[from.machine].plant == instance.machines[to.machine].plant;
    const std::int64_t load = same_plant && from.machine != to.machine ? part.unit_load : part.lot;
    Lags found;
    for (std::int64_t ahead = 0; ahead < part.lot; ahead += load) {
        const Time arrival =
            std::min(ahead + load, part.lot) * from.unit_time + instance.transport(from.machine, to.machine);
        if (ahead == 0) found.first_load = arrival;
        found.never_dry = std::max(found.never_dry, arrival - ahead * to.unit_time);
    }
    return found;
}

TEST(Lags, EqualTheRuleAppliedToEveryLoad) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const Instance instance = test::random_instance(seed);
        for (const Part& part : instance.parts) {
            for (const Alternative from : instance.operations[part.first_operation].alternatives) {
                for (const Alternative to : instance.operations[part.end_operation() - 1].alternatives) {
                    ASSERT_EQ(lags(instance, part, from, to), lags_load_by_load(instance, part, from, to)) << seed;
                }
            }
        }
    }
}

TEST(Horizon, SaturatesInsteadOfWrapping) {
    Instance instance = test::random_instance(1);
    instance.parts[0].lot = Time{1} << 53;
    instance.operations[0].alternatives[0].unit_time = Time{1} << 53;
    EXPECT_EQ(horizon(instance), Time{1} << 62);
}

}  // namespace
}  // namespace isleplan
