#include "formats/routing/steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/routing/name_lists.hpp"
#include "formats/text/scalars.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::tables {
namespace {

using Label = std::string StepRows::*;

double value_of(const std::string& label) { return parse_number<double>(with_point(label)).value_or(0); }

/// The runs of digits in a label such as "1.10" or "OP20".
std::vector<double> outline_of(const std::string& label) {
    std::vector<double> numbers;
    bool in_number = false;
    for (const char letter : label) {
        const bool is_digit = letter >= '0' && letter <= '9';
        if (is_digit && !in_number) numbers.push_back(0);
        if (is_digit) numbers.back() = 10 * numbers.back() + (letter - '0');
        in_number = is_digit;
    }
    return numbers;
}

/// Finds and orders the steps of one part.
class StepFinder {
public:
    StepFinder(const Sheet& sheet, const PartRows& part, bool has_after)
        : sheet_(sheet), part_(part), has_after_(has_after) {}

    std::vector<StepRows> find() && {
        if (sheet_.has(Field::sequence)) {
            group_by_sequence();
            order_by_sequence();
        } else {
            group_by_name();
            order_by_name();
        }
        name_repeats();
        return std::move(steps_);
    }

private:
    [[nodiscard]] bool is_literal() const { return sheet_.context().reading.literal; }
    [[nodiscard]] bool are_numbers(Label label) const {
        return std::ranges::all_of(steps_, [&](const StepRows& step) { return is_figure(step.*label); });
    }

    void warn(const std::string& kind, const StepRows& step, const std::string& message) const {
        if (is_literal()) return;
        sheet_.context().warn(
            kind, fmt::format("{}: in part {}, {}", sheet_.where(*step.rows.back()), in_quotes(part_.name), message));
    }

    /// A row with no sequence belongs to the last step of its name.
    void group_by_sequence() {
        std::map<std::pair<std::string, std::string>, std::size_t> place_of;
        std::map<std::string, std::string> last_sequence;
        for (const Row* row : part_.rows) {
            const std::string name = sheet_.name(*row, Field::operation);
            std::string& sequence = last_sequence[name];
            if (sheet_.is_filled(*row, Field::sequence)) sequence = sheet_.name(*row, Field::sequence);
            if (outline_of(sequence).empty()) {
                sheet_.report(*row, Field::sequence,
                              fmt::format("found {}, expected the step's number; {} leaves the column out",
                                          sequence.empty() ? "nothing" : in_quotes(sequence),
                                          sheet_.option_for(ignore_name, sheet_.place(Field::sequence))));
            }
            const auto [known, is_new] = place_of.try_emplace({name, sequence}, steps_.size());
            if (is_new) steps_.push_back({name, name, sequence});
            steps_[known->second].rows.push_back(row);
        }
    }

    void order_by_sequence() {
        if (are_numbers(&StepRows::name)) sort_numbers(&StepRows::name, false);
        if (are_numbers(&StepRows::sequence)) {
            sort_numbers(&StepRows::sequence, true);
        } else {
            std::ranges::stable_sort(steps_, {}, [](const StepRows& step) { return outline_of(step.sequence); });
        }
        for (std::size_t at = 1; at < steps_.size() && !has_after_; ++at) {
            const StepRows& before = steps_[at - 1];
            const StepRows& step = steps_[at];
            if (step.sequence == before.sequence && !(is_figure(step.name) && is_figure(before.name))) {
                warn("tie", step,
                     fmt::format(
                         "{} and {} have one sequence, and are done in this order; a column `after` can leave it free",
                         in_quotes(before.name), in_quotes(step.name)));
            } else if (step.name == before.name && sheet_.place(Field::operation) != sheet_.place(Field::sequence)) {
                warn("twice", step,
                     fmt::format("{} is done twice in a row; if the rows are alternatives, give them one sequence",
                                 in_quotes(step.name)));
            }
        }
    }

