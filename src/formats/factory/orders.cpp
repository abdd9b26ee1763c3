#include "formats/factory/orders.hpp"

#include <algorithm>
#include <unordered_map>

#include "formats/routing/parts.hpp"
#include "formats/tables/audit.hpp"
#include "model/limits.hpp"
#include "model/text/name_index.hpp"

namespace isleplan::tables {
namespace {

class OrderReader {
public:
    OrderReader(const Sheet& sheet, const std::vector<Route>& routes, const Timescale& timescale)
        : sheet_(sheet),
          routes_(routes),
          timescale_(timescale),
          index_(routes),
          has_lines_(sheet.has(Field::order) &&
                     !determines(sheet, sheet.place(Field::order), sheet.place(Field::part))) {}

    std::vector<Order> read() && {
        for (const Row* row : sheet_.rows()) add(*row);
        if (orders_.empty() && sheet_.context().faults.empty())
            sheet_.report("found no row under the header, expected an order");
        for (std::size_t at = 0; at < orders_.size(); ++at) {
            for (Step& step : orders_[at].route.steps) {
                for (std::string& component : step.spec.needs) component = order_for(component, *rows_[at]);
            }
        }
        const auto idle =
            std::ranges::find_if(routes_, [&](const Route& route) { return !orders_of_item_.contains(route.name); });
        if (idle != routes_.end())
            sheet_.context().note("idle", fmt::format("only what is ordered is made; {} is the first item that is not",
                                                      in_quotes(idle->name)));
        return std::move(orders_);
    }

private:
    [[nodiscard]] std::string order_in(const Row& row) const {
        return sheet_.name(row, sheet_.has(Field::order) ? Field::order : Field::part);
    }

    void add(const Row& row) {
        const std::string item = sheet_.name(row, Field::part);
        if (is_total_label(item) && index_.find(item) == none) return;
        std::string name = has_lines_ ? order_line_name(order_in(row), item) : order_in(row);
        int place = index_.find(name);
        if (place == none) place = index_.find(item);
        if (place == none)
            return sheet_.report(row, Field::part, fmt::format("the routings have no {}", in_quotes(item)));
        // An item that is ordered again, or for a second date, is another part.
        if (const int number = ++count_[name]; number > 1) {
            sheet_.context().warn(
                "again", fmt::format("{}: {} comes again, and is made again", sheet_.where(row), in_quotes(name)));
            name += fmt::format(" ({})", number);
        }
        count_size(routes_[place]);
        Order& order = orders_.emplace_back(Order{routes_[place], routes_[place].name});
        order.route.name = name;
        order.route.terms.take(sheet_, row, name, timescale_);
        take_for_steps(order.route, row);
        orders_of_item_[order.item].push_back(name);
        rows_.push_back(&row);
    }

    /// An order's family is that of its steps that have none, and its first step needs its components.
    void take_for_steps(Route& route, const Row& row) const {
        for (Step& step : route.steps) {
            if (!step.spec.family && sheet_.is_filled(row, Field::family))
                step.spec.family = sheet_.name(row, Field::family);
        }
        std::ranges::move(sheet_.names(row, Field::needs), std::back_inserter(route.steps.front().spec.needs));
    }

    void count_size(const Route& route) {
        Faults& faults = sheet_.context().faults;
        faults.require_at_most("", operations_ += std::ssize(route.steps), limits::operations, "operations or more");
        for (const Step& step : route.steps)
            faults.require_at_most("", ways_ += std::ssize(step.ways), limits::alternatives, "alternatives or more");
    }

    /// A component is an order, a line of the same order, or an item that has one order.
    [[nodiscard]] std::string order_for(const std::string& component, const Row& row) const {
        if (const auto line = count_.find(order_line_name(order_in(row), component)); line != count_.end())
            return line->first;
        const auto orders = orders_of_item_.find(component);
        const std::size_t count = orders == orders_of_item_.end() ? 0 : orders->second.size();
        if (count == 1) return orders->second.front();
        if (count > 1 || (!count_.contains(component) && index_.find(component) != none)) {
            sheet_.report(
                row, Field::part,
                fmt::format(
                    "it needs {}, which has {} orders; expected one, or name the order in a column `needs` here",
                    in_quotes(component), count));
        }
        return component;
    }

    const Sheet& sheet_;
    const std::vector<Route>& routes_;
    const Timescale& timescale_;
    NameIndex index_;
    bool has_lines_;  ///< Whether an order may be for several items.
    std::vector<Order> orders_;
    std::vector<const Row*> rows_;
    std::unordered_map<std::string, int> count_;
    std::unordered_map<std::string, std::vector<std::string>> orders_of_item_;
    std::int64_t operations_ = 0;
    std::int64_t ways_ = 0;
};

}  // namespace

Form orders_form() {
    using enum Field;
    static const std::vector<Column> columns = OrderTerms::with_columns(
        {{part, {}, true, order}, {order}, {lot}, {unit_load}, {release}, {due}, {weight}, {family}, {needs}});
    return columns;
}

std::vector<Order> read_orders(const Sheet* sheet, std::vector<Route> routes, const Timescale& timescale) {
    if (sheet != nullptr) return OrderReader(*sheet, routes, timescale).read();
    std::vector<Order> orders;
    for (Route& route : routes) {
        std::string item = route.name;
        orders.push_back({std::move(route), std::move(item)});
    }
    return orders;
}

Form choices_form() {
    using enum Field;
    static const std::vector<Column> columns{
        {part, {}, true}, {choice, {}, true}, {branch, {}, true}, {operation, {"operations"}, true}};
    return columns;
}

std::map<std::string, std::vector<ChoiceSpec>> read_choices(const Sheet& sheet, const std::vector<Route>& routes) {
    const NameIndex index(routes);
    std::map<std::string, std::vector<ChoiceSpec>> by_item;
    std::map<std::array<std::string, 3>, std::size_t> place_of;  // Of each choice, and of each branch.
    for (const Row* row : sheet.rows()) {
        const std::string item = sheet.name(*row, Field::part);
        const std::string label = sheet.name(*row, Field::choice);
        const int route = index.find(item);
        if (route == none) sheet.report(*row, Field::part, fmt::format("the routings have no {}", in_quotes(item)));
        std::vector<ChoiceSpec>& choices = by_item[route == none ? item : routes[route].name];
        const std::size_t choice = place_of.try_emplace({item, label, {}}, choices.size()).first->second;
        if (choice == choices.size())
            choices.push_back({(*row)[sheet.place(Field::choice)].kind == Cell::Kind::number ? "" : label});
        auto& branches = choices[choice].branches;
        const std::size_t branch =
            place_of.try_emplace({item, label, sheet.name(*row, Field::branch) + '.'}, branches.size()).first->second;
        if (branch == branches.size()) branches.emplace_back();
        std::ranges::move(sheet.names(*row, Field::operation), std::back_inserter(branches[branch]));
    }
    return by_item;
}

}  // namespace isleplan::tables
