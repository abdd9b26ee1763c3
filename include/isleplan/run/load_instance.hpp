#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/islands/communicator.hpp"

namespace isleplan {

/// Tells the user which layout a file was taken for.
[[nodiscard]] std::string layout_note(const std::filesystem::path& path, const LoadedInstance& loaded);

/// Reads an instance on rank 0 and gives it to every rank, or throws the same InputError on all. A `layout` that is
/// empty is recognised from the content; `note` hears of any but JSON.
[[nodiscard]] Instance load_instance(const std::filesystem::path& path, std::string_view layout,
                                     const Communicator& ranks,
                                     const std::function<void(const std::string&)>& note = {});

}  // namespace isleplan