    /// The steps, if each run of rows with one name were one.
    [[nodiscard]] std::vector<StepRows> runs() const {
        std::vector<StepRows> found;
        for (const Row* row : part_.rows) {
            const std::string name = sheet_.name(*row, Field::operation);
            if (found.empty() || found.back().name != name) found.push_back({name, name});
            found.back().rows.push_back(row);
        }
        return found;
    }

    /// The names that come back after another step, on a machine that they had before, and so are no alternatives.
    [[nodiscard]] std::set<std::string> repeated_names(const std::vector<StepRows>& all) const {
        std::set<std::string> names;
        std::set<std::string> repeated;
        std::map<std::pair<std::string_view, std::string_view>, const StepRows*> first_run;
        for (const StepRows& run : all) {
            names.insert(run.name);
            for (const Row* row : run.rows) {
                if (first_run.try_emplace({run.name, sheet_.text(*row, Field::machine)}, &run).first->second != &run)
                    repeated.insert(run.name);
            }
        }
        // A route that comes again whole was more likely pasted twice. Numbers say for themselves where a row belongs.
        const bool are_labels = std::ranges::all_of(names, is_figure) && sheet_.has(Field::machine) &&
                                sheet_.place(Field::operation) != sheet_.place(Field::machine);
        if (repeated.size() == names.size() || are_labels || has_after_ || is_literal() || sheet_.has(Field::worker))
            return {};
        return repeated;
    }

    void group_by_name() {
        std::vector<StepRows> all = runs();
        const std::set<std::string> repeated = all.size() > 2 ? repeated_names(all) : std::set<std::string>();
        std::map<std::string, std::size_t> place_of;
        for (std::size_t at = 0; at < all.size(); ++at) {
            const StepRows& run = all[at];
            const auto [known, is_new] = place_of.try_emplace(run.name, steps_.size());
            if (is_new || repeated.contains(run.name)) {
                steps_.push_back(run);
                if (!is_new)
                    warn("repeat", run,
                         fmt::format("{} comes again, and is read as a second step", in_quotes(run.name)));
                continue;
            }
            std::vector<const Row*>& rows = steps_[known->second].rows;
            rows.insert(rows.end(), run.rows.begin(), run.rows.end());
            if (!has_after_ && (!is_figure(run.name) || has_lost_zero(all[at - 1].name, run.name))) {
                warn("apart", run,
                     fmt::format("{} comes again after other steps, and is read as another machine for the same step; "
                                 "if it is a second step, number the steps in a column `sequence`",
                                 in_quotes(run.name)));
            }
        }
    }

    /// A spreadsheet turns the 1.10 that follows 1.9 into 1.1.
    static bool has_lost_zero(const std::string& before, const std::string& label) {
        const std::vector<double> last = outline_of(before);
        const std::vector<double> own = outline_of(label);
        return last.size() == 2 && own.size() == 2 && last[0] == own[0] && last[1] + 1 == 10 * own[1];
    }

    void order_by_name() {
        const bool is_named_by_machine =
            sheet_.has(Field::machine) && sheet_.place(Field::operation) == sheet_.place(Field::machine);
        if (is_named_by_machine || steps_.size() < 2) return;
        if (are_numbers(&StepRows::name)) return sort_numbers(&StepRows::name, true);
        const std::optional<std::string> stem = stem_of(steps_.front().name);
        const auto ends_in_number = [&](const StepRows& step) { return stem && stem_of(step.name) == stem; };
        const auto starts_with_number = [](const StepRows& step) { return step.name.find_first_of("0123456789") == 0; };
        const auto outline = [](const StepRows& step) { return outline_of(step.name); };
        if (has_after_ ||
            !(std::ranges::all_of(steps_, ends_in_number) || std::ranges::all_of(steps_, starts_with_number)))
            return;
        if (const auto step = std::ranges::is_sorted_until(steps_, {}, outline); step != steps_.end()) {
            warn("unsorted", *step,
                 fmt::format(
                     "{} is done after {}, as the rows have it; bare numbers, or a column `sequence`, would sort them",
                     in_quotes(step->name), in_quotes((step - 1)->name)));
        }
    }

