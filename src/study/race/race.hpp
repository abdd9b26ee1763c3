#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "study/race/dropping.hpp"
#include "study/survey.hpp"

namespace isleplan {

/// The rounds of a race. A round runs the configurations that are left on a few more seeds, and then drops those that
/// are behind. It ends only when all its runs are done, so the decisions follow from the runs' values alone.
class Race {
public:
    /// `runs` is the survey of the whole study. Both must outlive the race, which notes its drops in `study`. It
    /// begins after the rounds that are done.
    Race(Study& study, std::span<const SurveyedRun> runs);

    /// The places in `runs` of the round under way. There are none once the race is over.
    [[nodiscard]] const std::vector<std::size_t>& round() const { return round_; }
    /// Ends each round whose runs are done, and returns whether there was one.
    bool advance();

    /// The runs that the race has used or may yet need.
    [[nodiscard]] std::vector<SurveyedRun> wanted() const;

private:
    [[nodiscard]] std::size_t place_of_run(int configuration, std::size_t instance, std::size_t seed) const;
    [[nodiscard]] std::vector<RaceBlock> blocks() const;
    void drop_those_behind();
    void open_round();

    Study& study_;
    std::span<const SurveyedRun> runs_;
    std::vector<std::size_t> places_;  ///< For each of the study's runs, its place in `runs_`.
    std::vector<int> left_;            ///< The configurations that have not been dropped.
    std::size_t seeds_ = 0;            ///< How many seeds they have once the round is done.
    std::vector<std::size_t> round_;
};

/// Such as "race: 4 of 30 configurations left, and 1320 of the grid's 1800 runs spared".
[[nodiscard]] std::string race_summary(const Study& study);

}  // namespace isleplan
