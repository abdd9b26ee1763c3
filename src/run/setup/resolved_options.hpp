#pragma once

#include <map>
#include <string>

#include "isleplan/model/instance.hpp"
#include "isleplan/run/options.hpp"

namespace isleplan {

/// All that decides a run on one instance, with no default left open and no file left to read.
struct ResolvedOptions {
    Options options;  ///< The search and budget options. A budget that is not set is absent.
    /// By option, the content of the file that it names, written out anew so that equal meanings give equal text.
    std::map<std::string, std::string> files;

    bool operator==(const ResolvedOptions&) const = default;
};

/// Fills in the defaults for `instance` with its new facts, reads and checks the files that `given` names, and checks
/// the options against each other. Throws an InputError with a line for each fault. It uses no MPI.
[[nodiscard]] ResolvedOptions resolve_options(const Instance& instance, const Options& given, int default_islands = 1);

/// The options of `resolved` that can matter, as text. Migration drops out where no migrant travels, and `decoder`
/// where none is used; a file stands as its content.
[[nodiscard]] std::map<std::string, std::string> effective_options(const ResolvedOptions& resolved);

/// Returns the effective options as one text. On one instance, equal texts mean the same run.
[[nodiscard]] std::string identity(const ResolvedOptions& resolved);

}  // namespace isleplan
