#include "isleplan/model/decimal.hpp"

#include <ostream>

namespace isleplan {

std::string Decimal::text() const {
    std::string digits = std::to_string(ticks);
    if (decimals <= 0) return digits;
    const std::size_t sign = ticks < 0 ? 1 : 0;
    const auto places = static_cast<std::size_t>(decimals);
    if (digits.size() - sign <= places) digits.insert(sign, places + 1 + sign - digits.size(), '0');
    digits.insert(digits.size() - places, 1, '.');
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
    return digits;
}

double Decimal::to_double() const { return static_cast<double>(ticks) / static_cast<double>(ticks_per_unit(decimals)); }

std::ostream& operator<<(std::ostream& stream, Decimal time) { return stream << time.text(); }

}  // namespace isleplan
