#pragma once

#include "islands/state/run_state.hpp"
#include "storage/encoding.hpp"

namespace isleplan {

/// Adds /trace, /improvements, /topology, /migration, /state, and the run's totals as attributes of the root.
/// `reported` is the score of the schedule in /best, on which /improvements must end.
void write_state(const hdf5::Group& root, const RunState& state, Score reported, Encoding encoding);

/// Reads what `write_state` wrote. The arrays' sizes agree with each other, but their values are unchecked.
[[nodiscard]] RunState read_state(const hdf5::Group& root, Encoding encoding);

[[nodiscard]] Stop read_stop(const hdf5::Group& root);

}  // namespace isleplan
