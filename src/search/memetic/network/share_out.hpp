#pragma once

#include "model/random.hpp"
#include "search/memetic/network/network.hpp"

namespace isleplan::memetic::network {

/// The network's solution, with the work of each pool shared out anew among its workers so that nothing starts later.
/// Two workers who are free together can then change what they do next, which no insertion achieves.
[[nodiscard]] Solution shared_out(const Network& network, Random& random);

}  // namespace isleplan::memetic::network