    /// 1.10 is the tenth step if its last 0 or the order of the rows shows it, and else a decimal below 1.9.
    void sort_numbers(Label label, bool may_warn) {
        const auto value = [&](const StepRows& step) { return value_of(step.*label); };
        const auto outline = [&](const StepRows& step) { return outline_of(step.*label); };
        const auto is_tenth = [&](const StepRows& step) {
            const std::vector<double> numbers = outline(step);
            return numbers.size() == 2 && numbers[1] >= 10 && (step.*label).ends_with('0');
        };
        const auto lost = std::ranges::adjacent_find(
            steps_, [&](const StepRows& a, const StepRows& b) { return has_lost_zero(a.*label, b.*label); });
        if (lost != steps_.end() && may_warn) {
            warn("lost", lost[1],
                 fmt::format("{} is done before {}; if it was {}0, format the column as text", lost[1].*label,
                             (*lost).*label, lost[1].*label));
        }
        const bool rows_follow_outline = std::ranges::is_sorted(steps_, {}, outline);
        std::ranges::stable_sort(steps_, {}, value);
        const auto step = std::ranges::is_sorted_until(steps_, {}, outline);
        const auto is_plain = [&](const StepRows& one) {
            return (one.*label).find_first_of("+-eE") == std::string::npos && outline(one).size() <= 2;
        };
        if (step == steps_.end() || is_literal() || !std::ranges::all_of(steps_, is_plain)) return;
        const bool shows_tenth = std::ranges::any_of(steps_, is_tenth);
        if (!shows_tenth && may_warn) {
            const StepRows& first = rows_follow_outline ? *step : step[-1];
            const StepRows& second = rows_follow_outline ? step[-1] : *step;
            warn("dotted", *step,
                 fmt::format("step {} is done before {}; whole numbers would leave no doubt", first.*label,
                             second.*label));
        }
        if (shows_tenth || rows_follow_outline) std::ranges::stable_sort(steps_, {}, outline);
    }

    void name_repeats() {
        std::map<std::string, int> count;
        for (StepRows& step : steps_) {
            if (const int number = ++count[step.written_name]; number > 1) step.name += fmt::format(" ({})", number);
        }
    }

    const Sheet& sheet_;
    const PartRows& part_;
    bool has_after_;
    std::vector<StepRows> steps_;
};

}  // namespace

std::vector<StepRows> rows_by_step(const Sheet& sheet, const PartRows& part, bool has_after) {
    return StepFinder(sheet, part, has_after).find();
}

std::vector<std::size_t> possible_sequences(const Sheet& sheet) {
    static const Terms places("pos|position|rank|stage|phase|level|index|no|nr|line|Stufe|순번|단계|序号|次序");
    std::vector<std::size_t> found;
    if (sheet.has(Field::sequence) || sheet.context().reading.literal) return found;
    for (std::size_t place = 0; place < sheet.width(); ++place) {
        const std::vector<std::string>& words = sheet.heading(place).words();
        const bool is_named = std::ranges::all_of(words, [](const std::string& word) { return places.has(word); });
        if (sheet.is_free(place) && is_named && !words.empty() && sheet.all_filled(place, is_figure))
            found.push_back(place);
    }
    return found;
}

bool confirm_order(const Sheet& sheet, const std::vector<StepRows>& steps, std::size_t place) {
    if (std::ranges::all_of(steps, is_figure, &StepRows::name)) return true;
    const auto number = [&](const StepRows& step) { return outline_of((*step.rows.front())[place].text); };
    const auto step = std::ranges::is_sorted_until(steps, {}, number);
    if (step == steps.end()) return true;
    sheet.report(*step->rows.front(), place,
                 fmt::format("its numbers put {} before {}, but the rows put it after; {} follows the numbers, and {} "
                             "the rows",
                             in_quotes(step->name), in_quotes(step[-1].name), sheet.option_for("sequence", place),
                             sheet.option_for(ignore_name, place)));
    return false;
}

}  // namespace isleplan::tables
