#include "search/ga/decoder/turns.hpp"

#include <algorithm>

namespace isleplan::ga {

Turns::Turns(const Instance& instance, Decoder decoder)
    : decoder_(decoder),
      goes_on_(instance.operations.size(), 1),
      by_priority_(instance.operations.size()),
      order_(instance.operations.size() + 1) {  // in_rounds writes one past the end.
    for (const Part& part : instance.parts) {
        first_places_.push_back(part.first_operation);
        goes_on_[part.end_operation() - 1] = 0;
    }
}

std::span<const Row> Turns::merge(const Routes& routes) {
    std::ranges::fill(by_priority_, Row{});
    if (decoder_ == Decoder::path) {
        along_path(routes);
    } else {
        in_rounds(routes);
    }
    return std::span(order_).first(goes_on_.size());
}

/// Once the path takes an operation, it also takes all that follow in that route with a higher priority, since nothing
/// else that is ready is as high. So the path is the routes sorted, stably, by the lowest priority so far.
void Turns::along_path(const Routes& routes) {
    for (const Row& lowest : routes.lowest) {
        for (int lane = 0; lane < batch_lanes; ++lane) ++by_priority_[lowest[lane]][lane];
    }
    counts_to_turns();
    for (std::size_t place = 0; place < goes_on_.size(); ++place) {
        for (int lane = 0; lane < batch_lanes; ++lane) {
            order_[by_priority_[routes.lowest[place][lane]][lane]++][lane] = routes.operation[place][lane];
        }
    }
}

/// The parts queue up by the priority of their first operation. Each gives one operation and, unless it is done, goes
/// to the back. The queue holds places in the routes, and turns into the order as its front advances.
void Turns::in_rounds(const Routes& routes) {
    for (const int place : first_places_) {
        for (int lane = 0; lane < batch_lanes; ++lane) by_priority_[routes.lowest[place][lane]][lane] = 1;
    }
    counts_to_turns();
    for (const int place : first_places_) {
        for (int lane = 0; lane < batch_lanes; ++lane) {
            order_[by_priority_[routes.lowest[place][lane]][lane]][lane] = place;
        }
    }
    std::array<Row*, batch_lanes> back{};
    back.fill(&order_[first_places_.size()]);
    for (Row& front : std::span(order_).first(goes_on_.size())) {
        for (int lane = 0; lane < batch_lanes; ++lane) {
            const int place = front[lane];
            front[lane] = routes.operation[place][lane];
            (*back[lane])[lane] = place + 1;
            back[lane] += goes_on_[place];
        }
    }
}

/// Replaces the count at each priority by the sum of those above it.
void Turns::counts_to_turns() {
    Row above{};
    for (auto row = by_priority_.rbegin(); row != by_priority_.rend(); ++row) {
        const Row counts = *row;
        *row = above;
        for (int lane = 0; lane < batch_lanes; ++lane) above[lane] += counts[lane];
    }
}

}  // namespace isleplan::ga
