#pragma once

#include <span>
#include <vector>

#include "model/bounds/routes/margins.hpp"

namespace isleplan::bounds {

/// A span of time in cells of equal width. Each set of hours has cells of its own open time, and the last cell holds
/// all that is later than the span. It says in which cells the nodes of a graph can begin.
class TimeGrid {
public:
    /// With `safe`, whatever a schedule does is possible on the grid too. That errs by half a cell for each arc, so
    /// a coarse grid is truer with `nearest`.
    enum class Rounding { safe, nearest };

    /// An arc in cells.
    struct Lag {
        int from_hours = 0;
        int to_hours = 0;
        int sent = 0;  ///< Where neither end pauses, this is the whole lag.
        int travel = 0;
        int used = 0;
        bool pauses = false;
    };

    /// It has about so many cells. Every mode can begin in `time`.
    TimeGrid(const Relaxation& shop, const RouteGraph& graph, Span time, int cells, Rounding rounding);

    [[nodiscard]] int last() const { return last_; }
    [[nodiscard]] Time width() const { return width_; }
    [[nodiscard]] Time first_moment(int cell) const { return origin_ + cell * width_; }
    /// The open time within each cell that stands for all of it: with safe rounding, its last.
    [[nodiscard]] Time offset() const { return rounding_ == Rounding::safe ? width_ - 1 : 0; }
    /// The cell of a moment, in the time of a node.
    [[nodiscard]] int cell_at(const Node& node, Time moment) const;

    [[nodiscard]] std::span<const Lag> lags(const Input& input) const {
        return std::span(lags_).subspan(input.first, input.end - input.first);
    }
    /// The latest cell of an arc's source that lets its target begin in `cell`. It is negative if there is none.
    [[nodiscard]] int latest(const Lag& lag, int cell) const {
        if (cell == last_) return last_;
        if (!lag.pauses) return std::min(cell - lag.sent, last_);
        const int arrival = moment_cells_[lag.to_hours][std::min(cell + lag.used, last_)];
        if (arrival == last_) return last_;
        return arrival < lag.travel ? -1 : open_cells_[lag.from_hours][arrival - lag.travel] - lag.sent;
    }

private:
    [[nodiscard]] int cells_in(Time time) const;
    [[nodiscard]] int hours_of(const Node& node) const;
    void add_hours(const Hours& hours);
    [[nodiscard]] Lag lag_of(const Node& from, const Arc& arc, const Node& to) const;

    const Relaxation& shop_;
    Time origin_;
    Time width_;
    int last_;
    Rounding rounding_;
    // These are by hours, of which the last are always open, and by cell.
    std::vector<std::vector<int>> moment_cells_;
    std::vector<std::vector<int>> open_cells_;

    std::vector<Lag> lags_;
};

}  // namespace isleplan::bounds
