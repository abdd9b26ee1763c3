#pragma once

namespace isleplan::memetic {

/// Every value that the memetic search was tuned by. They are no public option: a change to any of them raises the
/// search version. `tuning_benchmark` sets them by name, for all islands or for each.
///
/// A share or a rate lies between 0 and 1. Steps are those of `Effort`. The size of an instance is its number of
/// operations plus `size_offset`.
struct Tuning {
    // How long an offspring is improved.
    int size_offset = 20;            ///< In operations. It gives the smallest instances enough steps.
    double first_steps = 4'000;      ///< Steps for each unit of size in the founders, so that they come quickly.
    double most_steps = 1e9;         ///< Steps for an offspring. This keeps a generation to seconds at any size.
    double tabu_steps = 250;         ///< Steps for each unit of size squared, where tabu search leads.
    double tabu_doubling = 40;       ///< The generations after which those steps have doubled.
    double annealing_divisor = 200;  ///< Where annealing leads, the steps are size^4 over this.
    double annealing_steps = 1e6;    ///< The most steps for each unit of size there.
    double annealing_doubling = 1;   ///< The generations after which those steps have doubled.
    double sum_steps = 400;          ///< Steps for each unit of size squared, where a sum is minimised.
    double sum_doubling = 30;        ///< The generations after which those steps have doubled.

    // Founders. Each weight of a dispatch rule is drawn between 0 and its limit here.
    int large_operations = 3'000;     ///< A shop with more operations than this is large.
    int large_founder_draws = 3;      ///< A large shop's founder is the best of this many rules.
    double most_duration_weight = 8;  ///< The limit for an operation's own duration.
    double most_backlog_weight = 6;   ///< The limit for the backlog at its next machine.
    double most_setup_weight = 60;    ///< The limit for its setup.
    double sum_setup_weight = 0.3;    ///< The same limit where a sum is minimised.
    double founder_noise = 1;         ///< The noise in a part's priority in a small shop, as a share of its work.
    double plan_noise = 0.1;          ///< The noise in an operation's work when plans are picked, as a share.

    // How the steps are split between annealing and tabu search.
    double many_modes = 5.5;             ///< Annealing leads if a mean operation has more machines than this.
    double speed_spread = 1.1;           ///< Machines differ in speed if a random one takes this many times as long.
    double speed_annealing_rate = 0.3;   ///< The rate of offspring that anneal for that reason alone.
    double speed_annealing_share = 0.8;  ///< The share of their steps that they anneal for.
    double annealing_share = 0.95;       ///< The usual share of annealing, where it leads.
    double mixed_annealing_share = 0.5;  ///< The share of annealing in a mixed offspring.
    double mixed_rate_per_idle = 3;      ///< The rate of mixed offspring, for each unit of the machines' idle share.
    double least_mixed_rate = 0.1;       ///< The lower limit of that rate.
    double most_mixed_rate = 0.75;       ///< The upper limit of that rate.

    // Breeding and survival.
    double mending_steps = 2e5;   ///< The steps that a child needs for each operation that it takes from its father.
    double fathers_share = 0.15;  ///< The share of the parts that a child takes from its father.
    double sum_fathers_share = 0.07;   ///< The same share where a sum is minimised.
    double migrant_father_rate = 0.6;  ///< The rate of fathers that are migrants, on an island that has some.
    double widest_spacing = 0.3;       ///< The distance between survivors as an era begins, as a share of operations.
    double narrowest_spacing = 0.02;   ///< The same distance as an era ends.
    int first_era = 20;                ///< In generations. Each era is twice as long as the one before.

