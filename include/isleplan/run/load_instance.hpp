#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/islands/communicator.hpp"

namespace isleplan {

/// Reads an instance on rank 0 and gives it to every rank, or throws the same InputError on all. A `format` that is
/// empty is recognised from the content; `note` is told how a text was understood, and any doubts about that.
[[nodiscard]] Instance load_instance(const std::filesystem::path& path, std::string_view format,
                                     const Communicator& communicator,
                                     const std::function<void(const std::string&)>& note = {});

}  // namespace isleplan
