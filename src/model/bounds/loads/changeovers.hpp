#pragma once

#include <span>
#include <vector>

#include "model/bounds/relaxation.hpp"

namespace isleplan::bounds {

/// A setup into a family from another one of the same machine.
struct Changeover {
    int from = none;
    double time = 0;
};

/// The operations of one family that one machine can do. A table of one number knows only one family.
struct Family {
    MachineId machine = none;
    int operations = 0;
    int modes = 0;
    double within = 0;   ///< The setup between two of its operations.
    Time initial = 0;    ///< The setup if the machine begins with it.
    double farther = 0;  ///< No setup into it that is not listed is shorter.
    int first = 0;       ///< Its changeovers are [first, end).
    int end = 0;
};

/// The families of each machine, with the shortest setups that lead to each.
class Changeovers {
public:
    explicit Changeovers(const Relaxation& shop);

    [[nodiscard]] std::span<const Family> families() const { return families_; }
    [[nodiscard]] int family_of(int mode) const { return family_of_[mode]; }
    /// The shortest is first.
    [[nodiscard]] std::span<const Changeover> into(const Family& family) const {
        return std::span(listed_).subspan(family.first, family.end - family.first);
    }
    [[nodiscard]] std::int64_t listed_count() const { return std::ssize(listed_); }

private:
    void list_nearest(const Instance& instance, std::span<const int> of_machine, std::span<const FamilyId> rows);
    void take_least_of_tables(const Instance& instance, std::span<const FamilyId> rows);

    std::vector<Family> families_;
    std::vector<int> family_of_;
    std::vector<Changeover> listed_;
};

}  // namespace isleplan::bounds