    // Annealing. Temperatures are in mean durations, divided by the root of the number of operations.
    double least_heat = 0.8;            ///< The lowest temperature at which a cooling starts.
    double most_heat = 4;               ///< The highest temperature at which a cooling starts.
    double last_temperature = 0.6;      ///< The temperature at which a cooling ends.
    double lone_machine_heat = 2.5;     ///< The factor on all temperatures if there is only one machine.
    double crowded_heat = 1.5;          ///< The same factor in a crowded shop.
    double choice_heat = 2.2;           ///< The same factor if there are choices.
    double rigid_choice_heat = 15;      ///< The same factor if, besides, every operation has only one machine.
    double large_heat = 0.5;            ///< The same factor in a large shop, which has no time to recover from heat.
    double settling_share = 0.05;       ///< The share of the steps that is spent cold, after the cooling.
    double settling_heat = 0.25;        ///< The factor on the last temperature for those steps.
    double first_makespan_weight = 2;   ///< The makespan's weight as a cooling starts, for each root of the machines.
    double crowded_first_weight = 0.3;  ///< The same weight in a crowded shop.
    double large_first_weight = 6;      ///< The same weight in a large shop, whose founders' loads are already level.
    double repair_leeway = 3;           ///< How far an unfinished repair may pass its limit, in temperatures.
    double trade_leeway = 1;            ///< How far a trade's estimate may pass its limit, in temperatures.
    double setup_limit_share = 0.5;     ///< The share of a turn's worsening that a string may add in setups.
    double room_weight = 0.7;           ///< An insertion's cost for each unit of time on the longest path through it.
    double blink_rate = 0.02;           ///< The rate at which a repair overlooks a better insertion, for variety.

    // The annealer's moves. Each kind is drawn in proportion to its weight.
    int cluster_weight = 7;               ///< The weight of clusters.
    int trade_weight = 5;                 ///< The weight of trades, where operations have several machines.
    int string_weight = 1;                ///< The weight of strings, where there are setups.
    int lone_machine_string_weight = 30;  ///< The weight of strings if there is only one machine.
    int branch_weight = 8;                ///< The weight of changes of branch, where there are choices.
    int branch_neighbours = 1;            ///< The most operations that are taken out to make room for a branch.
    int cluster_neighbours = 4;           ///< The most operations in a cluster, beside its centre.
    double critical_centre_rate = 0.3;    ///< The rate of clusters whose centre lies on a critical path.
    int machine_draws = 8;                ///< The draws that may go into finding an operation on a given machine.
    int trade_tries = 6;                  ///< The chains that a trade may begin.
    int trade_first_draws = 4;            ///< The draws that may go into the first link of a chain.
    int longest_trade = 4;                ///< The most operations in a chain.
    int trade_neighbours = 1;             ///< The most operations that are taken out beside a chain.
    int string_reach = 60;                ///< The operations on each side of a string's first cut that are looked at.
    int string_tries = 3;                 ///< The first joins that a string may try.

    // Annealing a sum. Temperatures are in mean durations times the mean weight, and other weights in mean weights.
    double sum_least_heat = 0.35;        ///< The lowest temperature at which a cooling starts.
    double sum_most_heat = 1.5;          ///< The highest temperature at which a cooling starts.
    double sum_last_temperature = 0.11;  ///< The temperature at which a cooling ends.
    double sum_least_scale = 0.15;  ///< Temperatures grow with the root of a part's mean cost, taken as at least this.
    double sum_most_scale = 2.5;    ///< The upper limit of that root.
    double sum_lone_machine_heat = 0.2;  ///< The factor on all temperatures if there is only one machine.
    double sum_work_weight = 0.6;        ///< The cost of each unit of work.
    double sum_makespan_weight = 0.02;   ///< The cost of each unit of makespan.
    double at_bound_scale = 0.02;  ///< The factor on temperatures and those two costs once the sum is at its bound.
    double at_bound_makespan_weight = 3;  ///< The cost of each unit of makespan then, before that factor.
    double insertion_noise = 0.3;         ///< The mean noise in an insertion's cost, in temperatures.
    double pending_work_factor = 1.2;     ///< A part is taken to finish later by this multiple of its unplaced work.
    double sum_setup_limit = 0.1;         ///< The mean of the setups that a string may add, in mean durations.
    double slack_margin = 0.8;            ///< How far beyond a ruin the slack is recomputed, in mean durations.
    double slack_lead = 0.3;              ///< How far ahead of a part's previous operation it is recomputed.
    double setup_allowance = 0.2;         ///< How much a later gap may gain by shorter setups, in units of temperature.
    int slack_lanes = 128;                ///< The most parts whose slack is kept apart.
    int sum_cluster_weight = 15;          ///< The weight of clusters.
    int sum_cluster_neighbours = 3;       ///< The most operations in a cluster, beside its centre.
    int sum_parts_weight = 3;             ///< The weight of whole parts.
    int sum_lone_string_weight = 5;       ///< The weight of strings if there is only one machine.
    double further_part_rate = 0.4;       ///< The rate at which one more part is taken out.
    int further_parts = 4;                ///< The most parts that are taken out with the first.
    int most_part_operations = 40;        ///< The most operations that whole parts may take out.

