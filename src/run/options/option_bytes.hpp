#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "islands/mpi/bytes.hpp"
#include "run/options/option_specs.hpp"

// Packs options into a message between ranks. Where each option was given is not sent.
namespace isleplan {

using NamedTexts = std::vector<std::pair<std::string, std::string>>;

[[nodiscard]] inline std::string packed_options(const Options& options) {
    NamedTexts texts;
    for (const auto& [name, value] : options.values()) texts.emplace_back(name, to_text(value));
    return packed(texts);
}

[[nodiscard]] inline Options unpacked_options(std::string_view bytes) {
    Options options;
    for (const auto& [name, text] : unpacked<NamedTexts>(bytes)) options.set(name, text);
    return options;
}

}  // namespace isleplan
