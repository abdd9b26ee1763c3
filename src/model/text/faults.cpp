#include "model/text/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "isleplan/model/errors.hpp"

namespace isleplan {
namespace {

constexpr std::size_t most_faults = 20;
constexpr std::size_t longest_word = 80;

/// A difference in case, or a hyphen for an underscore, does not count as an edit.
char folded(char letter) {
    if (letter >= 'A' && letter <= 'Z') return static_cast<char>(letter - 'A' + 'a');
    return letter == '-' ? '_' : letter;
}

/// The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> last = row;
    std::vector<std::size_t> before_last = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        before_last.swap(last);
        last.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t change = folded(a[i - 1]) == folded(b[j - 1]) ? 0 : 1;
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + change});
            const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped) row[j] = std::min(row[j], before_last[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

Faults::Faults(std::string source) : source_(std::move(source)) {}

void Faults::add(std::string_view place, std::string_view message) {
    const std::string prefix = source_.empty() ? "" : source_ + ": ";
    if (lines_.size() == most_faults) {
        lines_.push_back(prefix + "more faults follow");
        raise();
    }
    lines_.push_back(fmt::format("{}{}{}{}", prefix, place, place.empty() ? "" : ": ", message));
}

void Faults::add(std::int64_t line, std::string_view message) { add(fmt::format("line {}", line), message); }

void Faults::fail(std::string_view place, std::string_view message) {
    add(place, message);
    raise();
}

void Faults::fail(std::int64_t line, std::string_view message) {
    add(line, message);
    raise();
}

void Faults::require_within(std::string_view place, std::int64_t value, std::int64_t least, std::int64_t most) {
    if (value < least || value > most) add(place, fmt::format("found {}, expected {} to {}", value, least, most));
}

void Faults::require_at_most(std::string_view place, std::int64_t count, std::int64_t limit, std::string_view things) {
    if (count > limit) fail(place, fmt::format("found {} {}, but the limit is {}", count, things, limit));
}

void Faults::throw_if_any() const {
    if (!empty()) raise();
}

void Faults::raise() const { throw InputError(fmt::format("{}", fmt::join(lines_, "\n"))); }

std::string in_quotes(std::string_view text) {
    std::size_t shown = std::min(text.size(), longest_word);
    const auto inside_character = [&](std::size_t at) { return (static_cast<unsigned char>(text[at]) >> 6U) == 2; };
    while (shown > 0 && shown < text.size() && inside_character(shown)) --shown;
    std::string result = "\"";
    for (const char letter : text.substr(0, shown)) {
        const auto code = static_cast<unsigned char>(letter);
        result += code < 0x20 || code == 0x7f ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
    }
    return result + (shown < text.size() ? "...\"" : "\"");
}

std::string did_you_mean(std::string_view word, std::span<const std::string> known) {
    if (word.size() > longest_word) return {};
    const std::string* nearest = nullptr;
    std::size_t least = word.size() / 3 + (word.size() > 1 ? 2 : 1);
    for (const std::string& candidate : known) {
        if (candidate.size() >= word.size() + least) continue;
        if (const std::size_t distance = edit_distance(word, candidate); distance < least) {
            least = distance;
            nearest = &candidate;
        }
    }
    if (nearest == nullptr && word.size() >= 3) {
        const auto related = std::ranges::find_if(known, [&](const std::string& candidate) {
            return candidate.starts_with(word) || (candidate.size() >= 3 && word.starts_with(candidate));
        });
        if (related != known.end()) nearest = &*related;
    }
    return nearest == nullptr ? "" : fmt::format("; did you mean {}?", in_quotes(*nearest));
}

}  // namespace isleplan
