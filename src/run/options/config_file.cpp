#include "isleplan/run/config_file.hpp"

#include <fmt/format.h>

#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/toml_option.hpp"

namespace isleplan {

Options read_config_file(const std::filesystem::path& file) {
    const TomlValue root = read_toml(file);
    Faults faults;
    std::vector<GivenOption> given;
    for (const TomlValue& item : root.items) {
        GivenOption option = option_from_toml(item, file);
        if (!is_option_value(item)) {
            faults.add(option.source, fmt::format("{} is a list or table, expected one value on a line `name = value`",
                                                  in_quotes(item.key)));
        } else if (item.key == "config") {
            faults.add(option.source, "a config file cannot name another");
        } else {
            given.push_back(std::move(option));
        }
    }
    Options options;
    try {
        options = Options(given);
    } catch (const InputError& error) {
        faults.add("", error.what());
    }
    faults.throw_if_any();
    return options;
}

Options with_config_file(const Options& options) {
    const std::optional<std::string> file = options.text("config");
    return file ? options.over(read_config_file(*file)) : options;
}

}  // namespace isleplan
