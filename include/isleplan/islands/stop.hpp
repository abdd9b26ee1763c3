#pragma once

#include <string_view>

namespace isleplan {

/// Why a run ended; `running` if it has not.
enum class Stop { running, generations, evaluations, stall, time, target, optimal, signal };

/// The enumerator's name, as `--json` and the run file give it.
[[nodiscard]] std::string_view stop_name(Stop stop);

}  // namespace isleplan
