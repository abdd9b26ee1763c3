#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "isleplan/model/errors.hpp"
#include "isleplan/model/instance.hpp"

/// An instance by names. The members mirror the keys of the JSON file, defaults included;
/// docs/library.md has an example.
namespace isleplan {

template <typename Value>
using ByMachine = std::vector<std::pair<std::string, Value>>;
template <typename Value>
using ByWorker = ByMachine<Value>;

/// One number for every pair, or the rows of a matrix [from][to].
struct TableSpec {
    TableSpec() = default;
    TableSpec(Time time) : every_pair(time) {}
    TableSpec(std::initializer_list<std::vector<Time>> matrix) : rows(matrix) {}
    TableSpec(std::vector<std::vector<Time>> matrix) : rows(std::move(matrix)) {}

    Time every_pair = 0;
    std::optional<std::vector<std::vector<Time>>> rows;
};

struct PlantSpec {
    std::string name{};
    std::vector<std::string> machines{};
    TableSpec transport{};
};

struct WorkerSpec {
    std::string name{};
    std::vector<std::string> machines{};
};

struct FixedSpec {
    std::string machine{};
    Time start = 0;
    std::optional<Time> end{};
    std::string worker{};  ///< It is empty for nobody.
};

struct OperationSpec {
    std::string name{};
    ByMachine<Time> times{};
    std::vector<std::string> after{};
    std::optional<std::string> family{};  ///< By default this is the operation's own name.
    Time setup = 0;                       ///< Its own setup, on each machine that `setup_by_machine` does not name.
    ByMachine<Time> setup_by_machine{};
    Time wait = 0;
    bool unbroken = false;
    std::optional<FixedSpec> fixed{};
    std::vector<std::string> needs{};             ///< The parts that are its components.
    ByMachine<ByWorker<Time>> times_by_worker{};  ///< These are further machines, beside those of `times`.
};

struct ChoiceSpec {
    std::string name{};
    std::vector<std::vector<std::string>> branches{};  ///< Each lists operations of the part.
};

struct PartSpec {
    std::string name{};
    std::int64_t lot = 1;
    std::optional<std::int64_t> unit_load{};  ///< By default this is the instance's unit load.
    Time release = 0;
    std::vector<OperationSpec> operations{};
    std::optional<Time> due{};  ///< By default it is never late.
    std::int64_t weight = 1;
    std::vector<ChoiceSpec> choices{};
    bool in_order = false;  ///< Each operation comes after the one listed before it, on top of any `after`.
    Decimal hand_over{1, 0};
};

struct SetupSpec {
    SetupMode mode = SetupMode::attached;
    std::optional<std::vector<std::string>> families{};  ///< By default every operation, in order.
    TableSpec times{};
    ByMachine<TableSpec> by_machine{};
    ByMachine<std::string> initial{};  ///< The family that a machine is set up for at first.
    bool unbroken = false;
};

struct CalendarSpec {
    std::optional<std::vector<std::string>> machines{};  ///< With neither this nor `workers`, it applies to all.
    OpeningHours hours{};
    std::optional<std::vector<std::string>> workers{};
};

struct InstanceSpec {
    std::string name{};
    std::string note{};
    std::optional<std::int64_t> unit_load{};  ///< By default the whole lot.
    std::vector<PlantSpec> plants{};
    TableSpec plant_transport{};
    ByMachine<Time> available_from{};
    std::vector<PartSpec> parts{};
    SetupSpec setup{};
    int decimals = 0;  ///< The decimal places of all times: with 2, write 250 for 2.5.
    std::vector<CalendarSpec> calendars{};
    Time now = 0;
    std::optional<Clock> clock{};
    std::vector<WorkerSpec> workers{};
    std::vector<std::string> unattended{};  ///< The machines that need their worker for setups only.
};

/// A valid instance, or an InputError with the faults of `spec`, each under the name `source` if that is given.
[[nodiscard]] Instance build_instance(InstanceSpec spec, const std::string& source = {});

/// The same. `notes` is told of the alternatives that are left out because they fit no shift.
[[nodiscard]] Instance build_instance(InstanceSpec spec, const std::string& source, std::vector<std::string>& notes);

}  // namespace isleplan
