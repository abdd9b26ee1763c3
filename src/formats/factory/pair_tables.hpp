#pragma once

#include "formats/factory/pair_sheet.hpp"
#include "isleplan/model/builder.hpp"

namespace isleplan::tables {

/// Fills in the setup tables and their families. `spec` has its operations, with their families.
void put_setups(const std::vector<PairTime>& pairs, const Sheet& sheet, InstanceSpec& spec);

/// Fills in the transport within and between the plants of `spec`.
void put_transport(const std::vector<PairTime>& pairs, const Sheet& sheet, InstanceSpec& spec);

}  // namespace isleplan::tables
