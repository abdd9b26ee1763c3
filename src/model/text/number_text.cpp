#include "model/text/number_text.hpp"

#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>

namespace isleplan {

template <>
std::optional<double> parse_number<double>(std::string_view text) {
    // Unlike from_chars, strtod would skip spaces and a plus sign, and read hexadecimal.
    if (text.empty() || text.front() == '+' || text.find_first_of(" \t\n\v\f\rxX") != std::string_view::npos) {
        return std::nullopt;
    }
    static auto* const plain = ::newlocale(LC_ALL_MASK, "C", nullptr);
    const std::string terminated(text);
    char* stop = nullptr;
    errno = 0;
    const double number = ::strtod_l(terminated.c_str(), &stop, plain);
    const bool is_out_of_range = errno == ERANGE && (number == 0 || std::isinf(number));
    return stop == terminated.c_str() + text.size() && !is_out_of_range ? std::optional(number) : std::nullopt;
}

}  // namespace isleplan
