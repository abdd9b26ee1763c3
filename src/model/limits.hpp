#pragma once

#include <cstdint>

/// The largest inputs that are taken. Anything larger is refused before memory is set aside for it.
namespace isleplan::limits {

inline constexpr std::int64_t operations = 1'000'000;
inline constexpr std::int64_t operations_per_part = 10'000;
inline constexpr std::int64_t machines = 10'000;
inline constexpr std::int64_t workers = 10'000;
inline constexpr std::int64_t alternatives = 20'000'000;        ///< Over all operations.
inline constexpr std::int64_t table_entries = 100'000'000;      ///< Over all setup and transport matrices.
inline constexpr std::int64_t horizon = std::int64_t{1} << 53;  ///< It also bounds each time, lot and unit load.

inline constexpr std::int64_t objective_value = std::int64_t{1} << 62;  ///< It bounds every weighted sum.
inline constexpr std::int64_t change_costs = std::int64_t{1} << 60;     ///< What all changes to an old plan add to one.

inline constexpr std::int64_t branches = 1'000'000;  ///< Over all choices.
inline constexpr int choice_nesting = 64;

inline constexpr std::int64_t calendars = 100'000;
inline constexpr std::int64_t calendar_spans = 10'000'000;  ///< Over all machines whose calendars differ.
inline constexpr std::int64_t loads_across_pauses = 1'000'000;

inline constexpr std::int64_t islands = 65'536;
inline constexpr std::int64_t topology_edges = 4'000'000;
inline constexpr std::int64_t study_runs = 1'000'000;

inline constexpr std::int64_t file_bytes = std::int64_t{1} << 30;
inline constexpr std::int64_t instances = 100'000;  ///< In one file.
inline constexpr std::int64_t toml_bytes = std::int64_t{1} << 20;
inline constexpr int nesting = 32;  ///< Of lists and objects in JSON and TOML.

}  // namespace isleplan::limits
