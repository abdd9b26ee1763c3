#include "run/options/option_specs.hpp"

#include <algorithm>
#include <limits>

#include "islands/topology.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/objective.hpp"
#include "model/limits.hpp"
#include "run/options/per_island.hpp"
#include "run/options/reading_options.hpp"

namespace isleplan {
namespace {

constexpr std::int64_t unbounded = std::numeric_limits<std::int64_t>::max();
constexpr std::int64_t most_individuals = 1'000'000'000;
constexpr std::int64_t most_generations = 1'000'000'000'000'000;
constexpr std::int64_t most_seconds = 1'000'000'000;
constexpr std::int64_t most_threads = 4096;

std::vector<std::string> topologies() {
    const std::vector<std::string_view> built_in = topology_names();
    std::vector<std::string> names(built_in.begin(), built_in.end());
    names.emplace_back("file:EDGES");
    return names;
}

std::vector<OptionSpec> declare_options() {
    using enum OptionKind;
    using enum OptionType;
    // clang-format off
    return {
        {"algorithm", search, keyword, "NAME", "the search; ga is the paper's method", 0, 0, {"memetic", "ga"}, "memetic"},
        {"objective", search, keyword, "NAME", "what to minimise; by default tardiness if a part is due, else makespan", 0, 0, objective_names()},
        {"decoder", search, keyword, "NAME", "the order of dispatch in ga", 0, 0, {"rounds", "path"}, "rounds"},
        {"seed", search, integer, "N", "the random seed", 0, unbounded, {}, "1"},
        {"islands", search, integer, "N", "by default as many as ranks; 1 in a study", 1, limits::islands},
        {"population", search, integer, "N", "on each island; by default 100 in ga, else 2 to 8 by the instance", 1, most_individuals},
        {"crossover-rate", search, real, "RATE", "the chance that a child has two parents; by default 0.8, or 1 for memetic in a job shop", 0, 1},
        {"mutation-rate", search, real, "RATE", "the chance that a child is mutated; by default 0.2 in ga, else 0.1 to 0.6 by the instance", 0, 1},
        {"elite", search, integer, "N", "how many of an island's best are sure to survive; 1 by default", 0, most_individuals},
        {"topology", search, topology, "NAME", "who sends migrants to whom", 0, 0, topologies(), "ring"},
        {"migration-interval", search, integer, "G", "generations between migrations; by default 10 in ga, else 1", 1, 1'000'000'000},
        {"migrants", search, integer, "K", "individuals sent along each edge; by default 2 in ga, else 1", 0, most_individuals},
        {"emigrants", search, keyword, "WHO", "who leaves", 0, 0, {"best", "random"}, "best"},
        {"replace", search, keyword, "WHO", "whom migrants replace", 0, 0, {"worst", "random"}, "worst"},
        {"per-island", search, text, "SETTINGS", "values that differ by island, as 'mutation-rate=0.05..0.5 emigrants=best,random'", 0, 0, {}, "", "", canonical_per_island},
        {"start-from", search, path, "FILE", "the old plan to improve on, as a table or a run file; the shop may have changed since"},
        {"now", search, text, "TIME|DATE", "plan again from this moment; what the old plan starts before it has happened"},
        {"actuals", search, path, "FILE", "a table of what really happened before now; an empty end means under way"},
        {"change-cost", search, real, "C", "what it adds to the objective if an operation moves or overtakes; 0 by default", 0, limits::objective_value},

        {"generations", budget, integer, "N", "stop after N generations; with no budget, ga does 200", 0, most_generations},
        {"evaluations", budget, integer, "N", "stop after about N evaluations, over all islands", 1, unbounded},
        {"stall", budget, integer, "G", "stop after G generations without a new best; with no budget, memetic takes 3 to 400", 1, most_generations},
        {"time-limit", budget, duration, "TIME", "stop after this much wall time: seconds, 10m, 2h or 1:30:00", 0, most_seconds},
        {"target", budget, amount, "VALUE", "also stop on reaching this value of the objective", 0, limits::objective_value},

        {"threads", execution, integer, "N", "for each rank; by default as its cores allow", 1, most_threads},
        {"out", execution, path, "RUN.h5", "the run file; by default INSTANCE-DATE-TIME-PID.h5"},
        {"schedule", execution, path, "FILE.csv", "also write the best schedule as a table; - for stdout; FILE.xlsx adds lists to print"},
        {"resume", execution, flag, "", "continue --out if it exists, else start"},
        {"force", execution, flag, "", "replace output files that exist"},
        {"checkpoint-every", execution, duration, "TIME", "save the run this often", 0, most_seconds, {}, "300"},
        {"rank-timeout", execution, duration, "TIME", "end the job if a rank is silent this long; 0 waits for ever", 0, most_seconds, {}, "90"},
        {"format", execution, keyword, "NAME", "the instance's format; recognised by default", 0, 0, format_names()},
        {"instance", execution, text, "NAME|N", "one instance of a file of many, by name or by number from 1"},
        {"encoding", execution, text, "NAME", "the code page of files that are not Unicode, such as cp949 or latin-1"},
        {"column", execution, text, "NAME=HEADING", "what a table's column is, as part=WO or ignore=Start; may be repeated", 0, 0, {}, "", "", canonical_columns, true},
        {"time-unit", execution, text, "UNIT", "of bare numbers: seconds, minutes, hours or days", 0, 0, {}, "", "", canonical_time_unit},
        {"start", execution, text, "DATE", "when the plan begins, such as 2027-01-04; dates and shifts need it"},
        {"shifts", execution, text, "HOURS", "when the machines work, as 'Mon-Fri 06:00-22:00'; may be repeated", 0, 0, {}, "", "", canonical_shifts, true},
        {"date-order", execution, keyword, "ORDER", "of day, month and year, where a table's dates do not show it", 0, 0, {date_order_names.begin(), date_order_names.end()}},
        {"literal", execution, flag, "", "read tables as release 1.1 did: its headings only, and no units, dates or lists"},
        {"config", execution, path, "FILE.toml", "more options, as name = value; the command line wins"},
        {"quiet", execution, flag, "", "print no progress and no notes, only warnings and the result"},
        {"json", execution, flag, "", "print the result as one JSON object"},
    };
    // clang-format on
}

}  // namespace

std::span<const OptionSpec> option_specs() {
    static const std::vector<OptionSpec> specs = declare_options();
    return specs;
}

Options fixed_defaults(OptionKind kind) {
    Options defaults;
    for (const OptionSpec& spec : option_specs()) {
        if (spec.kind == kind && !spec.default_text.empty()) defaults.set(spec.name, std::string(spec.default_text));
    }
    return defaults;
}

const OptionSpec* find_option(std::string_view name) {
    const auto specs = option_specs();
    const auto found = std::ranges::find(specs, name, &OptionSpec::name);
    return found == specs.end() ? nullptr : &*found;
}

}  // namespace isleplan
