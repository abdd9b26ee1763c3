#pragma once

#include <stdexcept>

namespace isleplan {

/// A fault in what the user gave: an instance, a file or an option. The message names the place, what was found and
/// what was expected, a line for each fault. Any other exception is a failure while running.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace isleplan
