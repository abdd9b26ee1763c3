#pragma once

#include <optional>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// What a branch holds directly.
struct Branch {
    std::vector<OperationId> operations;  ///< Those that no inner choice names, in rising order.
    std::vector<ChoiceId> choices;        ///< The next inner choices.
};

/// Two choices that share an operation, though neither is inside the other.
struct Overlap {
    ChoiceId one = none;
    ChoiceId other = none;
    OperationId shared = none;
};

/// How the choices of an instance nest. With it, questions about plans take one pass, and no plan is ever listed.
struct ChoiceTree {
    std::vector<std::vector<Branch>> branches;  ///< Indexed by choice.
    std::vector<ChoiceId> outer;                ///< For each choice the next one around it, or `none`.
    std::vector<ChoiceId> innermost;            ///< For each operation the innermost choice that names it, or `none`.
    std::vector<ChoiceId> outer_first;          ///< Every choice, each before those inside it.
    std::optional<Overlap> overlap;             ///< Only an invalid instance has one. The rest is then incomplete.

    /// Whether no choice names the operation, so that every plan has it.
    [[nodiscard]] bool is_certain(OperationId operation) const { return innermost[operation] == none; }
};

[[nodiscard]] ChoiceTree choice_tree(const Instance& instance);

/// The operations that any branch of `choice` names, each once and in rising order.
[[nodiscard]] std::vector<OperationId> named_by(const Choice& choice);

}  // namespace isleplan
