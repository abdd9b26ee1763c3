#include "formats/routing/resources.hpp"

#include <algorithm>

#include "model/limits.hpp"

namespace isleplan::tables {

void Resources::add_machine(const std::string& name, const Sheet& sheet, const Row& row) {
    const auto [plant, is_new] = plant_of_.try_emplace(name);
    if (is_new) machines_.push_back(name);
    sheet.context().faults.require_at_most("", std::ssize(machines_), limits::machines, "machines or more");
    plant->second.take(sheet, row, Field::plant, name, [&](Field field) { return sheet.name(row, field); });
}

WorkerSpec& Resources::add_worker(const std::string& name) {
    const auto [known, is_new] = place_of_worker_.try_emplace(name, workers_.size());
    if (is_new) workers_.push_back({name});
    return workers_[known->second];
}

std::vector<std::string> Resources::worker_names() const {
    std::vector<std::string> names;
    for (const WorkerSpec& worker : workers_) names.push_back(worker.name);
    return names;
}

std::vector<PlantSpec> Resources::plants(Faults& faults) const {
    const bool any_named =
        std::ranges::any_of(plant_of_, [](const auto& entry) { return entry.second.value().has_value(); });
    std::vector<PlantSpec> plants;
    std::unordered_map<std::string, std::size_t> place_of;
    for (const std::string& machine : machines_) {
        const std::optional<std::string>& given = plant_of_.at(machine).value();
        if (any_named && !given)
            faults.add("column plant", "found none for " + in_quotes(machine) + ", expected one for each machine");
        const auto [known, is_new] = place_of.try_emplace(given.value_or("shop"), plants.size());
        if (is_new) plants.push_back({known->first});
        plants[known->second].machines.push_back(machine);
    }
    return plants;
}

}  // namespace isleplan::tables
