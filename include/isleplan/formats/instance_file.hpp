#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/errors.hpp"
#include "isleplan/model/instance.hpp"

namespace isleplan {

/// The values of `--format`: "json", those of the public benchmarks, "routing" and "workbook".
[[nodiscard]] std::vector<std::string> format_names();

struct LoadedInstance {
    Instance instance;
    std::string format;                   ///< One of `format_names`.
    std::string description;              ///< For people, such as "flexible job shop, machines from 0".
    std::vector<std::string> warnings{};  ///< Doubts about the reading, such as that another format fits too.
    std::vector<std::string> notes{};     ///< What else the user should know, such as that a column is ignored.
    std::vector<std::string> columns{};   ///< For a table, how each column was read.
};

/// Reads a valid instance or throws an InputError. With no `format` it is recognised from the content. `source` is the
/// file's name, for messages and for an instance that has no name of its own. In a file of many instances, `which` is
/// the name of one or its number from 1.
[[nodiscard]] LoadedInstance parse_instance(std::string_view text, const std::string& source,
                                            std::string_view format = {}, std::string_view which = {});

/// Reads every instance in `text`, in their order.
[[nodiscard]] std::vector<LoadedInstance> parse_instances(std::string_view text, const std::string& source,
                                                          std::string_view format = {});

/// `encoding` is the code page of a file that is not in Unicode, by a name that iconv or Python knows. The file may be
/// an .xlsx workbook, in which `which` names a sheet.
[[nodiscard]] LoadedInstance read_instance(const std::filesystem::path& path, std::string_view format = {},
                                           std::string_view which = {}, std::string_view encoding = {});

/// The instance file. Equal instances give equal text, and `parse_instance` returns an equal instance.
[[nodiscard]] std::string instance_to_json(const Instance& instance);

/// How the moments of an instance that has a clock are written. By default they are numbers.
enum class Moments { as_numbers, as_dates };

[[nodiscard]] std::string instance_to_json(const Instance& instance, Moments moments);

}  // namespace isleplan
