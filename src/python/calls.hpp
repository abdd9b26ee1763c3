#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "isleplan/run/solve.hpp"

// The work behind `read`, `check` and `solve`, in plain values. None of it needs the GIL.
namespace isleplan::python {

using NamedValues = std::map<std::string, OptionValue>;

/// The cells of a schedule file, with the header first.
using Cells = std::vector<std::vector<std::string>>;

struct InstanceSource {
    std::string text;  ///< A path, or else an instance in JSON.
    bool is_path = false;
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

/// The rules that a schedule breaks. It is a path or cells.
[[nodiscard]] std::vector<std::string> check(const InstanceSource& source,
                                             const std::variant<std::string, Cells>& schedule,
                                             const NamedValues& options, const RunObserver& observer);

/// Collective. Every rank passes the same source, and rank 0's options count.
[[nodiscard]] Solved solve(const InstanceSource& source, const NamedValues& options, const Communicator& communicator,
                           RunObserver observer, const std::function<void()>& poll);

}  // namespace isleplan::python
