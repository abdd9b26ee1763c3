#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <span>

#include "study/race/shard_presence.hpp"
#include "study/survey.hpp"

namespace isleplan {

/// The runs of one round of a race that this shard has yet to start. A round is dealt out among the shards that are
/// at work, so that none waits for a shard that has not begun or has gone.
class RoundQueue {
public:
    /// It updates `runs` with what other shards have done. The folder must exist.
    RoundQueue(std::span<SurveyedRun> runs, const StudyFolder& folder, Shard shard);

    void open(const std::vector<std::size_t>& round);
    /// The place in `runs` of the next one to start, if there is one for now.
    [[nodiscard]] std::optional<std::size_t> take();
    /// Whether the round has runs that other shards have yet to finish.
    [[nodiscard]] bool awaits_others() const { return !others_.empty(); }
    /// Call it often, or other shards take this one for gone.
    void show_presence();

private:
    using Clock = std::chrono::steady_clock;

    struct Entry {
        std::size_t turn = 0;   ///< Its place in the round, by which it is dealt.
        std::size_t place = 0;  ///< Its place in `runs_`.
    };

    [[nodiscard]] bool is_done(const Entry& entry);
    void deal();

    std::span<SurveyedRun> runs_;
    StudyFolder folder_;
    Shard shard_;
    std::optional<ShardPresence> presence_;  ///< Only if there are other shards.
    std::deque<Entry> own_;
    std::deque<Entry> others_;
    Clock::time_point next_deal_;
};

}  // namespace isleplan
