#pragma once

#include <cstddef>
#include <functional>

#include "search/search.hpp"

namespace isleplan::memetic {

/// Runs the tasks 0 to `count` - 1 on an OpenMP team, each on whichever thread is free, and starts no more once halted.
/// A task's exception is thrown here.
void parallel_for(std::size_t count, int threads, const Halt& halt, const std::function<void(std::size_t)>& task);

}  // namespace isleplan::memetic
