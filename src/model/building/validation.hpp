#pragma once

#include <string>

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Throws an InputError unless `instance` is what instance.hpp describes, with unique names, no cycle, and within
/// limits.hpp. Each fault names `source`, if given, and its place as a path in the instance's JSON.
void validate(const Instance& instance, const std::string& source = {});

// Its two halves, which throw also what `faults` already holds.

/// Names, numbers and how the lists refer to each other.
void validate_form(const Instance& instance, Faults& faults);
/// That an instance of valid form has a schedule, and within the limits.
void validate_times(const Instance& instance, Faults& faults);

}  // namespace isleplan
