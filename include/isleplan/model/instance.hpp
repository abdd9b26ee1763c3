#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "isleplan/model/calendar.hpp"
#include "isleplan/model/decimal.hpp"
#include "isleplan/model/table.hpp"

namespace isleplan {

// Places in the lists of an Instance.
using PlantId = std::int32_t;
using MachineId = std::int32_t;
using PartId = std::int32_t;
using OperationId = std::int32_t;
using FamilyId = std::int32_t;
using ChoiceId = std::int32_t;
using WorkerId = std::int32_t;

/// Stands for no operation, machine, worker or part.
inline constexpr std::int32_t none = -1;

/// Shares count in millionths.
inline constexpr std::int64_t whole_share = ticks_per_unit(most_decimals);

/// Holds the machines [first_machine, first_machine + machine_count).
struct Plant {
    std::string name;
    MachineId first_machine = 0;
    int machine_count = 0;
    Table transport;  ///< Its rows and columns are this plant's machines, counted from 0.

    bool operator==(const Plant&) const = default;
};

struct Machine {
    std::string name;
    PlantId plant = 0;
    Time available_from = 0;
    std::optional<Table> setup_times;  ///< If set, this replaces the instance's setup table.
    /// What it is set up for at first. With `none` its first operation needs no setup.
    FamilyId initial_family = none;
    std::vector<WorkerId> workers{};  ///< If there are any, it needs one of them. They are in rising order.
    bool unattended = false;          ///< Whether it needs its worker for setups only.

    bool operator==(const Machine&) const = default;
};

struct Worker {
    std::string name;

    bool operator==(const Worker&) const = default;
};

/// Holds the operations [first_operation, first_operation + operation_count), at least one.
struct Part {
    std::string name;
    std::int64_t lot = 1;
    std::int64_t unit_load = 1;  ///< Pieces per carrier; it may exceed the lot.
    Time release = 0;
    OperationId first_operation = 0;
    int operation_count = 0;
    std::optional<Time> due{};  ///< When it should be finished; it may be negative. Without one it is never late.
    std::int64_t weight = 1;    ///< What a unit of its tardiness or flow time costs.
    /// As a component it arrives once this share of its last operation's work is done.
    std::int64_t hand_over = whole_share;

    [[nodiscard]] OperationId end_operation() const { return first_operation + operation_count; }
    bool operator==(const Part&) const = default;
};

/// One way to do an operation.
struct Alternative {
    MachineId machine = 0;
    Time unit_time = 0;  ///< Where it depends on the worker, this is the least.

    bool operator==(const Alternative&) const = default;
};

/// An alternative with its worker.
struct Staffing {
    MachineId machine = 0;
    WorkerId worker = none;
    Time unit_time = 0;

    bool operator==(const Staffing&) const = default;
};

struct Operation {
    std::string name;  ///< It is unique within its part.
    PartId part = 0;
    FamilyId family = 0;
    std::vector<Alternative> alternatives;  ///< There is at least one, and they are sorted by machine.
    std::vector<OperationId> after;         ///< Its direct predecessors, each once.
    /// For each alternative its own setup, on top of the table's. It is empty if all are 0.
    std::vector<Time> setups{};
    Time wait = 0;                ///< How long each load rests after it.
    bool unbroken = false;        ///< Whether its work may not pause.
    std::vector<PartId> needs{};  ///< Its components, each once.
    /// On the machines that are named here, just these workers can do it. They are sorted by machine and worker.
    std::vector<Staffing> times_by_worker{};

    /// The alternative on `machine`, or null.
    [[nodiscard]] const Alternative* on(MachineId machine) const;
    /// `machine` must be able to do it.
    [[nodiscard]] Time own_setup(MachineId machine) const {
        return setups.empty() ? 0 : setups[on(machine) - alternatives.data()];
    }
    bool operator==(const Operation&) const = default;
};

/// Alternative ways to make a part. A solution picks one branch, and skips the operations that only the others name.
/// Two choices share no operation, or each branch of one names all operations of the other or none.
struct Choice {
    std::string name;  ///< It may be empty.
    PartId part = 0;
    std::vector<std::vector<OperationId>> branches;  ///< There is at least one. A branch may be empty.

