#pragma once

#include <cstddef>
#include <functional>

#include "search/search.hpp"

// The searches' one OpenMP loop. Only the calling thread hears of a halt on another rank, so when it runs out of work
// it keeps polling `halt` for the others. An exception on any thread is thrown to the caller.
namespace isleplan {

/// How long the workers will take. For a few milliseconds, a plain barrier is cheaper than polling.
enum class Workload { brief, lengthy };

/// Calls `work` with each number from 0 to `workers` - 1. A number keeps its thread, and so its cache, between calls.
void run_workers(int workers, Workload workload, const Halt& halt, const std::function<void(int)>& work);

/// Runs the tasks 0 to `count` - 1, each on whichever thread is free, and starts no more after a halt or a failure.
void parallel_for(std::size_t count, int threads, const Halt& halt, const std::function<void(std::size_t)>& task);

}  // namespace isleplan
