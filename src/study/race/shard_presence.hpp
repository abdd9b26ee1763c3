#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "study/folder.hpp"

namespace isleplan {

/// Tells the shards of a race which of them are at work. Each keeps rewriting a small file in the study's folder, and
/// removes it as it ends. No clocks are compared, since those of two hosts may differ.
class ShardPresence {
public:
    ShardPresence(StudyFolder folder, Shard shard) : folder_(std::move(folder)), shard_(shard) { renew(); }
    ShardPresence(const ShardPresence&) = delete;
    ShardPresence& operator=(const ShardPresence&) = delete;
    ~ShardPresence();

    /// Call it often.
    void renew();
    /// The indices of the shards at work, in order. This one is among them.
    [[nodiscard]] std::vector<std::int64_t> at_work();

private:
    using Clock = std::chrono::steady_clock;

    struct Sighting {
        std::string content;
        Clock::time_point changed;
    };

    [[nodiscard]] std::filesystem::path file_of(std::int64_t index) const;
    [[nodiscard]] bool is_alive(std::int64_t index);

    StudyFolder folder_;
    Shard shard_;
    Clock::time_point next_renewal_;
    std::map<std::int64_t, Sighting> sightings_;
};

}  // namespace isleplan
