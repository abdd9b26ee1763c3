#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "formats/routing/repeated.hpp"
#include "isleplan/model/builder.hpp"

namespace isleplan::tables {

/// The machines and workers that a file names, in the order in which it first does.
class Resources {
public:
    /// Also takes the row's plant, if it has one.
    void add_machine(const std::string& name, const Sheet& sheet, const Row& row);
    /// Returns the worker of that name.
    WorkerSpec& add_worker(const std::string& name);

    [[nodiscard]] const std::vector<std::string>& machines() const { return machines_; }
    [[nodiscard]] const std::vector<WorkerSpec>& workers() const { return workers_; }
    [[nodiscard]] std::vector<std::string> worker_names() const;
    /// If one machine has a plant, all need one.
    [[nodiscard]] std::vector<PlantSpec> plants(Faults& faults) const;

private:
    std::vector<std::string> machines_;
    std::unordered_map<std::string, Repeated<std::string>> plant_of_;
    std::vector<WorkerSpec> workers_;
    std::unordered_map<std::string, std::size_t> place_of_worker_;
};

}  // namespace isleplan::tables