    // Annealing a sum on one machine, where each part has one operation.
    int sequence_string = 10;               ///< The most operations in the shorter of two strings that change places.
    double sequence_setup_limit = 0.2;      ///< The mean of the setups that a move may add, in mean durations.
    double sequence_makespan_weight = 0.1;  ///< The cost of each unit of makespan, in mean weights.

    // Tabu search. A tenure is the number of turns for which a move may not be undone.
    int least_order_tenure = 4;          ///< The shortest tenure of a change of order.
    int order_tenure_spread = 10;        ///< A random number of turns below this is added to it.
    int least_machine_tenure = 4;        ///< The shortest tenure of a change of machine.
    int machine_tenure_spread = 10;      ///< A random number of turns below this is added to it.
    double long_tenure_rate = 0.01;      ///< The rate of long tenures, which break the cycles that short ones allow.
    int long_tenure_spread = 100;        ///< The spread of a long tenure, in turns.
    int work_weight_levels = 3;          ///< The weight of added work is drawn from this many powers of two.
    double least_idle_share = 1.0 / 64;  ///< That weight falls with the machines' idle share, taken as at least this.
    double least_annealed_idle_share = 1.0 / 6;  ///< The same limit where annealing has already lowered the work.

    // Classic job shops, where an offspring is the best of a line of children.
    double job_steps = 40;      ///< Steps for an offspring, for each unit of size squared.
    double job_doubling = 200;  ///< The generations after which the steps and the patience have doubled.
    double job_patience = 4.5;  ///< The turns without a new best that end a tabu search, for each unit of size.
    double job_impatience = 2;  ///< How fast the patience falls, for each mean duration that a child trails its mother.
    double job_temperature = 0.2;  ///< How much worse a child may be and still carry on the line, in mean durations.
    double job_last_child_share = 0.95;   ///< No child is begun once this share of the steps is spent.
    double job_fathers_share = 0.3;       ///< The share of the parts that a child takes from its father.
    double job_exchange_rate = 0.5;       ///< The rate of mutations that exchange two parts, instead of moving one.
    double job_widest_spacing = 0.17;     ///< As `widest_spacing`, in places, as a share of those on a machine.
    double job_narrowest_spacing = 0.01;  ///< The same distance as an era ends.
    int job_first_era = 50;               ///< In generations.
    int job_least_tenure = 6;             ///< The shortest tenure, in turns.
    int job_tenure_spread = 8;            ///< A random number of turns below this is added to it.
    int job_sorting_interval = 64;        ///< The turns between two sortings of the topological order.

    // Large job shops, which are searched in windows. A window's depth is its operations for each machine.
    double least_window_depth = 10;     ///< The least depth.
    double window_depth_spread = 4;     ///< Up to this multiple of it is added at random.
    int least_window_operations = 300;  ///< No window is smaller, unless it is the first or the last.
    int most_windows = 16;             ///< The most windows that a generation searches. They follow each other in time.
    double window_steps = 10;          ///< Steps for a window, for each of its operations squared.
    double most_window_steps = 1.5e8;  ///< The upper limit of those steps.
    double window_patience = 4;        ///< The turns without a new best that end its search, for each operation.
    double window_doubling = 20;       ///< The generations after which the steps and the patience have doubled.
    int splice_cuts = 7;               ///< The moments at which a migrant and a resident are tried end to end.

    // Re-timing the graph. These change only the count of steps, never a time.
    double widest_ripple = 0.25;    ///< The share of operations beyond which a sweep is cheaper than a ripple.
    int vacancy_operations = 500;   ///< With more operations than this, the topological order has vacant places.
    int vacancy_interval = 16;      ///< The operations between two of those.
    int longest_ripple_pause = 63;  ///< The most re-timings that skip the ripple after it has failed.
};

}  // namespace isleplan::memetic
