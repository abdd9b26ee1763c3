#include "formats/text/words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/text/scalars.hpp"
#include "formats/text/times.hpp"

namespace isleplan {
namespace {

constexpr std::string_view no_break_space = "\u00a0";

bool ends_word(char letter) { return static_cast<unsigned char>(letter) <= ' ' || letter == '#'; }

/// What is wrong with `word` as a number in [least, most], or nothing.
std::string complaint(std::string_view word, const WholeNumber& number, std::string_view what, std::int64_t least,
                      std::int64_t most) {
    if (!number.ok()) return number.complaint(word, what);
    if (number.value >= least && number.value <= most) return {};
    const bool open_ended = most == std::numeric_limits<std::int64_t>::max();
    return fmt::format("found {}{}, expected {} {}", number.value < 0 ? "the negative number " : "", number.value, what,
                       open_ended ? fmt::format("of {} or more", least) : fmt::format("from {} to {}", least, most));
}

}  // namespace

Words::Words(std::string_view text, const std::string& source, std::int64_t first_line)
    : rest_(text), next_line_(first_line), faults_(source) {
    skip_space();
    line_ = next_line_;
}

void Words::skip_space() {
    while (!rest_.empty()) {
        if (rest_.front() == '#') {
            rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
        } else if (ends_word(rest_.front())) {
            if (rest_.front() == '\n') ++next_line_;
            rest_.remove_prefix(1);
        } else if (rest_.starts_with(no_break_space)) {
            rest_.remove_prefix(no_break_space.size());
        } else {
            return;
        }
    }
}

std::string_view Words::peek() const {
    std::size_t length = 0;
    while (length < rest_.size() && !ends_word(rest_[length]) && !rest_.substr(length).starts_with(no_break_space)) {
        ++length;
    }
    return rest_.substr(0, length);
}

std::int64_t Words::count_left() const {
    std::int64_t count = 0;
    for (Words ahead(rest_, {}); !ahead.at_end(); ahead.take({})) ++count;
    return count;
}

std::int64_t Words::lines_left() const {
    std::int64_t count = 0;
    for (Words ahead(rest_, {}); !ahead.at_end(); ahead.skip_space()) {
        ahead.rest_.remove_prefix(std::min(ahead.rest_.find('\n'), ahead.rest_.size()));
        ++count;
    }
    return count;
}

std::string_view Words::take(std::string_view what) {
    if (at_end())
        fail(fmt::format("found the end of the file, expected {}: it is truncated, or its header promises too much",
                         what));
    const std::string_view word = peek();
    rest_.remove_prefix(word.size());
    line_ = next_line_;
    skip_space();
    return word;
}

std::string_view Words::take_line() {
    const std::string_view first = take("another line");
    std::string_view last = first;
    while (!at_line_end()) last = take({});
    return {first.begin(), last.end()};
}

std::int64_t Words::count(std::string_view what, std::int64_t least, std::int64_t most) {
    const std::string_view word = take(what);
    const WholeNumber number(word);
    if (const std::string fault = complaint(word, number, what, least, most); !fault.empty()) fail(fault);
    return number.value;
}

std::int64_t Words::value(std::string_view what, std::int64_t least, std::int64_t most) {
    const std::string_view word = take(what);
    const WholeNumber number(word);
    if (number.ok() && number.value >= least && number.value <= most) return number.value;
    add_fault(complaint(word, number, what, least, most));
    return least;
}

Time Words::time() {
    const std::string_view word = take(a_time);
    const WrittenTime written(word);
    if (written.ok()) return packed(written.value);
    add_fault(written.complaint(word));
    return 0;
}

void Words::end_line() {
    if (!at_line_end()) fail(fmt::format("found the leftover {}, expected the end of the line", in_quotes(peek())));
}

void Words::end_text() {
    if (at_end()) return;
    record_.clear();
    line_ = next_line_;
    fail(fmt::format("found leftover numbers or text from {} on, expected the end of the file", in_quotes(peek())));
}

std::string Words::place() const { return fmt::format("line {}{}{}", line_, record_.empty() ? "" : ", ", record_); }

void Words::add_fault(std::string_view message) { faults_.add(place(), message); }

void Words::fail(std::string_view message) { faults_.fail(place(), message); }

}  // namespace isleplan
