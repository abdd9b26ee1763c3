#include "formats/cells/shifts.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "formats/cells/lists.hpp"
#include "formats/cells/spelling.hpp"

namespace isleplan::tables {
namespace {

constexpr std::string_view between_days = "0123456789 ,;:-~\n";

std::string english_weekday(std::string_view word) {
    static const std::array<std::pair<std::string_view, Terms>, 7> days{
        {{"Mon", Terms("Mo|Montag|월|월요일|周一|星期一")},
         {"Tue", Terms("Tu|Di|Dienstag|화|화요일|周二|星期二")},
         {"Wed", Terms("We|Mi|Mittwoch|수|수요일|周三|星期三")},
         {"Thu", Terms("Th|Do|Donnerstag|목|목요일|周四|星期四")},
         {"Fri", Terms("Fr|Freitag|금|금요일|周五|星期五")},
         {"Sat", Terms("Sa|Samstag|토|토요일|周六|星期六")},
         {"Sun", Terms("Su|So|Sonntag|일|일요일|周日|星期日")}}};
    const auto found = std::ranges::find_if(days, [&](const auto& one) { return one.second.has(key_of(word)); });
    return std::string(found == days.end() ? word : found->first);
}

/// With English weekdays, and a semicolon before each that follows hours.
std::string plain_shifts(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const std::size_t word = std::min(text.find_first_of(between_days), text.size());
        if (word == 0) {
            plain += text.front() == '~' ? '-' : text.front() == '\n' ? ';' : text.front();
        } else {
            const std::size_t last = plain.find_last_not_of(" ,");
            const std::string day = english_weekday(text.substr(0, word));
            const bool follows_hours = last != std::string::npos && plain[last] >= '0' && plain[last] <= '9';
            if (follows_hours && !key_of(day).empty()) plain.erase(last + 1).push_back(';');
            plain += day;
        }
        text.remove_prefix(std::max<std::size_t>(word, 1));
    }
    return plain;
}

}  // namespace

std::vector<Span> weekly_spans(std::string_view text, const Clock& clock) {
    std::vector<std::string> shifts = split_list(plain_shifts(text), Marks::sure);
    if (shifts.empty()) shifts.emplace_back();
    std::vector<Span> spans;
    for (const std::string& shift : shifts)
        std::ranges::copy(clock.weekly(shift, most_decimals), std::back_inserter(spans));
    return spans;
}

}  // namespace isleplan::tables
