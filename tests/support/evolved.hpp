#pragma once

#include <array>

#include "search/search.hpp"

namespace isleplan::test {

inline const Halt never = [] { return false; };

/// A lone island once it has reached `generations`, or a score of `enough`.
inline Island evolved(Search& search, int generations, Score enough = {-1, -1}) {
    Island island;
    do search.advance(std::array{&island}, never);
    while (island.generation < generations && island.best.score > enough);
    return island;
}

}  // namespace isleplan::test
