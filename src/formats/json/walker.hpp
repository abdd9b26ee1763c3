#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <string_view>

#include "model/text/faults.hpp"

/// JSON is read in one pass straight into its destination, with no tree between: a large table costs only its numbers.
namespace isleplan::json {

struct Scalar {
    enum class Kind { integer, real, string };

    Kind kind = Kind::integer;
    std::int64_t integer = 0;
    std::string_view text;  ///< The content of a string, or a real as it was written.
};

using Keys = std::set<std::string>;

/// What to do with one value. A kind of value for which there is no function is a fault.
struct Slot {
    std::string_view expected{};  ///< What it should be, for messages. If it is empty, the value is skipped.
    std::string fault{};          ///< If this is set, it is reported whatever the value is.
    /// Returns what is wrong with the value, or nothing.
    std::function<std::string(const Scalar&)> scalar{};
    std::function<void()> begin_list{};
    std::function<Slot()> item{};
    std::function<void()> begin_object{};
    std::function<Slot(const std::string& key)> member{};
    /// Returns what is wrong with a list or an object as a whole, once its keys and its count of entries are known.
    std::function<std::string(const Keys& keys, std::int64_t count)> end{};
    bool lone_item = false;  ///< A value that is no list is taken as a list of one.
    bool nullable = false;
    bool takes_boolean = false;  ///< `scalar` is given true and false as strings.
};

/// Hands `text` to `root`. Adds a fault with its JSON path for each value that does not fit and for each duplicate key,
/// and throws at a fault of syntax.
void walk(std::string_view text, Slot root, Faults& faults);

}  // namespace isleplan::json
