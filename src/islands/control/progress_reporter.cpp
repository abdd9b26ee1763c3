#include "islands/control/progress_reporter.hpp"

#include "islands/state/totals.hpp"

namespace isleplan {

void ProgressReporter::update(double seconds) {
    constexpr double seconds_between_reports = 0.1;
    const GenerationTotals& agreed = rounds_.agreed();
    if (!is_wanted_ || agreed.generation < 0 || seconds < next_report_) return;
    next_report_ = seconds + seconds_between_reports;
    const GenerationTotals& best = best_by(rounds_.improvements(), agreed.generation);
    observer_.progress({agreed.generation, agreed.evaluations, best.score, best.generation, seconds});
}

}  // namespace isleplan
