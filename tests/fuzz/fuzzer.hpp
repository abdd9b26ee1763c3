#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include "formats/text_file.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan::test {

/// What `parse` makes of the decoded bytes, or nothing if they are refused. Any other exception is a finding.
template <typename Parse>
auto try_parse(const std::uint8_t* bytes, std::size_t size, Parse parse, std::string_view code_page = {})
    -> std::optional<decltype(parse(""))> {
    try {
        return parse(decode_text({bytes, bytes + size}, "input", code_page));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

inline void require(bool holds) {
    if (!holds) std::abort();
}

}  // namespace isleplan::test
