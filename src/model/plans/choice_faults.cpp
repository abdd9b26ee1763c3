#include "model/plans/choice_faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "model/limits.hpp"
#include "model/text/utf8.hpp"

namespace isleplan {
namespace {

int index_in_part(const Instance& instance, ChoiceId id) {
    return static_cast<int>(&instance.choices[id] - instance.choices_of(instance.choices[id].part).data());
}

std::string label(const Instance& instance, ChoiceId id) {
    const Choice& choice = instance.choices[id];
    return choice_label(choice.name, index_in_part(instance, id), instance.parts[choice.part].name);
}

std::string place(const Instance& instance, ChoiceId id) {
    return fmt::format("parts[{}].choices[{}]", instance.choices[id].part, index_in_part(instance, id));
}

/// A long list is cut short.
std::string listed(std::vector<std::string> items, std::string_view separator) {
    constexpr std::size_t most = 8;
    if (items.size() > most) {
        items.resize(most);
        items.back() = "...";
    }
    return fmt::format("{}", fmt::join(items, separator));
}

std::string operation_list(const Instance& instance, const std::vector<OperationId>& operations) {
    std::vector<std::string> names;
    for (const OperationId id : operations) names.push_back(in_quotes(instance.operations[id].name));
    return fmt::format("[{}]", listed(std::move(names), ", "));
}

/// What is wrong with the choice on its own, or nothing.
std::string form_fault(const Instance& instance, const Choice& choice) {
    const bool has_control = std::ranges::any_of(choice.name, [](unsigned char letter) { return letter < ' '; });
    if (has_control || utf8_prefix(choice.name) < choice.name.size()) return "has a name that is not plain UTF-8 text";
    if (choice.branches.empty()) return "has no branch, expected at least one";
    const Part& part = instance.parts[choice.part];
    for (std::vector<OperationId> branch : choice.branches) {
        std::ranges::sort(branch);
        if (!branch.empty() && (branch.front() < part.first_operation || branch.back() >= part.end_operation())) {
            return "names an operation that is not of its part";
        }
        if (const auto twice = std::ranges::adjacent_find(branch); twice != branch.end()) {
            return fmt::format("names {} twice in one branch", in_quotes(instance.operations[*twice].name));
        }
    }
    return {};
}

bool check_forms(const Instance& instance, Faults& faults) {
    if (!std::ranges::is_sorted(instance.choices, {}, &Choice::part) || instance.choices.front().part < 0 ||
        instance.choices.back().part >= instance.part_count()) {
        faults.fail("parts", "expected each choice to name a part, in rising order");
    }
    std::int64_t branches = 0;
    bool well_formed = true;
    for (ChoiceId id = 0; id < instance.choice_count(); ++id) {
        branches += std::ssize(instance.choices[id].branches);
        const std::string fault = form_fault(instance, instance.choices[id]);
        if (!fault.empty()) faults.add(place(instance, id), label(instance, id) + " " + fault);
        well_formed = well_formed && fault.empty();
    }
    faults.require_at_most("parts", branches, limits::branches, "branches");
    return well_formed;
}

void check_depths(const Instance& instance, const ChoiceTree& tree, Faults& faults) {
    std::vector<int> depth(instance.choices.size(), 1);
    for (const ChoiceId id : tree.outer_first) {
        if (tree.outer[id] != none) depth[id] = depth[tree.outer[id]] + 1;
        if (depth[id] != limits::choice_nesting + 1) continue;
        faults.add(place(instance, id), fmt::format("{} is nested {} deep, but the limit is {}", label(instance, id),
                                                    depth[id], limits::choice_nesting));
    }
}

void check_nothing_left(const Instance& instance, const ChoiceTree& tree, Faults& faults) {
    const Picks picks = cheapest_picks(tree, std::vector<int>(instance.operations.size(), 1));
    const Skipped skipped = skipped_by(instance, picks);
    PartId last_checked = none;
    for (const ChoiceId id : tree.outer_first) {
        if (std::exchange(last_checked, instance.choices[id].part) == instance.choices[id].part) continue;
        const Part& part = instance.parts[last_checked];
        const auto end = skipped.begin() + part.end_operation();
        if (std::find(skipped.begin() + part.first_operation, end, false) != end) continue;
        faults.add(place(instance, id), fmt::format("with branch {} of {}, the part could skip every operation; "
                                                    "expected at least one in each plan",
                                                    picks[id] + 1, label(instance, id)));
    }
}

}  // namespace

std::string choice_label(std::string_view name, int index, std::string_view part) {
    return fmt::format("choice {} of part {}", name.empty() ? std::to_string(index + 1) : in_quotes(name),
                       in_quotes(part));
}

void validate_choices(const Instance& instance, Faults& faults) {
    if (!instance.has_choices() || !check_forms(instance, faults)) return;
    const ChoiceTree tree = choice_tree(instance);
    if (tree.overlap) {
        const auto [one, other, shared] = *tree.overlap;
        return faults.add(
            place(instance, one),
            fmt::format("{} shares {} with {}, but neither is inside the other; expected each branch of "
                        "the outer choice to name all operations of the inner one, or none",
                        label(instance, one), in_quotes(instance.operations[shared].name), label(instance, other)));
    }
    check_depths(instance, tree, faults);
    check_nothing_left(instance, tree, faults);
}

std::vector<std::string> broken_choices(const Instance& instance, const ChoiceTree& tree, const Skipped& skipped) {
    std::vector<std::string> messages;
    for (const ChoiceId id : match_plans(tree, skipped).broken) {
        std::vector<OperationId> done = named_by(instance.choices[id]);
        std::erase_if(done, [&](OperationId operation) { return skipped[operation]; });
        std::vector<std::string> branches;
        for (const auto& branch : instance.choices[id].branches) branches.push_back(operation_list(instance, branch));
        messages.push_back(fmt::format("{} is broken: the schedule does {}, but the branches are {}",
                                       label(instance, id),
                                       done.empty() ? "none of its operations" : operation_list(instance, done),
                                       listed(std::move(branches), " or ")));
    }
    return messages;
}

}  // namespace isleplan
