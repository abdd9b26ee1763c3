#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace isleplan::memetic::network {

/// The former values of whatever a trial has overwritten. They must not move in memory.
template <typename Value>
class Journal {
public:
    /// Returns `value`, for the caller to change.
    Value& keep(Value& value) {
        if (count_ == entries_.size()) [[unlikely]]
            entries_.resize(2 * count_ + 1);
        entries_[count_++] = {&value, value};
        return value;
    }
    void restore() {
        for (; count_ > 0; --count_) *entries_[count_ - 1].first = entries_[count_ - 1].second;
    }
    void clear() { count_ = 0; }
    [[nodiscard]] std::size_t size() const { return count_; }

private:
    std::vector<std::pair<Value*, Value>> entries_;
    std::size_t count_ = 0;
};

}  // namespace isleplan::memetic::network
