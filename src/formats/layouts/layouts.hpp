#pragma once

#include <string>

#include "formats/text/words.hpp"
#include "isleplan/model/builder.hpp"

/// The text layouts of the public benchmarks. Each reader fills `spec` from all of `words`, with packed times, leaves
/// or throws its faults there, and returns a description of what it read. None allocates for what a header merely
/// promises.
namespace isleplan::layouts {

/// Whether the next line holds nothing but numbers.
[[nodiscard]] bool is_line_of_numbers(Words words);

std::string read_fjsp(Words& words, InstanceSpec& spec);
/// Each job's line ends in "release due weight".
std::string read_fjsp_with_due_dates(Words& words, InstanceSpec& spec);
std::string read_fjsp_sdst(Words& words, InstanceSpec& spec);
std::string read_jsp(Words& words, InstanceSpec& spec);
/// Also with a line of description in front, jobs of any length, and -1 -1 at each job's end.
std::string read_wide_jsp(Words& words, InstanceSpec& spec);
std::string read_openshop(Words& words, InstanceSpec& spec);
std::string read_flowshop(Words& words, InstanceSpec& spec);
[[nodiscard]] bool is_taillard_title(std::string_view line);
/// A job shop, a flow shop or an open shop, as the titles say.
std::string read_taillard(Words& words, InstanceSpec& spec);
std::string read_sop(Words& words, InstanceSpec& spec);
std::string read_ipps(Words& words, InstanceSpec& spec);
std::string read_wtsds(Words& words, InstanceSpec& spec);
std::string read_dag(Words& words, InstanceSpec& spec);
std::string read_worker_times(Words& words, InstanceSpec& spec);

}  // namespace isleplan::layouts
