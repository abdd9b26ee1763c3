#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/text/faults.hpp"

namespace isleplan {

/// A legacy encoding, by a name that iconv or Python has for it. With "!" after the name, it holds even for bytes that
/// look like UTF-8.
class CodePage {
public:
    /// Throws an InputError if the name is unknown.
    explicit CodePage(std::string_view name);

    [[nodiscard]] bool is_utf32() const { return key_.starts_with("utf32"); }

    /// `bytes` as UTF-8. It fails through `faults` at a byte that does not belong there.
    [[nodiscard]] std::string decode(std::string bytes, Faults& faults) const;

    /// The likelier reading of bytes that are well-formed UTF-8. If both are possible, `doubt` says which was taken.
    [[nodiscard]] std::string decode_unless_utf8(std::string bytes, std::string& doubt) const;

private:
    /// Nothing if a byte does not fit, which is then at `stop`.
    [[nodiscard]] std::optional<std::string> converted(std::string& bytes, std::size_t& stop) const;

    std::string given_;
    bool is_forced_;
    std::string key_;  ///< In lower case, with only letters and digits.
    std::string iconv_name_;
};

}  // namespace isleplan
