#include "formats/tables/heading.hpp"

#include <algorithm>
#include <utility>

#include "formats/text/scalars.hpp"

namespace isleplan::tables {
namespace {

/// Longer cells are remarks.
constexpr std::size_t longest_heading = 200;

std::size_t find_bracket(std::string_view text) {
    return std::min({text.find_first_of("(["), text.find("（"), text.find("【"), text.size()});
}

/// "Work-Centre" and "work centre" are one heading.
std::string literal_key(std::string_view heading) {
    std::string key = lower_case(heading);
    std::erase_if(key, [](char letter) { return std::string_view(" _-:").find(letter) != std::string_view::npos; });
    return key;
}

/// Whether `key` is one of `terms` and then one of `endings`, with the letter that German puts between them or not.
bool has_with_ending(const Terms& terms, const std::string& key, const Terms& endings) {
    return std::ranges::any_of(endings.keys(), [&](const std::string& ending) {
        if (key.size() <= ending.size() || !key.ends_with(ending)) return false;
        const std::string stem = key.substr(0, key.size() - ending.size());
        const bool is_linked = (stem.ends_with('s') || stem.ends_with('n')) && stem.size() > 4;
        return terms.has(stem) || (is_linked && terms.has(stem.substr(0, stem.size() - 1)));
    });
}

std::optional<Fit> name_fit(const Terms& terms, const std::string& key) {
    static const Terms numbered("id|no|nr|num|number|code|index|idx|Nummer|번호|코드|编号|号|代码|编码|編號");
    static const Terms named("name|Bezeichnung|명|이름|名称|名|名稱");
    if (terms.has(key) || has_with_ending(terms, key, numbered)) return Fit::known;
    return has_with_ending(terms, key, named) ? std::optional(Fit::loose) : std::nullopt;
}

bool is_amount(const Terms& terms, const std::string& key, Holds holds) {
    static const Terms length("time|times|duration|Zeit|Dauer|시간|时间|时长");
    static const Terms moment("time|date|datetime|at|on|Zeit|Datum|Termin|시간|시각|일|일자|일시|时间|日期|日|時間");
    static const Terms planned(
        "std|standard|planned|plan|scheduled|est|estimated|Soll|geplante|표준|계획|标准|计划|额定");
    const auto is_plain = [&](const std::string& rest) {
        return terms.has(rest) ||
               (holds != Holds::count && has_with_ending(terms, rest, holds == Holds::length ? length : moment));
    };
    return is_plain(key) || std::ranges::any_of(planned.keys(), [&](const std::string& start) {
               return key.starts_with(start) && is_plain(key.substr(start.size()));
           });
}

}  // namespace

Heading::Heading(std::string_view text) : text_(single_spaced(text)) {
    if (text_.size() > longest_heading || is_figure(text_)) return;
    words_ = words_of(text_);
    const std::size_t bracket = find_bracket(text_);
    std::vector<std::string> outside = words_of(std::string_view(text_).substr(0, bracket));
    bracketed_ = words_of(std::string_view(text_).substr(bracket));
    keys_ = {joined(outside)};
    std::string latin;
    std::string asian;
    for (const std::string& word : words_) {
        if (word != "per") (static_cast<unsigned char>(word.front()) < 0xe0 ? latin : asian) += word;
    }
    if (!latin.empty() && !asian.empty() && !keys_.front().empty()) keys_.insert(keys_.end(), {asian, latin});
    read_measure(std::move(outside));
}

void Heading::read_measure(std::vector<std::string> outside) {
    // Korean has one word for time and for hours, which is a unit only in brackets.
    // Nor is the last letter of "Machine D" one.
    const std::string last = outside.empty() ? "" : outside.back();
    const bool has_no_unit = last == "시간" || (last.size() == 1 && text_.back() >= 'A' && text_.back() <= 'Z');
    for (std::size_t first = 0; first < outside.size() && !has_no_unit; ++first) {
        const Measure tail = measure_of(std::span(outside).subspan(first));
        if (tail.has_other_words) continue;
        measure_ = tail;
        outside.resize(first);
    }
    stem_ = joined(outside);
    for (const auto& [start, pieces] : std::initializer_list<std::pair<std::string_view, std::int64_t>>{
             {"개당", 1}, {"单件", 1}, {"每件", 1}, {"로트당", whole_lot}, {"每批", whole_lot}}) {
        if (!stem_.starts_with(start)) continue;
        stem_.erase(0, start.size());
        measure_.pieces = pieces;
    }
    const Measure within = measure_of(bracketed_);
    if (within.unit != 0) measure_.unit = within.unit;
    if (within.pieces) measure_.pieces = within.pieces;
    measure_.is_rate = measure_.is_rate || within.is_rate;
    measure_.has_factor = within.has_factor && within.unit != 0;
    measure_.has_other_basis = within.has_other_basis && within.unit != 0;
}

std::string Heading::without_unit() const {
    const std::size_t bracket = find_bracket(text_);
    return measure_.unit == 0 || bracket == 0 ? text_ : std::string(trimmed(text_.substr(0, bracket)));
}

bool Heading::has_unknown_unit() const { return !bracketed_.empty() && measure_.unit == 0 && !measure_.pieces; }

Seconds Heading::lead() const {
    static const Terms with_seconds("mm:ss|m:ss|min:sec|min:s|분:초|分:秒");
    return with_seconds.has(joined(bracketed_)) ? minute : hour;
}

bool Heading::is_of_mass() const {
    return words_.size() > 1 && std::any_of(words_.begin() + 1, words_.end(), is_unit_of_mass);
}

bool Heading::is_of_money() const {
    static const Terms currencies("EUR|Euro|USD|GBP|CHF|KRW|CNY|RMB|JPY|원|元");
    const auto has_sign = [&](std::string_view sign) { return text_.find(sign) != std::string::npos; };
    return currencies.occurs_in(bracketed_) || std::ranges::any_of(std::array{"€", "$", "£", "¥", "₩"}, has_sign);
}

bool Heading::has_proviso() const {
    static const Terms provisos(
        "max|maximum|before|working|workdays|business|Arbeitstage|Werktage|vorher|최대|근무일|最大|最长|工作日|"
        "k|thousand|thousands|1000|x1000|000|Tsd|천|千|万");
    return (provisos.occurs_in(bracketed_) && !measure_.pieces) || is_of_mass();
}

std::optional<Fit> Heading::fit(Field field) const {
    const FieldWords& known = words_for(field);
    if (known.holds == Holds::length && is_of_money()) return std::nullopt;
    for (const std::string& key : keys_) {
        if (known.holds == Holds::name) {
            if (const std::optional<Fit> found = name_fit(known.headings, key)) return found;
        } else if (known.holds == Holds::other ? known.headings.has(key)
                                               : is_amount(known.headings, key, known.holds)) {
            return Fit::known;
        }
    }
    if ((known.holds != Holds::length && known.holds != Holds::moment) || (measure_.unit == 0 && !measure_.pieces))
        return std::nullopt;
    if (stem_.empty()) return field == Field::time && measure_.unit != 0 ? std::optional(Fit::loose) : std::nullopt;
    const bool says_time = measure_.unit != 0 && is_amount(known.headings, stem_ + "time", known.holds);
    return says_time || is_amount(known.headings, stem_, known.holds) ? std::optional(Fit::known) : std::nullopt;
}

std::optional<Fit> Heading::literal_fit(Field field, std::span<const std::string_view> names) const {
    if (names.empty() || text_.size() > longest_heading) return std::nullopt;
    if (std::ranges::count(names, lower_case(text_)) > 0) return Fit::plain;
    const bool is_name = words_for(field).holds == Holds::name && field != Field::order;
    const std::string key = literal_key(is_name ? text_ : text_.substr(0, text_.find_first_of("([")));
    const bool fits = std::ranges::any_of(names, [&](std::string_view name) { return literal_key(name) == key; });
    return fits ? std::optional(Fit::respelled) : std::nullopt;
}

}  // namespace isleplan::tables
