#pragma once

#include <string>

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Throws an InputError unless `instance` is what instance.hpp describes, with unique names, no cycle, and within
/// limits.hpp. Each fault names `source`, if given, and its place as a path in the instance's JSON.
void validate(const Instance& instance, const std::string& source = {});

/// The same, throwing also what `faults` already holds.
void validate(const Instance& instance, Faults& faults);

}  // namespace isleplan
