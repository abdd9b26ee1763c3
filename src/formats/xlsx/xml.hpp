#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "formats/xlsx/archive.hpp"

namespace isleplan::xlsx {

/// An element that has just begun. Names have no prefix of a namespace.
struct Element {
    std::string_view name;
    const char** attributes;

    /// The attribute's value, which is empty if there is none.
    [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
    [[nodiscard]] bool is_set(std::string_view attribute) const {
        return (*this)[attribute] == "1" || (*this)[attribute] == "true";
    }
};

struct XmlEvents {
    std::function<void(const Element&)> begin;
    /// `text` is what stood in the element, if it has no children.
    std::function<void(std::string_view name, std::string_view text)> end{};
};

/// Reads a member as a stream, so that memory does not grow with it. It fails through the archive's faults.
void read_xml(Archive& archive, const std::string& member, const XmlEvents& events);

/// `text` fit for an element or an attribute of a workbook, which writes "_x0001_" for what XML cannot hold.
[[nodiscard]] std::string xml_text(std::string_view text);

/// `text` with the characters that "_x000D_" and the like stand for.
[[nodiscard]] std::string without_escapes(std::string_view text);

}  // namespace isleplan::xlsx
