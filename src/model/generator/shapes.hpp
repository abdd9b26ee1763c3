#pragma once

#include "isleplan/model/generator.hpp"
#include "model/random.hpp"

namespace isleplan {

/// A shop of `settings.shape`, without due dates. Throws an InputError if the settings do not fit it.
[[nodiscard]] Instance draw_shape(const GeneratorSettings& settings, Random& random);

}  // namespace isleplan
