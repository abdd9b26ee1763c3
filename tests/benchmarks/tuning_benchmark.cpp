// Runs the memetic search on one thread with other tuning values.
//
//     tuning_benchmark INSTANCE SECONDS [NAME=VALUE...]
//
// SECONDS is the CPU time for each island. A name is a search option or a member of memetic::Tuning. The islands take
// the values of a list in turn, as in `blink_rate=0.01,0.04`. It prints the best value after an eighth, a quarter, half
// and all of the time, and then the number of generations.
#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <exception>
#include <map>
#include <sstream>
#include <variant>

#include "islands/evolve.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "model/bounds/lower_bound.hpp"
#include "run/setup/settings.hpp"
#include "search/memetic/memetic.hpp"

namespace isleplan {
namespace {

using memetic::Tuning;

const std::map<std::string, std::variant<int Tuning::*, double Tuning::*>> tuning_members{
#include "tuning_members.inc"
};

std::vector<double> numbers_in(const std::string& list) {
    std::vector<double> numbers;
    std::istringstream stream(list);
    for (std::string number; std::getline(stream, number, ',');) numbers.push_back(std::stod(number));
    if (numbers.empty()) throw InputError("a tuning value is missing");
    return numbers;
}

std::vector<Tuning> tunings_of(const std::map<std::string, std::string>& lists, int islands) {
    std::vector<Tuning> tunings(islands);
    for (const auto& [name, list] : lists) {
        const std::vector<double> values = numbers_in(list);
        for (int island = 0; island < islands; ++island) {
            const double value = values[island % values.size()];
            std::visit(
                [&]<typename Value>(Value Tuning::*member) { tunings[island].*member = static_cast<Value>(value); },
                tuning_members.at(name));
        }
    }
    return tunings;
}

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Prints the best value of the whole generations within each share of the time, and halts once it is up.
class TimedSearch final : public Search {
public:
    TimedSearch(Search& search, double seconds) : search_(search), seconds_(seconds) {}

    Advance advance(std::span<Island* const> islands, const Halt& halt) override {
        Advance outcome = search_.advance(islands, [&] {
            if (cpu_seconds() - start_ >= seconds_) time_is_up = true;
            return halt();
        });
        print_through((cpu_seconds() - start_) / seconds_);
        for (const Island* island : islands) {
            if (island->generation >= 0 && !outcome.halted) best_ = std::min(best_, island->best.score);
        }
        return outcome;
    }
    [[nodiscard]] Schedule schedule(const Individual& one) const override { return search_.schedule(one); }
    [[nodiscard]] double diversity(const Island& island) const override { return search_.diversity(island); }
    [[nodiscard]] int tasks_per_island() const override { return search_.tasks_per_island(); }

    void print_through(double share) {
        for (; next_share_ <= std::min(share, 1.0); next_share_ *= 2) fmt::print("{} ", best_.value);
    }

    std::atomic<bool> time_is_up = false;

private:
    Search& search_;
    double seconds_;
    double start_ = cpu_seconds();
    double next_share_ = 1.0 / 8;
    Score best_ = worst_score;
};

void run(const std::vector<std::string>& arguments) {
    if (arguments.size() < 2) throw InputError("usage: tuning_benchmark INSTANCE SECONDS [NAME=VALUE...]");
    const Instance instance = read_instance(arguments[0]).instance;
    Options options;
    std::map<std::string, std::string> lists;
    for (const std::string& argument : std::span(arguments).subspan(2)) {
        const std::string name = argument.substr(0, argument.find('='));
        const std::string value = argument.substr(std::min(name.size() + 1, argument.size()));
        if (tuning_members.contains(name)) {
            lists[name] = value;
        } else {
            options.set(name, value);
        }
    }
    const ResolvedOptions resolved = resolve_options(instance, options);
    EvolutionSettings settings = evolution_settings(instance, resolved);
    settings.lower_bound = score_lower_bound(instance, objective_of(resolved.options));
    settings.budget = {};
    settings.budget.generations = options.integer("generations");
    const auto search = make_memetic(instance, search_settings(instance, resolved), settings.lower_bound, 1,
                                     tunings_of(lists, settings.islands));
    TimedSearch timed(*search, std::stod(arguments[1]) * settings.islands);
    Observer observer;
    observer.interrupt = &timed.time_is_up;
    const RunState state = evolve(Ranks::duplicate(Communicator::self()), timed, settings, observer);
    timed.print_through(1);
    fmt::print("{}\n", state.generations);
}

}  // namespace
}  // namespace isleplan

int main(int count, char** arguments) try {
    const isleplan::MpiSession session;
    isleplan::run({arguments + 1, arguments + count});
    return 0;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
