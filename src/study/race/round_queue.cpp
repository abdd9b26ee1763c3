#include "study/race/round_queue.hpp"

#include <algorithm>
#include <iterator>

namespace isleplan {
namespace {

/// Each deal reads the shared folder.
constexpr std::chrono::milliseconds deal_period{200};

}  // namespace

RoundQueue::RoundQueue(std::span<SurveyedRun> runs, const StudyFolder& folder, Shard shard)
    : runs_(runs), folder_(folder), shard_(shard) {
    if (shard.count > 1) presence_.emplace(folder, shard);
}

void RoundQueue::open(const std::vector<std::size_t>& round) {
    for (std::size_t turn = 0; turn < round.size(); ++turn) own_.push_back({turn, round[turn]});
    next_deal_ = {};
}

std::optional<std::size_t> RoundQueue::take() {
    if (presence_ && Clock::now() >= next_deal_) deal();
    while (!own_.empty()) {
        const Entry entry = own_.front();
        own_.pop_front();
        if (!is_done(entry)) return entry.place;
    }
    return std::nullopt;
}

void RoundQueue::show_presence() {
    if (presence_) presence_->renew();
}

bool RoundQueue::is_done(const Entry& entry) {
    auto& [run, status] = runs_[entry.place];
    if (presence_ && status.stage != RunStage::done) status = folder_.status(run.id);
    return status.stage == RunStage::done;
}

void RoundQueue::deal() {
    const std::vector<std::int64_t> at_work = presence_->at_work();
    std::vector<Entry> entries;
    std::merge(own_.begin(), own_.end(), others_.begin(), others_.end(), std::back_inserter(entries),
               [](const Entry& one, const Entry& other) { return one.turn < other.turn; });
    own_.clear();
    others_.clear();
    const auto count = static_cast<std::size_t>(shard_.count);
    for (const Entry& entry : entries) {
        // A shard at work keeps its own share, so that its runs under way stay its own when others come and go.
        auto owner = static_cast<std::int64_t>(entry.turn % count);
        if (!std::ranges::binary_search(at_work, owner)) owner = at_work[(owner + entry.turn / count) % at_work.size()];
        (owner == shard_.index ? own_ : others_).push_back(entry);
    }
    while (!others_.empty() && is_done(others_.front())) others_.pop_front();
    next_deal_ = Clock::now() + deal_period;
}

}  // namespace isleplan
