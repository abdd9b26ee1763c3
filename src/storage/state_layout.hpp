#pragma once

#include "islands/state/run_state.hpp"
#include "storage/hdf5.hpp"

namespace isleplan {

/// Adds /trace, /improvements, /topology, /migration, /state, and the run's totals as attributes of the root.
void write_state(const hdf5::Group& root, const RunState& state);

/// The reverse. The arrays' sizes agree with each other, but their values are unchecked.
[[nodiscard]] RunState read_state(const hdf5::Group& root);

[[nodiscard]] Stop read_stop(const hdf5::Group& root);

}  // namespace isleplan
