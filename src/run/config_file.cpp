#include "isleplan/run/config_file.hpp"

#include <fmt/format.h>

#include "isleplan/formats/text_file.hpp"
#include "isleplan/model/errors.hpp"
#include "isleplan/model/faults.hpp"

namespace isleplan {

GivenOption option_from_toml(std::string name, const TomlValue& value, const std::filesystem::path& file) {
    return {.name = std::move(name),
            .value = value.text,
            .source = fmt::format("{}: line {}", file.string(), value.line),
            .folder = file.parent_path()};
}

Options read_config_file(const std::filesystem::path& file) {
    const TomlValue root = parse_toml(read_text_file(file), file.string());
    Faults faults;
    std::vector<GivenOption> given;
    for (const TomlValue& item : root.items) {
        GivenOption option = option_from_toml(item.key, item, file);
        if (!item.is_single()) {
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

}  // namespace isleplan
