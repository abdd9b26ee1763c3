#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "isleplan/run/solve.hpp"

// The work behind the package's calls, in plain values. None of it needs the GIL.
namespace isleplan::python {

/// The cells of a schedule file, with the header first.
using Cells = std::vector<std::vector<std::string>>;

/// The cells stand for the file that the option would name.
using NamedValues = std::map<std::string, std::variant<bool, std::int64_t, double, std::string, Cells>>;

/// A sheet's name, and its rows with the header first. A cell is a text, and whether that is a number.
using NamedSheet = std::pair<std::string, std::vector<std::vector<std::pair<std::string, bool>>>>;

struct InstanceSource {
    std::string text;  ///< A path, or else an instance in JSON.
    bool is_path = false;
    std::vector<NamedSheet> sheets;  ///< If there are any, they are the instance.
};

/// What a solve tells and asks while it goes on.
struct Following {
    RunObserver observer;
    std::function<void()> poll;
    std::function<void(const RunBest&, const Cells&)> new_best;  ///< It may be empty.
};

/// What a run leaves. Every rank gets the same.
struct Solved {
    std::string json;
    std::string summary;
    Cells schedule;
    std::string record;      ///< See RunContext::record.
    std::string save_error;  ///< The message of a SaveError, or empty.
};

/// The instance in its JSON form.
[[nodiscard]] std::string read(const InstanceSource& source, const NamedValues& options, const RunObserver& observer);

/// Throws an InputError unless `json` is a valid instance.
void validate_json(const std::string& json);

/// Writes the instance as `convert` does: as a workbook if the path names one, and else as JSON.
void write(const std::string& json, const std::string& path, bool with_dates);

/// The rules that a schedule breaks. It is a path or cells.
[[nodiscard]] std::vector<std::string> check(const InstanceSource& source,
                                             const std::variant<std::string, Cells>& schedule,
                                             const NamedValues& options, const RunObserver& observer);

/// The same as `check --json` prints it.
[[nodiscard]] std::string judge(const InstanceSource& source, const std::variant<std::string, Cells>& schedule,
                                const NamedValues& options, const RunObserver& observer);

/// Collective. Every rank passes the same source, and rank 0's options count.
[[nodiscard]] Solved solve(const InstanceSource& source, const NamedValues& options, const Communicator& communicator,
                           Following following, bool keeps_team);

}  // namespace isleplan::python
