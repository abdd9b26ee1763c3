// Any table that is accepted as an old plan or as actuals must lead to a valid instance and a valid schedule.

#include "formats/schedules/actuals_table.hpp"
#include "fuzz/fuzzer.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "model/building/validation.hpp"
#include "model/replanning/comparison.hpp"
#include "model/replanning/facts.hpp"
#include "model/replanning/mend.hpp"

namespace isleplan {
namespace {

struct Replanning {
    Instance instance;
    OldPlan plan;
};

/// Now is when the last of the actuals ends, or the middle row of a plan.
Replanning replanning_of(const Instance& shop, const std::string& text, bool are_actuals) {
    const Reading reading;
    tables::Context context(reading, "input");
    const std::vector<Actual> actuals = tables::read_actuals_table(text, &shop, context);
    if (actuals.empty()) throw InputError("no rows");
    std::vector<ScheduleRow> rows;
    for (const Actual& actual : actuals) rows.push_back(actual.row);
    const OldPlan plan = match_old_plan(shop, rows);
    const Decimal wanted = end_of(are_actuals ? plan.rows.back() : plan.rows[rows.size() / 2]);
    const Decimal now = is_before(wanted, shop.in_units(shop.now)) ? shop.in_units(shop.now) : wanted;
    are_actuals ? check_actuals(shop, actuals, now, "input") : check_old_plan(shop, plan, now, "input");
    return {advanced_to(shop, now, plan, are_actuals ? std::optional(actuals) : std::nullopt, "input").instance, plan};
}

}  // namespace
}  // namespace isleplan

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace isleplan;
    static const Instance shop = read_instance(ISLEPLAN_INSTANCES "/../examples/pumps.json").instance;
    for (const bool are_actuals : {false, true}) {
        const auto later = test::try_parse(
            bytes, size, [&](const std::string& text) { return replanning_of(shop, text, are_actuals); });
        if (!later) continue;
        validate(later->instance);
        const Schedule schedule = mended_schedule(later->instance, later->plan);
        test::require(broken_rules(later->instance, schedule).empty());
        static_cast<void>(shop_differences(later->instance, later->plan));
        static_cast<void>(plan_changes(later->instance, later->plan, schedule));
    }
    return 0;
}