    bool operator==(const Choice&) const = default;
};

/// A machine or a worker is open when all of its calendars are.
struct Calendar {
    std::optional<std::vector<MachineId>> machines{};  ///< By default it applies to all.
    OpeningHours hours{};
    std::vector<WorkerId> workers{};  ///< If there are any, `machines` is a list too.

    bool operator==(const Calendar&) const = default;
};

/// An operation that is always done, there and then. If it starts before the instance's `now` it is a fact.
struct Fixed {
    OperationId operation = none;
    MachineId machine = none;
    Time start = 0;
    std::optional<Time> end{};  ///< Only a fact may have one. By default it ends when its times say.
    WorkerId worker = none;

    bool operator==(const Fixed&) const = default;
};

/// An attached setup waits for the part's first load; a detached one may be done ahead.
enum class SetupMode { attached, detached };

/// A problem to solve, as docs/model.md defines it. Readers, the builder and the generator return valid ones, and
/// everything else takes validity for granted.
struct Instance {
    std::string name;
    std::string note;
    std::vector<Plant> plants;
    std::vector<Machine> machines;
    std::vector<Part> parts;
    std::vector<Operation> operations;
    Table plant_transport;
    std::vector<std::string> families;  ///< The rows and columns of the setup tables.
    Table setup_times;
    SetupMode setup_mode = SetupMode::attached;
    std::vector<Choice> choices{};  ///< Sorted by part.
    /// Every Time of this instance and of its schedules counts ticks of this many decimal places: with 2, the Time 955
    /// is 9.55. It is the least that fits, so 0 if all times are whole.
    int decimals = 0;
    std::vector<Calendar> calendars{};
    bool unbroken_setups = false;  ///< Whether a setup ends as its operation starts, and may not pause.
    std::vector<Fixed> fixed{};    ///< Sorted by operation.
    Time now = 0;                  ///< No free operation, nor its setup, begins earlier.
    std::optional<Clock> clock{};
    std::vector<Worker> workers{};

    [[nodiscard]] int worker_count() const { return static_cast<int>(workers.size()); }
    [[nodiscard]] int machine_count() const { return static_cast<int>(machines.size()); }
    [[nodiscard]] int part_count() const { return static_cast<int>(parts.size()); }
    [[nodiscard]] int operation_count() const { return static_cast<int>(operations.size()); }
    [[nodiscard]] int choice_count() const { return static_cast<int>(choices.size()); }
    [[nodiscard]] bool has_choices() const { return !choices.empty(); }
    [[nodiscard]] const Part& part_of(OperationId operation) const { return parts[operations[operation].part]; }
    [[nodiscard]] std::span<const Choice> choices_of(PartId part) const;
    /// It is null for an operation that is free.
    [[nodiscard]] const Fixed* fixed_of(OperationId operation) const;
    [[nodiscard]] bool is_fact(const Fixed& one) const { return one.start < now; }
    /// A time in the instance's own unit, to show to people.
    [[nodiscard]] Decimal in_units(Time ticks) const { return {ticks, decimals}; }

    [[nodiscard]] const Table& setup_table(MachineId machine) const {
        const std::optional<Table>& own = machines[machine].setup_times;
        return own ? *own : setup_times;
    }
    /// The setup on `machine` from `before`, which may be `none`, to `next`, with that one's own.
    [[nodiscard]] Time setup(MachineId machine, OperationId before, OperationId next) const {
        const FamilyId from = before == none ? machines[machine].initial_family : operations[before].family;
        const Time change = from == none ? 0 : setup_table(machine)(from, operations[next].family);
        return change + operations[next].own_setup(machine);
    }
    /// The time that a load travels between two machines, in one plant or two; 0 from a machine to itself.
    [[nodiscard]] Time transport(MachineId from, MachineId to) const;

    bool operator==(const Instance&) const = default;
};

}  // namespace isleplan
