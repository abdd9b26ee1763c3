#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace isleplan {

/// A value of a config or study file.
struct TomlValue {
    enum class Kind { string, unquoted, array, table };  ///< Numbers, booleans and dates are unquoted.

    Kind kind = Kind::table;
    std::string key;  ///< Its key in the table that holds it. In an array this is empty.
    std::int64_t line = 0;
    std::string text;              ///< A single value as the command line would give it: ring, 1000, 0.8, true.
    std::vector<TomlValue> items;  ///< The items of an array or a table, in the file's order.

    [[nodiscard]] bool is_single() const { return kind != Kind::array && kind != Kind::table; }
    /// The item of this table under `name`, or null.
    [[nodiscard]] const TomlValue* find(std::string_view name) const;
};

/// The root table of TOML `text`, or an InputError that names `source` and the line.
[[nodiscard]] TomlValue parse_toml(std::string_view text, const std::string& source);

/// The same for a file. One that is too large is refused unread.
[[nodiscard]] TomlValue read_toml(const std::filesystem::path& file);

}  // namespace isleplan
