#include "model/bounds/sums/time_grid.hpp"

#include <algorithm>

namespace isleplan::bounds {

TimeGrid::TimeGrid(const Relaxation& shop, const RouteGraph& graph, Span time, int cells, Rounding rounding)
    : shop_(shop),
      origin_(time.from),
      width_((time.until - time.from - 1) / cells + 1),
      last_(static_cast<int>((time.until - time.from - 1) / width_ + 1)),
      rounding_(rounding) {
    if (!shop.instance.calendars.empty()) {
        for (const Hours& hours : shop.hours.all()) add_hours(hours);
        add_hours(Hours());
    }
    lags_.reserve(graph.arc_count());
    for (const Node& node : graph.nodes()) {
        for (const Input& input : graph.inputs(node)) {
            for (const Arc& arc : graph.arcs(input)) lags_.push_back(lag_of(graph.nodes()[arc.from], arc, node));
        }
    }
}

int TimeGrid::cell_at(const Node& node, Time moment) const {
    if (node.mode == none) return std::max(cells_in(moment - origin_), 0);
    const Hours& hours = shop_.hours_of(shop_.modes[node.mode]);
    return cells_in(hours.open_before(moment) - hours.open_before(origin_));
}

/// It rounds down, or to the nearest, and gives no more than the grid has in either direction.
int TimeGrid::cells_in(Time time) const {
    const Time all = last_ * width_;
    const Time shifted = std::clamp(time + (rounding_ == Rounding::safe ? 0 : width_ / 2), -all, all);
    return static_cast<int>((shifted + all) / width_) - last_;
}

int TimeGrid::hours_of(const Node& node) const {
    return node.mode == none ? static_cast<int>(shop_.hours.all().size()) : shop_.modes[node.mode].hours;
}

void TimeGrid::add_hours(const Hours& hours) {
    std::vector<int>& moments = moment_cells_.emplace_back();
    std::vector<int>& open_times = open_cells_.emplace_back();
    const Time open_origin = hours.open_before(origin_);
    const Time open_end = hours.open_before(first_moment(last_));
    for (int cell = 0; cell <= last_; ++cell) {
        const Time time = cell * width_ + offset();
        moments.push_back(open_origin + time < open_end ? cells_in(hours.moment_at(open_origin + time) - origin_)
                                                        : last_);
        open_times.push_back(cells_in(hours.open_before(origin_ + time) - open_origin));
    }
}

TimeGrid::Lag TimeGrid::lag_of(const Node& from, const Arc& arc, const Node& to) const {
    const auto pauses = [&](const Node& node) {
        return node.mode != none && !shop_.hours_of(shop_.modes[node.mode]).is_always_open();
    };
    if (!pauses(from) && !pauses(to)) return {.sent = cells_in(arc.sent + arc.travel - arc.used)};
    // Where one end is always open, its work can be rounded together with the travel.
    const Time sent = pauses(from) ? arc.sent : 0;
    const Time travel = arc.travel + arc.sent - sent;
    const Time used = pauses(to) ? arc.used : std::max<Time>(arc.used - travel, 0);
    return {hours_of(from),   hours_of(to), cells_in(sent), cells_in(pauses(to) ? travel : travel + used - arc.used),
            -cells_in(-used), true};
}

}  // namespace isleplan::bounds
