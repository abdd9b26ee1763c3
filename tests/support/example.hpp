#pragma once

#include <string>

#include "isleplan/formats/instance_file.hpp"

namespace isleplan::test {

/// One of the shipped instances, by the name of its file.
inline Instance example(const std::string& name) { return read_instance(ISLEPLAN_INSTANCES "/" + name).instance; }

}  // namespace isleplan::test
