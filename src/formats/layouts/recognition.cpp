#include "formats/layouts/recognition.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "formats/layouts/layouts.hpp"
#include "formats/text/scalars.hpp"
#include "formats/text/times.hpp"
#include "model/building/building.hpp"
#include "model/limits.hpp"

namespace isleplan::layouts {
namespace {

bool is_figure(const Words& start) { return is_number(start.peek()); }

bool is_ipps_header(const Words& start) {
    Words words = start;
    words.take_line();
    return is_figure(start) && lower_case(words.peek()) == "out";
}

bool is_wtsds_title(const Words& start) {
    const std::string line = lower_case(Words(start).take_line());
    return line.starts_with("problem instance:") || line.starts_with("problem size:");
}

bool is_number_or_description(const Words& start) {
    Words words = start;
    words.take_line();
    return is_figure(start) || is_line_of_numbers(words);
}

bool is_figure_or_taillard_title(const Words& start) { return is_figure(start) || is_taillard_title(start.rest()); }

bool is_three_counts(const Words& start) {
    Words words = start;
    for (int place = 0; place < 3; ++place) {
        if ((place > 0 && words.at_line_end()) || !WholeNumber(words.take({})).ok()) return false;
    }
    return words.at_line_end();
}

/// A line each for the jobs, the machines and the jobs' lengths, and then a time on each machine for each operation.
bool is_dense_matrix(Words words) try {
    const std::int64_t jobs = words.count({}, 1, limits::operations);
    words.end_line();
    const std::int64_t machines = words.count({}, 1, limits::machines);
    std::int64_t operations = 0;
    for (std::int64_t left = jobs; left > 0; --left) operations += words.count({}, 1, limits::operations_per_part);
    return words.count_left() == operations * machines;
} catch (const InputError&) {
    return false;
}

/// What to say of a text in a well-known layout that has no reader, or nothing.
std::string_view foreign_layout(const Words& start) {
    if (is_dense_matrix(start))
        return "the file is a dense matrix of operations and machines, a layout that Isleplan does not read";
    return {};
}

bool is_tsplib_keyword(const Words& start) {
    const std::string key = lower_case(start.peek().substr(0, start.peek().find(':')));
    return key == "name" || key == "type" || key == "comment" || key == "dimension";
}

/// The release that first read a layout. A file that one release read keeps its meaning, whatever else it fits later.
enum class Since { release_1_0, release_1_1, release_1_2 };

struct Layout {
    std::string_view name;
    bool (*may_begin_with)(const Words& start);
    std::string (*read)(Words&, InstanceSpec&);
    Since since;
};

/// Earlier releases come first. A name may have a second, wider reader for what its first one refuses.
constexpr std::array all_layouts{
    Layout{"fjsp", is_figure, read_fjsp, Since::release_1_0},
    Layout{"fjsp-sdst", is_figure, read_fjsp_sdst, Since::release_1_0},
    Layout{"jsp", is_figure, read_jsp, Since::release_1_0},
    Layout{"openshop", is_figure, read_openshop, Since::release_1_0},
    Layout{"sop", is_tsplib_keyword, read_sop, Since::release_1_0},
    Layout{"jsp", is_number_or_description, read_wide_jsp, Since::release_1_1},
    Layout{"fjsp", is_figure, read_fjsp_with_due_dates, Since::release_1_1},
    Layout{"taillard", is_figure_or_taillard_title, read_taillard, Since::release_1_1},
    Layout{"flowshop", is_figure, read_flowshop, Since::release_1_1},
    Layout{"ipps", is_ipps_header, read_ipps, Since::release_1_1},
    Layout{"wtsds", is_wtsds_title, read_wtsds, Since::release_1_1},
    Layout{"dag", is_three_counts, read_dag, Since::release_1_2},
    Layout{"workers", is_three_counts, read_worker_times, Since::release_1_2},
};
static_assert(std::ranges::is_sorted(all_layouts, {}, &Layout::since));

LoadedInstance read_as(const Layout& layout, const Text& text, Words& words) {
    InstanceSpec spec{.name = text.name};
    std::string description = layout.read(words, spec);
    words.faults().throw_if_any();
    LoadedInstance loaded{build_from_packed(std::move(spec), words.faults()), std::string(layout.name),
                          std::move(description)};
    for (const std::string& warning : words.warnings()) loaded.warnings.push_back(text.source + ": " + warning);
    loaded.notes = words.notes();
    return loaded;
}

/// Why a text does not fit a layout.
struct Misfit {
    std::string_view layout;
    std::size_t bytes_left = 0;
    std::string faults;

