#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

/// The many ways in which people write one word or name.
namespace isleplan::tables {

/// `text` with a point for each comma.
[[nodiscard]] std::string with_point(std::string_view text);

/// Whether `text` is a number, with either decimal mark.
[[nodiscard]] bool is_figure(std::string_view text);

/// The words of `text` in lower case, with "ue" for "ü" and so on. A word ends at punctuation, between scripts and
/// inside "JobId". A slash is the word "per".
[[nodiscard]] std::vector<std::string> words_of(std::string_view text);

[[nodiscard]] std::string joined(std::span<const std::string> words);

/// The words of `text`, joined: "Work-Centre" and "work centre" have one key.
[[nodiscard]] inline std::string key_of(std::string_view text) { return joined(words_of(text)); }

/// Words or phrases that mean one thing.
class Terms {
public:
    /// `spellings` has a bar between two.
    explicit Terms(std::string_view spellings);

    [[nodiscard]] bool has(const std::string& key) const { return keys_.contains(key); }
    /// Whether one of `words` is a term, or holds a long one as a compound does.
    [[nodiscard]] bool occurs_in(std::span<const std::string> words) const;
    [[nodiscard]] const std::unordered_set<std::string>& keys() const { return keys_; }

private:
    std::unordered_set<std::string> keys_;
};

/// Whether a cell says that there is nothing, as "-" and "n/a" do.
[[nodiscard]] bool is_placeholder(std::string_view text);

/// Whether `text` is what a spreadsheet shows for a formula that failed, such as "#N/A".
[[nodiscard]] bool is_error_value(std::string_view text);

/// Whether `text` is a word such as "Total" or "Gear 17 total".
[[nodiscard]] bool is_total_label(std::string_view text);

/// What is left of a name without the ways in which people respell one: case, spaces, a final point, full-width
/// letters, the two encodings of an accent, and 10.0 for 10.
[[nodiscard]] std::string spelling_key(std::string_view name);

/// The first two of `names` that have one `spelling_key`.
[[nodiscard]] std::optional<std::pair<std::string, std::string>> look_alikes(std::span<const std::string> names);

}  // namespace isleplan::tables
