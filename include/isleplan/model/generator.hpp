#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "isleplan/model/errors.hpp"
#include "isleplan/model/instance.hpp"

namespace isleplan {

struct GeneratorSettings {
    std::int64_t parts = 5;
    std::optional<std::int64_t> operations{};  ///< Over all parts; by default 4.3 a part.
    std::optional<std::int64_t> plants{};      ///< By default about 0.7 times the root of the parts.
    std::int64_t machines_per_plant = 3;
    std::optional<std::int64_t> families{};  ///< By default one for each operation up to 250 operations, else 60.
    std::uint64_t seed = 1;
    /// If set, parts get weights and due dates. The latest possible date is this multiple of the mean machine's load.
    std::optional<double> due_factor{};
    double choices = 0;  ///< The share of the operations that get a second way, in operations of their own.
    /// One of `shape_names`. A shape has its own plants and families by default, and sets the operations, the machines
    /// and the choices itself.
    std::optional<std::string> shape{};
    /// Whether times are minutes, with shifts, a holiday, maintenance, and some operations that are unbroken or wait.
    bool calendars = false;
    bool workers = false;     ///< Whether machines need workers, of whom there are two to every three machines.
    bool assemblies = false;  ///< Whether parts form orders of up to six, in which one is a component of another.
};

/// The values of `--shape`.
[[nodiscard]] std::vector<std::string> shape_names();

/// An instance like the paper's example or of a shape, decided by `settings` alone. Throws an InputError if they are
/// out of range.
[[nodiscard]] Instance generate_instance(const GeneratorSettings& settings);

}  // namespace isleplan