    /// The layout that the user meant is taken to be the one that reads furthest, with the fewest faults.
    [[nodiscard]] auto distance() const { return std::tuple(bytes_left, std::ranges::count(faults, '\n')); }
};

/// Tries layouts on a text, and keeps the instance of the first that fits.
class Trial {
public:
    explicit Trial(const Text& text) : text_(text) {}

    void attempt(const Layout& layout) {
        if (std::ranges::count(fits_, layout.name, &Layout::name) > 0) return;
        Words words = text_.words;
        try {
            LoadedInstance loaded = read_as(layout, text_, words);
            if (fits_.empty()) first_ = std::move(loaded);
            fits_.push_back(layout);
        } catch (const InputError& error) {
            misfits_.push_back({layout.name, words.bytes_left(), error.what()});
        }
    }

    /// `named` says that the user chose the format.
    LoadedInstance verdict(bool named) && {
        if (fits_.empty()) refuse(named);
        if (fits_.size() > 1 && fits_[0].since == fits_[1].since) {
            Faults(text_.source)
                .fail("", fmt::format("the file fits both {0} and {1}, with different meanings; choose with "
                                      "--format {0} or --format {1}",
                                      fits_[0].name, fits_[1].name));
        }
        for (std::size_t other = 1; other < fits_.size(); ++other) {
            first_.warnings.push_back(
                fmt::format("{0}: read as {1}, but it also fits {2}, with another meaning; choose "
                            "with --format {1} or --format {2}",
                            text_.source, fits_[0].name, fits_[other].name));
        }
        return std::move(first_);
    }

private:
    [[noreturn]] void refuse(bool named) const {
        if (misfits_.empty()) {
            Faults(text_.source)
                .fail(text_.words.line(), fmt::format("found {}, expected an instance in one of the formats {}",
                                                      in_quotes(text_.words.peek()), fmt::join(format_names(), ", ")));
        }
        const std::string formats = fmt::to_string(fmt::join(format_names(), ", "));
        if (const std::string_view foreign = foreign_layout(text_.words); !foreign.empty())
            Faults(text_.source).fail("", fmt::format("{}. The formats are {}", foreign, formats));
        const Misfit& nearest = *std::ranges::min_element(misfits_, {}, &Misfit::distance);
        if (named) throw InputError(nearest.faults);
        std::vector<std::string_view> faults;
        for (const Misfit& misfit : misfits_) {
            if (misfit.distance() != nearest.distance()) continue;
            if (std::ranges::count(faults, misfit.faults) == 0) faults.emplace_back(misfit.faults);
        }
        throw InputError(fmt::format("{}\n{}: read as {}, the nearest known format; --format names another of {}",
                                     fmt::join(faults, "\n"), text_.source, nearest.layout, formats));
    }

    const Text& text_;
    LoadedInstance first_;
    std::vector<Layout> fits_;
    std::vector<Misfit> misfits_;
};

}  // namespace

std::vector<std::string> names() {
    std::vector<std::string> names;
    for (const Layout& layout : all_layouts) {
        if (std::ranges::count(names, layout.name) == 0) names.emplace_back(layout.name);
    }
    return names;
}

LoadedInstance read_text(const Text& text, std::string_view format) {
    Trial trial(text);
    for (const Layout& layout : all_layouts) {
        if (format.empty() ? layout.may_begin_with(text.words) : layout.name == format) trial.attempt(layout);
    }
    return std::move(trial).verdict(!format.empty());
}

}  // namespace isleplan::layouts
